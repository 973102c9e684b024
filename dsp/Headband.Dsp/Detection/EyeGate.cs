using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Says when the eyes are moving, whether in a blink or a glance, up or down.
/// <code>
/// rise = f[k] - f[k-4] - the drift over those steps
/// </code>
/// The gate opens for a rise that passes the threshold on both sides, and two more tests. When: the eyes move out of stillness,
/// while a rhythm has swung the other way just before. Where: see <see cref="Spread"/>. It stays open for the way out and the way
/// back. If the way back is the larger, or comes faster than lids can move, or another stroke does, the gate was misled. The
/// output is some steps behind, so little has been taken by then.
/// </summary>
internal sealed class EyeGate(FrontalSignal frontal, AdaptiveThreshold threshold, WindowedCca cca)
{
    /// <summary>The noise and the drift are still being found.</summary>
    public const int SettleSteps = StepsPerSecond;

    /// <summary>Nobody blinks more than five times a second.</summary>
    public const int ShortestBlinkSteps = 8;

    private const int Span = FrontalSignal.SpanSteps;

    // The drift is itself an estimate, so not all of it is taken off.
    private const int DriftSteps = 3;

    // Against the polarity a rise is at best a glance, which matters less than a blink.
    private const int BackwardsQ8 = (int)(1.25 * OneQ8);

    // A rhythm grows by less than the first of these from one swing to the next, and a steady one by less than the second.
    private const int OutOfStillnessQ8 = (int)(2.5 * OneQ8);
    private const int LargerQ8 = (int)(1.25 * OneQ8);

    // No rhythm starts with so large a swing. One that is on one side only is a movement.
    private const int LargeRise = 150 * Microvolt;

    // Swings are remembered for over half a cycle of a slow wave, and refusals from one burst or heartbeat to the next.
    private const int SwingSteps = StepsPerSecond * 3 / 4;
    private const int RefusalSteps = 10 * StepsPerSecond;

    // An open gate is held by two standard deviations, and across the pause at the top of a blink.
    private const int HoldNoises = 3;
    private const int HoldSteps = 6;

    // What is all but gone 50 ms after it opened the gate was a spike, such as the heart's.
    private const int SpikeSteps = 2;
    private const int SpikeQ8 = OneQ8 / 6;

    public int Rise;
    public bool IsOpen;

    /// <summary>The gate is open, and the newest rise passes the threshold.</summary>
    public bool Fired;

    /// <summary>The last step with a rise that was large, but on one side only.</summary>
    public int DisturbedStep = -1;

    /// <summary>The last step at which a rise proved not to be the eyes'.</summary>
    public int RefusedStep;

    /// <summary>The last step at which that was so of the movement that had opened the gate.</summary>
    public int MisledStep;

    /// <summary>The last step at which the eyes were moving.</summary>
    public int MovingStep = -SettleSteps;

    /// <summary>If the gate opened in the newest step, how many the eyes had been still for; else zero.</summary>
    public int StillSteps;

    /// <summary>The size of what has been refused in the last seconds, which may well go on under a blink.</summary>
    public readonly FadingPeak Refused = new(RefusalSteps);

    // Rises that were not the eyes', either way.
    private readonly FadingPeak _upSwing = new(SwingSteps);
    private readonly FadingPeak _downSwing = new(SwingSteps);

    // The movement in hand: its largest rise on the way out, and when that began.
    private int _stroke;
    private int _strokeStep;
    private int _openedStep;
    private bool _cameBack;

    /// <returns>False if nothing stirs: the gate is shut, and the rise is not even faint.</returns>
    public bool Advance(int step, int driftQ8, int polarity)
    {
        int[] f = frontal.Levels;
        int rise = Rise = f[step & StepMask] - f[(step - Span) & StepMask] - (driftQ8 * DriftSteps >> 8);
        int size = rise < 0 ? -rise : rise;
        if (IsOpen)
            Hold(step, size);
        else if (size > threshold.Faint)
            Examine(step, size, backwards: polarity * rise < 0);
        else
            return false;
        return true;
    }

    /// <summary>Time and place. Out of stillness the place need only allow it; in a rhythm it must prove it.</summary>
    public bool IsEyes(int step)
    {
        int size = Abs(Rise), swing = (Rise > 0 ? _downSwing : _upSwing).At(step);
        return size > swing * OutOfStillnessQ8 >> 8
            ? Place(step) != Origin.Elsewhere
            : size > swing * LargerQ8 >> 8 && Place(step) == Origin.Eyes;
    }

    /// <summary>
    /// The streaming form of eADA's test that Fp1 and Fp2 correlate: the weaker side must rise too, and by half as much as the
    /// stronger. The noisier one side is than the other, the less it is asked.
    /// </summary>
    public bool SidesAgree(int step)
    {
        int sign = Rise > 0 ? 1 : -1, shareQ8 = frontal.LeftShareQ8;
        int both = sign * HeightSince(step - Span, step);
        int apart = sign * frontal.RiseApart(step) * (OneQ8 - Abs(shareQ8 - (OneQ8 / 2))) >> 7;
        int left = both + (apart * (OneQ8 - shareQ8) >> 8), right = left - apart;
        return 2 * Min(left, right) > Max(left, right);
    }

    private int HeightSince(int first, int step) => frontal.Levels[step & StepMask] - frontal.Levels[first & StepMask];

    private Origin Place(int step) => cca.Locate(step, Rise > 0 ? 1 : -1, threshold.Noise);

    private void Examine(int step, int size, bool backwards)
    {
        if (step < SettleSteps || !frontal.IsSteady)
            return;

        if (size > (backwards ? threshold.Value * BackwardsQ8 >> 8 : threshold.Value) && !frontal.IsDuplicated)
        {
            if (!SidesAgree(step))
                DisturbedStep = size > LargeRise ? step : DisturbedStep;
            else if (IsEyes(step))
                Open(step);
            else
                Refuse(step, size);
        }

        if (!IsOpen)
            (Rise > 0 ? _upSwing : _downSwing).Note(step, size);
    }

    private void Open(int step)
    {
        IsOpen = Fired = true;
        _openedStep = step;
        StillSteps = step - MovingStep;
        BeginStroke(step);
    }

    private void Refuse(int step, int size)
    {
        IsOpen = false;
        RefusedStep = step;
        Refused.Note(step, size);
    }

    private void BeginStroke(int step)
    {
        MovingStep = _strokeStep = step;
        _stroke = Rise;
        _cameBack = false;
    }

    private void Hold(int step, int size)
    {
        StillSteps = 0;
        if (step - _openedStep <= SpikeSteps && HeightSince(_openedStep - Span, step) * OneQ8 / _stroke < SpikeQ8)
            Mislead(step, size);
        else if (size > HoldNoises * threshold.Noise)
            FollowStroke(step, size);
        IsOpen = IsOpen && frontal.IsSteady && step - MovingStep <= HoldSteps;
        Fired = IsOpen && MovingStep == step && size > threshold.Value;
    }

    private void FollowStroke(int step, int size)
    {
        int outward = _stroke < 0 ? -_stroke : _stroke;
        bool back = (Rise ^ _stroke) < 0;
        if (back ? size <= (outward * LargerQ8 >> 8) + threshold.Noise : !_cameBack)
        {
            MovingStep = step;
            if (!(_cameBack = back) && size > outward)
                _stroke = Rise;
            return;
        }

        bool rings = outward < LargeRise && (back || step - _strokeStep < ShortestBlinkSteps);
        if (rings ? Place(step) == Origin.Eyes : IsEyes(step))
            BeginStroke(step);
        else if (rings)
            Mislead(step, size);
    }

    private void Mislead(int step, int size)
    {
        MisledStep = step;
        _upSwing.Note(step, Abs(_stroke));
        _downSwing.Note(step, Abs(_stroke));
        Refuse(step, size);
    }
}
