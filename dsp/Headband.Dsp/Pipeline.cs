namespace Headband.Dsp;

/// <summary>
/// One stream's cleaner, a block at a time. The caller writes six frames into <see cref="Line"/> at <see cref="InputOffset"/>
/// and calls <see cref="Run"/>. Each stage owns its state and reads only the results of others. Only construction allocates.
/// </summary>
internal sealed class Pipeline
{
    public readonly DelayLine Line;

    /// <summary>How many frames before the first that goes in lies the first that comes out.</summary>
    public readonly int LagFrames;

    public int InputOffset;

    // The output's last frame needs the step there and the next, and each step needs the five frames after its own.
    private const int FramesBeyondLag = CleanerOptions.MinDelayFrames - (2 * Block.Frames);

    // The gate fires within this many steps of the start of a movement.
    private const int DriftLagSteps = 5;

    // A new pattern makes a step in what is being subtracted, so it waits while that is larger than this.
    private const int SwitchLevel = 100 * Units.Microvolt;

    private readonly Pause? _pause;
    private readonly ChannelMonitor _channels;
    private readonly BurstFlags _bursts = new();
    private readonly FrontalSignal _frontal;
    private readonly AdaptiveThreshold _threshold = new();
    private readonly DriftTracker _drift = new();
    private readonly EyeGate _gate;
    private readonly BlinkFinder _finder;
    private readonly BlinkReporter _reporter;
    private readonly WindowedCca _cca;
    private readonly Waveform _waveform;
    private readonly Fade _fade = new();
    private readonly Subtraction _subtraction;
    private readonly int _lagSteps;
    private int _step = -1;
    private int _excluded;
    private bool _correcting = true;
    private bool _resting;

    // A pulse, a correction or a report is under way.
    private bool _eyesInHand;

    /// <summary>The look-ahead is the delay, rounded down to whole blocks. Each blink is described in the given event.</summary>
    public Pipeline(CleanerOptions options, BlinkEvent blink, Pause? pause = null)
    {
        options.Validate();
        _pause = pause;
        _lagSteps = (options.DelayFrames - FramesBeyondLag) / Block.Frames;
        LagFrames = ((_lagSteps + 1) * Block.Frames) - 1;
        Line = new DelayLine(options.ChannelCount, options.Gain, pause);
        _channels = new ChannelMonitor(Line, pause);
        _frontal = new FrontalSignal(Line, options.FrontalLeft, options.FrontalRight, pause);
        _frontal.Exclude(0, _step);

        CanonicalFilter weights = new(pause);
        _cca = new(Line, _frontal, new ScalpPattern(options.FrontalLeft, options.FrontalRight, pause), weights, pause);
        _gate = new EyeGate(_frontal, _threshold, _cca);
        _finder = new BlinkFinder(_frontal, _threshold, _gate, options.Polarity, pause);
        _reporter = new BlinkReporter(blink, Line.Scale);
        Canceller canceller = new(Line, _frontal.Levels, weights, pause);
        _waveform = new Waveform(_frontal, canceller, new Baseline(_frontal.Levels, _drift), _lagSteps);
        _subtraction = new Subtraction(Line, pause);
    }

    public bool IsCorrecting => _correcting;

    /// <summary>It has been told to rest, and has let go of the last correction.</summary>
    public bool IsResting => _resting && !_eyesInHand;

    public int RailedChannels => _excluded & ~_channels.Flat;

    public int FlatChannels => _channels.Flat;

    public LearningState State =>
        _frontal.Left < 0 ? LearningState.NoFrontalSignal
        : _frontal.IsDuplicated ? LearningState.FrontalDuplicated
        : _step < EyeGate.SettleSteps ? LearningState.Settling
        : _cca.HasLearned ? LearningState.Learned
        : LearningState.NoBlinkYet;

    /// <summary>When off, blinks are still found and learned but no sample is changed.</summary>
    public void SetCorrecting(bool on) => _correcting = on;

    /// <summary>At rest nothing is found or changed. The delay, the quality flags and what was learned all stay.</summary>
    public void SetResting(bool on) => _resting = on;

    /// <summary>The way of a block. Since a call costs 14 operations, a stage with nothing to do is mostly not called.</summary>
    /// <param name="lost">A bit for each of the six frames that never came, the first lowest.</param>
    /// <param name="railed">A bit for each channel that is at a rail in any of the others.</param>
    /// <param name="output">Becomes the block that leaves.</param>
    public void Run(int lost, int railed, Block output)
    {
        int step = ++_step, input = InputOffset;
        InputOffset = Line.Exchange(step, lost, railed, step - _lagSteps, output);
        output.Traits = _bursts.Raised;

        // Quality.
        int excluded = output.Railed | _channels.Flat;
        if (excluded != _excluded)
            Exclude(excluded);
        if (step % ChannelMonitor.PeriodSteps == 0 && lost == 0 && _channels.Look(input))
            _bursts.Raise(step, FrameTraits.Muscle);
        else if (output.Traits != FrameTraits.None)
            _bursts.Advance(step);

        // To the other stages a rest is a gap, which they recover from by themselves.
        if (_resting)
        {
            Line.BrokenStep = step;
            if (!_eyesInHand)
                return;
        }

        // The frontal signal, and what the eyes do in it: detect, estimate, subtract, report.
        FrontalSignal frontal = _frontal;
        EyeGate gate = _gate;
        _pause?.Invoke();
        frontal.Advance(step, input, gate.IsOpen);
        if (gate.Advance(step, _drift.SlopeQ8, _finder.Polarity) | _eyesInHand)
        {
            _pause?.Invoke();
            Pulse? blink = Find(step);
            bool correcting = (gate.Fired || _waveform.IsBusy || _subtraction.Level != 0) && Correct(step, output);
            if (blink is not null || _reporter.IsHolding)
                Report(step, blink, output);
            _eyesInHand = correcting | _finder.IsFollowing | _reporter.IsHolding;
        }

        // Learn, for the blocks to come.
        if (step >= _cca.DueStep && _cca.Advance(step, gate.MovingStep))
            _bursts.Raise(step, FrameTraits.Movement);
        if (frontal.IsSteady)
            FollowBackground(step);
        else if (frontal.Jumped)
            _bursts.Raise(step, FrameTraits.Movement);
    }

    private Pulse? Find(int step)
    {
        if (_gate.DisturbedStep == step)
            _bursts.Raise(step, FrameTraits.Movement);
        Pulse? blink = _finder.Advance(step, _drift.SlopeQ8);
        if (blink is not null)
        {
            _threshold.ObserveBlink(blink.Height);
            _cca.ExpectBlink(blink.PeakStep);
        }

        return blink;
    }

    /// <returns>True if the correction goes on.</returns>
    private bool Correct(int step, Block output)
    {
        Waveform waveform = _waveform;
        int handedOver = 0, bend = 0;
        if (waveform.IsBusy || _gate.Fired)
        {
            handedOver = waveform.Advance(step, _gate, _threshold.Noise);
            bend = waveform.Bend;
        }

        int level = waveform.Level + ((handedOver | _fade.Level) == 0 ? 0 : _fade.Advance(handedOver));
        bool running = _subtraction.Level != 0;
        if (level != 0
            && (!running || (waveform.BeganStep == step - _lagSteps - 1 && Units.Abs(_subtraction.Level) < SwitchLevel)))
        {
            _pause?.Invoke();
            _subtraction.Use(_cca.PatternFor(step));
        }

        if (_excluded != 0)
            _subtraction.Exclude(_excluded);
        if (_correcting && (running || level != 0) && output.Lost != Block.AllLost)
            _subtraction.Apply(output, level, bend);
        else
            _subtraction.Pass(level, bend);
        return level != 0 || waveform.IsBusy;
    }

    private void Report(int step, Pulse? blink, Block output)
    {
        int endedStep = _frontal.IsSteady ? _waveform.EndedStep : step;
        if (!_reporter.Advance(step, blink, _waveform.BeganStep, endedStep))
            return;

        output.Traits |= FrameTraits.BlinkFound;
        _pause?.Invoke();
    }

    /// <summary>The noise and the drift in turn. The drift is taken where the eyes are known to be still.</summary>
    private void FollowBackground(int step)
    {
        if (step % AdaptiveThreshold.PeriodSteps == 0)
        {
            _threshold.Observe(_gate.Rise);
        }
        else if (step % DriftTracker.PeriodSteps == 1)
        {
            _pause?.Invoke();
            int[] f = _frontal.Levels;
            int last = step - DriftLagSteps, first = last - DriftTracker.PeriodSteps;
            _drift.Observe(
                f[last & Units.StepMask] - f[first & Units.StepMask], _waveform.EndedStep > first + 1, _threshold.Noise);
        }
    }

    private void Exclude(int channels)
    {
        _excluded = channels;
        _frontal.Exclude(channels, _step);
        _cca.Exclude(channels);
    }
}
