#if !NET9_0_OR_GREATER
namespace Headband.Simulator;

/// <summary>On .NET 8 a Lock is a plain object. These are the members of it that the simulator uses.</summary>
internal static class Net8
{
    public static bool TryEnter(this Lock turn) => Monitor.TryEnter(turn);

    public static void Exit(this Lock turn) => Monitor.Exit(turn);
}
#endif
