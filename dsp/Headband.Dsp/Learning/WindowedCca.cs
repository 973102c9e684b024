using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Chooses the windows that are learned from: one about each blink's peak for the pattern, and now and then one between blinks
/// for the weights. With one frontal electrode nothing tells its pops from blinks, so then nothing is learned or relied on.
/// </summary>
internal sealed class WindowedCca(
    DelayLine line, FrontalSignal frontal, ScalpPattern pattern, CanonicalFilter weights, Pause? pause)
{
    private const int Channels = CleanerOptions.MaxChannels;
    private const int Never = int.MaxValue;
    private const int BlinkReach = DelayLine.MainsFrames;
    private const int BlinkWaitSteps = 4;

    // Near four cycles of 60 Hz, and far enough from a whole cycle of alpha to hear it.
    private const int BackgroundReach = 17;
    private const int BackgroundFrames = 5;

    // The background is looked at every half second until it is known, then every four, and never just after the eyes have moved.
    private const int StillSteps = 24;
    private const int YoungObservations = 32;
    private const int YoungIntervalSteps = StepsPerSecond / 2;
    private const int IntervalSteps = 4 * StepsPerSecond;
    private const int MovementVariances = 36;
    private const int LooseShareQ8 = OneQ8 / 8;
    private const int GlimpseDoubt = 50 * Microvolt;

    /// <summary><see cref="Advance"/> has nothing to do before this step.</summary>
    public int DueStep = Never;

    private readonly Contrast _contrast = new(line, pause);
    private readonly CanonicalFilter _weights = weights;
    private readonly Spread _spread = new(weights, pause);
    private readonly int[] _scaledQ12 = new int[Channels];
    private int _blinkDueStep = Never;
    private int _backgroundDueStep = Never;

    public bool HasLearned => pattern.HasLearned;

    private bool HasPair => frontal.Left != frontal.Right;

    private int References => HasPair ? ~_contrast.Excluded & ~(1 << frontal.Left | 1 << frontal.Right) : 0;

    public void Exclude(int channels)
    {
        _contrast.Exclude(channels);
        _weights.IsSolved = false;
    }

    /// <summary>The window is observed once its last frames have come.</summary>
    public void ExpectBlink(int peakStep) => DueStep = Min(_blinkDueStep = peakStep + BlinkWaitSteps, _backgroundDueStep);

    /// <returns>True if a window between blinks showed a movement.</returns>
    public bool Advance(int step, int movingStep)
    {
        bool movement = false;
        if (step >= _blinkDueStep)
        {
            ObserveBlink(step, Min(step - _blinkDueStep, DelayLine.Steps) + BlinkWaitSteps);
            _blinkDueStep = Never;
            if (_backgroundDueStep == Never && HasLearned)
                _backgroundDueStep = step;
        }
        else if (step - movingStep < StillSteps)
        {
            _backgroundDueStep = movingStep + StillSteps;
        }
        else
        {
            _backgroundDueStep = step + (_weights.Observations < YoungObservations ? YoungIntervalSteps : IntervalSteps);
            movement = ObserveBackground(step);
        }

        DueStep = Min(_blinkDueStep, _backgroundDueStep);
        return movement;
    }

    /// <summary>The pattern for a correction that starts now, scaled to the frontal signal, until the next call.</summary>
    public int[] PatternFor(int step)
    {
        int[] a = _scaledQ12;
        if (!HasLearned || !HasPair)
            return Glimpse(step);

        for (int c = 0; c < Channels; c++)
            a[c] = pattern.TrustedQ12(c);
        pause?.Invoke();
        return ScaleToFrontal(a);
    }

    /// <summary>Asks the other channels where the newest rise comes from.</summary>
    public Origin Locate(int step, int sign, int noise)
    {
        int references = References;
        if (references == 0 || !_contrast.MeasureRise(step))
            return Origin.Unknown;

        int[] z = _contrast.Values;
        int[]? a = HasLearned ? ScaleToFrontal(pattern.ValuesQ12) : null;
        return _spread.Judge(step, z, sign * Frontal(z), sign, references, a, noise);
    }

    private int Frontal(int[] z) => z[frontal.Right] + ((z[frontal.Left] - z[frontal.Right]) * frontal.LeftShareQ8 / OneQ8);

    private int[] ScaleToFrontal(int[] patternQ12)
    {
        int[] scaled = _scaledQ12;
        int frontalQ12 = Max(Frontal(patternQ12), OneQ12 / 2);
        for (int c = 0; c < Channels; c++)
            scaled[c] = patternQ12[c] * OneQ12 / frontalQ12;
        return scaled;
    }

    /// <summary>
    /// With no pattern to rely on, the rise in hand gives one. It is little to go on, so a small rise counts for less, and no
    /// channel takes more than the frontal pair.
    /// </summary>
    private int[] Glimpse(int step)
    {
        int[] a = _scaledQ12, z = _contrast.Values;
        int size = frontal.Left >= 0 && _contrast.MeasurePeak(step, Block.Frames - 1 - BlinkReach, BlinkReach, 1, 1)
            ? Frontal(z) : 0;
        int divisor = size == 0 ? 0 : size + (GlimpseDoubt * GlimpseDoubt / size);
        for (int c = 0; c < Channels; c++)
            a[c] = c == frontal.Left || c == frontal.Right ? OneQ12 : size == 0 ? 0 : Clamp(z[c] * OneQ12 / divisor, OneQ12);
        return a;
    }

    private void ObserveBlink(int step, int ageSteps)
    {
        int[] z = _contrast.Values;
        if (!HasPair || !_contrast.MeasurePeak(step, -ageSteps * Block.Frames, BlinkReach, frames: 2, spacing: 2))
            return;

        // A loose electrode's entry would be mostly its noise.
        int shareQ8 = frontal.LeftShareQ8;
        int noisySide = shareQ8 < LooseShareQ8 ? 1 << frontal.Left : shareQ8 > OneQ8 - LooseShareQ8 ? 1 << frontal.Right : 0;
        int size = Frontal(z) * OneQ12 / Max(Frontal(pattern.ValuesQ12), OneQ12 / 2);
        pattern.Learn(z, Clamp(size, Contrast.Limit), _contrast.Excluded | noisySide);
    }

    private bool ObserveBackground(int step)
    {
        int references = References;
        int centre = Block.Frames - 1 - (BackgroundFrames / 2) - BackgroundReach;
        if (references == 0 || !_contrast.MeasurePeak(step, centre, BackgroundReach, BackgroundFrames, spacing: 1))
            return false;

        int[] z = _contrast.Values, a = ScaleToFrontal(pattern.ValuesQ12);
        int f = Frontal(z);
        for (int c = 0; c < Channels; c++)
            z[c] = (references >> c & 1) == 0 ? 0 : Clamp(z[c] - (a[c] * f / OneQ12), Contrast.Limit);
        z[frontal.Left] = f;
        pause?.Invoke();

        int variances = _weights.Observe(z);
        _weights.Solve(frontal.Left, references, a);
        return variances > MovementVariances;
    }
}
