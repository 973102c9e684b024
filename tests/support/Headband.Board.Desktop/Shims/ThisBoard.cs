using Headband.Board.Desktop;

namespace Headband.App;

/// <summary>What the board's build generates: here, the board on the bench.</summary>
internal static class ThisBoard
{
    public static BoardDescription Describe() => Esp32.Running.Board;
}
