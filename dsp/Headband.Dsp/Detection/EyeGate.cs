using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Says when the eyes are moving, whether in a blink or a glance, up or down.
/// <code>
/// rise = f[k] - f[k-4] - the drift over those steps
/// </code>
/// The gate opens when |rise| passes the threshold on both sides, and stays open for as long as it keeps passing a lower one.
/// </summary>
internal sealed class EyeGate(FrontalSignal frontal, AdaptiveThreshold threshold)
{
    /// <summary>The noise and the drift are still being found.</summary>
    public const int SettleSteps = StepsPerSecond;

    private const int Span = FrontalSignal.SpanSteps;

    // The drift is itself an estimate, so not all of it is taken off.
    private const int DriftStepsQ4 = (int)(0.73 * Span * 16);

    // Against the polarity a rise is at best a glance, which matters less than a blink.
    private const int BackwardsQ8 = (int)(1.3 * OneQ8);

    private const int SideQ8 = (int)(0.33 * OneQ8);
    private const int WeakerShareQ8 = (int)(0.6 * OneQ8);
    private const int LopsidedQ8 = (int)(1 * OneQ8);
    private const int HoldNoisesQ8 = (int)(3.2 * OneQ8);
    private const int HoldSteps = 6;
    private const int MovementRise = 150 * Microvolt;
    private const int LongAgo = -1000;

    public int Rise;
    public bool IsOpen;

    /// <summary>The gate is open, and the newest rise passes the threshold.</summary>
    public bool Fired;

    /// <summary>The last step with a rise that was large, but not the eyes'.</summary>
    public int DisturbedStep;

    /// <summary>The last step at which the eyes were moving.</summary>
    public int MovingStep;

    /// <summary>If the gate opened in the newest step, how many the eyes had been still for; else zero.</summary>
    public int StillSteps;

    public void Reset()
    {
        IsOpen = Fired = false;
        Rise = StillSteps = 0;
        MovingStep = DisturbedStep = LongAgo;
    }

    /// <returns>False if nothing stirs: the gate is shut, and the rise is not even faint.</returns>
    public bool Advance(int step, int driftQ8, int polarity)
    {
        int[] f = frontal.Levels;
        int rise = Rise = f[step & StepMask] - f[(step - Span) & StepMask] - (driftQ8 * DriftStepsQ4 >> 12);
        int size = rise < 0 ? -rise : rise;
        if (IsOpen)
            Hold(step, size);
        else if (size > threshold.Faint)
            Examine(step, size, backwards: polarity * rise < 0);
        else
            return false;
        return true;
    }

    private void Hold(int step, int size)
    {
        if (size > threshold.Noise * HoldNoisesQ8 >> 8)
            MovingStep = step;
        StillSteps = 0;
        IsOpen = frontal.IsSteady && step - MovingStep <= HoldSteps;
        Fired = IsOpen && size > threshold.Value;
    }

    private void Examine(int step, int size, bool backwards)
    {
        int needed = backwards ? threshold.Value * BackwardsQ8 >> 8 : threshold.Value;
        if (size <= needed || step < SettleSteps || !frontal.IsSteady || frontal.IsDuplicated)
            return;

        IsOpen = Fired = SidesAgree(step);
        if (!IsOpen && size > MovementRise)
            DisturbedStep = step;
        if (IsOpen)
        {
            StillSteps = step - MovingStep;
            MovingStep = step;
        }
    }

    /// <summary>
    /// The streaming form of eADA's test that Fp1 and Fp2 correlate: the weaker side must rise too, and by a fair share of the
    /// stronger. The noisier one side is than the other, the less it is asked.
    /// </summary>
    private bool SidesAgree(int step)
    {
        int[] f = frontal.Levels;
        int sign = Rise > 0 ? 1 : -1;
        int shareQ8 = frontal.LeftShareQ8;
        int askedQ8 = Max(OneQ8 - (Abs(shareQ8 - (OneQ8 / 2)) * LopsidedQ8 >> 8), 0);
        int both = sign * (f[step & StepMask] - f[(step - Span) & StepMask]);
        int apart = sign * frontal.RiseApart(step) * askedQ8 >> 7;
        int left = both + (apart * (OneQ8 - shareQ8) >> 8), right = left - apart;

        int weaker = Min(left, right);
        return weaker > threshold.Value * SideQ8 >> 8
            && weaker > Max(left, right) * WeakerShareQ8 >> 8;
    }
}
