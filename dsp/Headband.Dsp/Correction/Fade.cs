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
    private const int HurriedTrickle = 6 * Trickle;

    /// <summary>What is still held, in levels.</summary>
    public int Level;

    private int _first;
    private int _second;

    public void Reset() => Level = _first = _second = 0;

    /// <summary>Takes a step. A <paramref name="hurried"/> fade ends sooner, which saves the work of subtracting it.</summary>
    /// <returns>The new <see cref="Level"/>.</returns>
    public int Advance(int handedOver, bool hurried)
    {
        int trickle = hurried ? HurriedTrickle : Trickle;
        int first = Clamp(_first + handedOver, MaxHeight);
        int moved = Drain(first, trickle);
        _first = first -= moved;
        _second += moved - Drain(_second, trickle);
        if ((Level = first + _second) == 0)
            Reset();
        return Level;
    }

    private static int Drain(int store, int trickle)
    {
        int share = store / StoreSteps;
        return share + Clamp(store - share, trickle);
    }
}
