using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Lets go of what a glance has left, so that its step reaches the output as a slow ramp. It drains through two stores in turn,
/// so the ramp starts level and has no corner. Each drains by a share and by a fixed amount, so the ramp also ends: after about a
/// second for 100 microvolts.
/// </summary>
internal sealed class Fade
{
    private const int StoreSteps = StepsPerSecond / 2;
    private const int Trickle = 2 * Microvolt;

    /// <summary>What is still held, in levels.</summary>
    public int Level;

    private int _first;
    private int _second;

    /// <returns>The new <see cref="Level"/>.</returns>
    public int Advance(int handedOver)
    {
        int first = Clamp(_first + handedOver, MaxHeight), moved = Drain(first);
        _first = first - moved;
        _second += moved - Drain(_second);
        if ((Level = _first + _second) == 0)
            _first = _second = 0;
        return Level;
    }

    private static int Drain(int store) => (store / StoreSteps) + Clamp(store - (store / StoreSteps), Trickle);
}
