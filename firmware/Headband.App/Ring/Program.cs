using Headband.Ring;

namespace Headband.App.Ring;

/// <summary>The application for a custom image with the native ring. A stock image refuses to load it.</summary>
internal static class Program
{
    public static void Main()
    {
        BoardDescription board = BootCheck.Board();
        Application.Run(board, new RingCapture(board.Converter), buffered: true);
    }
}
