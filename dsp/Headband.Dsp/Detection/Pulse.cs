using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Follows the frontal signal up from a foot and down again, in one direction. Heights are measured from the foot, carried on by
/// the drift. A pulse that stays up, or grows beyond <see cref="MaxHeight"/>, is dropped.
/// </summary>
internal sealed class Pulse(int sign, int[] levels, AdaptiveThreshold threshold)
{
    private const int FootSteps = 10;
    private const int MaxSteps = 34;
    private const int FallQ8 = (int)(0.37 * OneQ8);
    private const int FallingNoisesQ8 = (int)(3.5 * OneQ8);

    public readonly int Sign = sign;

    public bool IsUp;
    public int FootStep;
    public int RiseStep;
    public int PeakStep;
    public int Height;

    /// <summary>
    /// How long the eyes had been still before it. One that follows another movement may be the way back from that.
    /// </summary>
    public int StillSteps;

    private int _foot;
    private int _driftQ8;
    private int _endStep;
    private bool _levelledOff;

    public void Reset()
    {
        IsUp = false;
        _endStep = 0;
    }

    /// <summary>
    /// Starts at the lowest recent point. One that is up already starts afresh only if it had levelled off, as for a blink on
    /// top of an upward glance.
    /// </summary>
    /// <returns>True if it started.</returns>
    public bool Rise(int step, int driftQ8)
    {
        int[] f = levels;
        if (IsUp ? !_levelledOff : Sign * (f[step & StepMask] - f[(step - 1) & StepMask]) <= 0)
            return false;

        int foot = step - 1;
        for (int k = foot - 1, first = Max(step - FootSteps, _endStep); k >= first; k--)
        {
            if (Sign * (f[k & StepMask] - f[foot & StepMask] - (driftQ8 * (k - foot) >> 8)) < 0)
                foot = k;
        }

        // The lowest point is lower than the baseline by its noise, so the one before it counts too.
        _foot = f[foot & StepMask] + (foot > _endStep ? (f[(foot - 1) & StepMask] - f[foot & StepMask]) / 2 : 0);
        FootStep = foot;
        RiseStep = step;
        _driftQ8 = driftQ8;
        _levelledOff = false;
        IsUp = true;
        Height = StillSteps = 0;
        PeakStep = step;
        return true;
    }

    /// <returns>
    /// True when it is falling and has come about half way down, which ends it. A glance can leave the baseline raised, so half
    /// of a typical blink will do.
    /// </returns>
    public bool Follow(int step, int rise)
    {
        rise *= Sign;
        int age = step - FootStep;
        int height = Sign * (levels[step & StepMask] - _foot - (_driftQ8 * age >> 8));
        _levelledOff |= 2 * rise < threshold.Value;
        if (height > Height)
        {
            Height = height;
            PeakStep = step;
        }

        IsUp = age <= MaxSteps && Height <= MaxHeight;
        if (!IsUp || -rise < threshold.Noise * FallingNoisesQ8 >> 8
            || Height - height <= (threshold.IsTrusted ? Min(Height, threshold.TypicalHeight) : Height) * FallQ8 >> 8)
        {
            return false;
        }

        IsUp = false;
        _endStep = step;
        return true;
    }
}
