namespace Headband.Dsp;

/// <summary>
/// The cleaner, a block at a time. The caller writes six frames into <see cref="Line"/> at <see cref="InputOffset"/> and calls
/// <see cref="Run"/>. Each stage owns its state and reads only the results of others. Nothing is allocated after construction.
/// </summary>
internal sealed class Pipeline
{
    public readonly DelayLine Line;
    public readonly BlinkEvent Blink;

    public int InputOffset;

    /// <summary>How many frames before the first that goes in lies the first that comes out.</summary>
    public int LagFrames;

    /// <summary>When false, blinks are still found and learned but no sample is changed.</summary>
    public bool Correcting;

    public Effort Effort;

    // The output's last frame needs the step there and the next, and each step needs the five frames after its own.
    private const int FramesBeyondLag = CleanerOptions.MinDelayFrames - (2 * Block.Frames);

    // The gate fires within this many steps of the start of a movement.
    private const int DriftLagSteps = 5;

    // A new pattern makes a step in what is being subtracted, so it waits while that is larger than this.
    private const int SwitchLevel = 100 * Units.Microvolt;

    private readonly Pause? _pause;
    private readonly RailMonitor _rails;
    private readonly ChannelMonitor _channels;
    private readonly BurstFlags _bursts = new();
    private readonly FrontalSignal _frontal;
    private readonly AdaptiveThreshold _threshold = new();
    private readonly DriftTracker _drift = new();
    private readonly EyeGate _gate;
    private readonly BlinkFinder _finder;
    private readonly BlinkReporter _reporter = new();
    private readonly WindowedCca _cca;
    private readonly Waveform _waveform;
    private readonly Fade _fade = new();
    private readonly Subtraction _subtraction;
    private int _scale;
    private int _step;
    private int _lagSteps;
    private int _excluded;

    // A pulse, a correction or a report is under way.
    private bool _eyesInHand;

    public Pipeline(Pause? pause = null)
    {
        _pause = pause;
        Line = new DelayLine(pause);
        _rails = new RailMonitor(Line);
        _channels = new ChannelMonitor(Line, pause);
        _frontal = new FrontalSignal(Line, pause);
        _cca = new WindowedCca(Line, _frontal, pause);
        _gate = new EyeGate(_frontal, _threshold, _cca);
        _finder = new BlinkFinder(_frontal, _threshold, _gate, pause);
        _waveform = new Waveform(_frontal, new Canceller(Line, _frontal.Levels, pause), new Baseline(_frontal.Levels, _drift));
        _subtraction = new Subtraction(Line, pause);
        Blink = _reporter.Event;
        Configure(new CleanerOptions());
    }

    public int RailedChannels => _rails.Railed;

    public int FlatChannels => _channels.Flat;

    public LearningState State =>
        _frontal.Left < 0 ? LearningState.NoFrontalSignal
        : _frontal.IsDuplicated ? LearningState.FrontalDuplicated
        : _step < EyeGate.SettleSteps ? LearningState.Settling
        : _cca.HasLearned ? LearningState.Learned
        : LearningState.NoBlinkYet;

    /// <summary>
    /// Empties the line and forgets all that was learned. The look-ahead is the delay, rounded down to whole blocks.
    /// </summary>
    public void Configure(CleanerOptions options)
    {
        options.Validate();
        int scale = _scale = Units.ReferenceGain / options.Gain;
        _lagSteps = (options.DelayFrames - FramesBeyondLag) / Block.Frames;
        LagFrames = ((_lagSteps + 1) * Block.Frames) - 1;
        _step = -1;
        InputOffset = _excluded = 0;
        Correcting = true;
        _eyesInHand = false;
        Effort = Effort.Full;

        Line.Reset(options.ChannelCount);
        _rails.Reset();
        _channels.Reset(options.ChannelCount, scale);
        _bursts.Reset();
        _frontal.Reset(options.FrontalLeft, options.FrontalRight, scale);
        _threshold.Reset();
        _drift.Reset();
        _gate.Reset();
        _finder.Reset(options.Polarity);
        _reporter.Reset(scale);
        _cca.Reset(options, scale);
        DropCorrection();
    }

    /// <summary>The way of a block. Since a call costs 14 operations, a stage with nothing to do is mostly not called.</summary>
    /// <param name="lost">A bit for each of the six frames that never came, the first lowest.</param>
    /// <param name="output">Becomes the block that leaves.</param>
    public void Run(int lost, Block output)
    {
        int step = ++_step, input = InputOffset;
        InputOffset = Line.Exchange(step, lost, step - _lagSteps, output);
        output.Traits = _bursts.Raised;

        // Quality.
        int excluded = _rails.Mark(output) | _channels.Flat;
        if (excluded != _excluded)
            Exclude(excluded);
        if (step % ChannelMonitor.PeriodSteps == 0 && lost == 0 && _channels.Look(input))
            _bursts.Raise(step, FrameTraits.Muscle);
        else if (output.Traits != FrameTraits.None)
            _bursts.Advance(step);
        if (Effort == Effort.NoCleaning)
        {
            StandBy(step);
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
        if (step >= _cca.DueStep && Effort == Effort.Full && _cca.Advance(step, gate.MovingStep))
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
            handedOver = waveform.Advance(step, _gate, Effort == Effort.Full ? _cca.Weights : null, _threshold.Noise);
            bend = waveform.Bend;
        }

        int level = waveform.Level + ((handedOver | _fade.Level) == 0 ? 0 : _fade.Advance(handedOver, Effort != Effort.Full));
        bool running = _subtraction.Level != 0;
        if (level != 0
            && (!running || (waveform.BeganStep == step - _lagSteps - 1 && Units.Abs(_subtraction.Level) < SwitchLevel)))
        {
            _pause?.Invoke();
            _subtraction.Use(_cca.PatternFor(step));
        }

        if (_excluded != 0)
            _subtraction.Exclude(_excluded);
        if (Correcting && (running || level != 0) && output.Lost != Block.AllLost)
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

    /// <summary>
    /// The noise and the drift in turn, for the steps to come. The drift is taken where the eyes are known to be still.
    /// </summary>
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

    /// <summary>To the other stages this is a gap, which they recover from by themselves.</summary>
    private void StandBy(int step)
    {
        Line.BrokenStep = step;
        if (_subtraction.Level != 0 || _waveform.IsBusy)
            DropCorrection();
    }

    private void DropCorrection()
    {
        _waveform.Reset(_scale, _lagSteps);
        _fade.Reset();
        _subtraction.Reset(_scale);
    }
}
