using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Chooses the windows that are learned from: one about each blink's peak for the pattern, and now and then one between blinks
/// for the weights. With one frontal electrode nothing tells its pops from blinks, so then nothing is learned or relied on.
/// </summary>
internal sealed class WindowedCca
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

    public readonly CanonicalFilter Weights;

    /// <summary><see cref="Advance"/> has nothing to do before this step.</summary>
    public int DueStep;

    private readonly FrontalSignal _frontal;
    private readonly Pause? _pause;
    private readonly Contrast _contrast;
    private readonly ScalpPattern _pattern;
    private readonly int[] _scaledQ12 = new int[Channels];
    private readonly Spread _spread;
    private int _absent;
    private int _blinkDueStep;
    private int _backgroundDueStep;

    public WindowedCca(DelayLine line, FrontalSignal frontal, Pause? pause)
    {
        _frontal = frontal;
        _pause = pause;
        _contrast = new Contrast(line, pause);
        _pattern = new ScalpPattern(pause);
        Weights = new CanonicalFilter(pause);
        _spread = new Spread(Weights, pause);
    }

    public bool HasLearned => _pattern.HasLearned;

    private bool HasPair => _frontal.Left != _frontal.Right;

    private int References => HasPair ? ~_contrast.Excluded & ~(1 << _frontal.Left | 1 << _frontal.Right) : 0;

    public void Reset(CleanerOptions options, int scale)
    {
        _contrast.Scale = scale;
        _contrast.Excluded = _absent = -1 << options.ChannelCount;
        _pattern.Reset(options.FrontalLeft, options.FrontalRight);
        Weights.Reset();
        _spread.Reset();
        DueStep = _blinkDueStep = _backgroundDueStep = Never;
    }

    public void Exclude(int channels)
    {
        _contrast.Excluded = channels | _absent;
        Weights.IsSolved = false;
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
            _backgroundDueStep = step + (Weights.Observations < YoungObservations ? YoungIntervalSteps : IntervalSteps);
            movement = ObserveBackground(step);
        }

        DueStep = Min(_blinkDueStep, _backgroundDueStep);
        return movement;
    }

    /// <summary>
    /// The pattern for a correction that starts now, in Q12 and scaled to the frontal signal. It holds until the next call.
    /// </summary>
    public int[] PatternFor(int step)
    {
        int[] a = _scaledQ12;
        if (!HasLearned || !HasPair)
            return Glimpse(step);

        for (int c = 0; c < Channels; c++)
            a[c] = _pattern.TrustedQ12(c);
        _pause?.Invoke();
        return ScaleToFrontal(a);
    }

    /// <summary>Asks the other channels where the newest rise comes from.</summary>
    public Origin Locate(int step, int sign, int noise)
    {
        int references = References;
        if (references == 0 || !_contrast.MeasureRise(step))
            return Origin.Unknown;

        int[] z = _contrast.Values;
        int[]? pattern = HasLearned ? ScaleToFrontal(_pattern.ValuesQ12) : null;
        return _spread.Judge(step, z, sign * Frontal(z), sign, references, pattern, noise);
    }

    private int Frontal(int[] z) => z[_frontal.Right] + ((z[_frontal.Left] - z[_frontal.Right]) * _frontal.LeftShareQ8 / OneQ8);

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
        int size = _frontal.Left >= 0 && _contrast.MeasurePeak(step, Block.Frames - 1 - BlinkReach, BlinkReach, 1, 1) ? Frontal(z) : 0;
        int divisor = size == 0 ? 0 : size + (GlimpseDoubt * GlimpseDoubt / size);
        for (int c = 0; c < Channels; c++)
            a[c] = c == _frontal.Left || c == _frontal.Right ? OneQ12 : size == 0 ? 0 : Clamp(z[c] * OneQ12 / divisor, OneQ12);
        return a;
    }

    private void ObserveBlink(int step, int ageSteps)
    {
        int[] z = _contrast.Values;
        if (!HasPair || !_contrast.MeasurePeak(step, -ageSteps * Block.Frames, BlinkReach, frames: 2, spacing: 2))
            return;

        // A loose electrode's entry would be mostly its noise.
        int shareQ8 = _frontal.LeftShareQ8;
        int noisySide = shareQ8 < LooseShareQ8 ? 1 << _frontal.Left : shareQ8 > OneQ8 - LooseShareQ8 ? 1 << _frontal.Right : 0;
        int size = Frontal(z) * OneQ12 / Max(Frontal(_pattern.ValuesQ12), OneQ12 / 2);
        _pattern.Learn(z, Clamp(size, Contrast.Limit), _contrast.Excluded | noisySide);
    }

    private bool ObserveBackground(int step)
    {
        int references = References;
        int centre = Block.Frames - 1 - (BackgroundFrames / 2) - BackgroundReach;
        if (references == 0 || !_contrast.MeasurePeak(step, centre, BackgroundReach, BackgroundFrames, spacing: 1))
            return false;

        int[] z = _contrast.Values, a = ScaleToFrontal(_pattern.ValuesQ12);
        int f = Frontal(z);
        for (int c = 0; c < Channels; c++)
            z[c] = (references >> c & 1) == 0 ? 0 : Clamp(z[c] - (a[c] * f / OneQ12), Contrast.Limit);
        z[_frontal.Left] = f;
        _pause?.Invoke();

        int variances = Weights.Observe(z);
        Weights.Solve(_frontal.Left, references, a);
        return variances > MovementVariances;
    }
}
