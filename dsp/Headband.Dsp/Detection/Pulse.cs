using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Follows the frontal signal up from a foot and down again, in one direction. Heights are measured from the foot, carried on by
/// the drift. A pulse that stays up, or grows beyond <see cref="MaxHeight"/>, is dropped.
/// </summary>
internal sealed class Pulse(int sign, int[] levels, AdaptiveThreshold threshold)
{
    private const int FootSteps = 10;
    private const int MaxSteps = StepsPerSecond;

    // It has come down when it has lost this share of its height, and is still falling clearly.
    private const int FallQ8 = OneQ8 / 3;
    private const int FallingNoises = 3;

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
    private bool _cameDown;

    /// <summary>
    /// Starts at the lowest recent point. One that is up already starts afresh only if it had levelled off, as for a blink on
    /// top of an upward glance.
    /// </summary>
    public void Rise(int step, int driftQ8)
    {
        int[] f = levels;
        if (IsUp ? !_levelledOff : Sign * (f[step & StepMask] - f[(step - 1) & StepMask]) <= 0)
            return;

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
        _levelledOff = _cameDown = false;
        IsUp = true;
        StillSteps = 0;
        Height = HeightAt(PeakStep = step);
    }

    /// <returns>
    /// True when it has come down, and the gate has had time to find that it rings, or has fired for the next. A glance can leave
    /// the baseline raised, so the fall is judged by a typical blink if that is lower.
    /// </returns>
    public bool Follow(int step, int rise, bool fired)
    {
        rise *= Sign;
        int height = HeightAt(step), typical = threshold.TypicalHeight;
        _levelledOff |= rise < threshold.Faint;
        if (height > Height && !_cameDown)
        {
            Height = height;
            PeakStep = step;
        }

        _cameDown |= -rise > FallingNoises * threshold.Noise
            && Height - height > (typical != 0 && typical < Height ? typical : Height) * FallQ8 >> 8;
        IsUp = step - FootStep <= MaxSteps && Height <= MaxHeight;
        if (!IsUp || !_cameDown || (step - RiseStep < EyeGate.ShortestBlinkSteps && !(fired && rise > 0)))
            return false;

        IsUp = false;
        _endStep = step - 2;
        return true;
    }

    private int HeightAt(int step) => Sign * (levels[step & StepMask] - _foot - (_driftQ8 * (step - FootStep) >> 8));
}
