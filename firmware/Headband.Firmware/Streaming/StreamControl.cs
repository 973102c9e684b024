using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// The device's state, and a stream's life: its start, its recovery from a failed converter, and an end that accounts for every
/// frame.
/// </summary>
internal sealed class StreamControl
{
    public DeviceState State = DeviceState.Booting;

    /// <summary>Whether the converter is running, so that its frames set the pace of the loop.</summary>
    public bool IsReading;

    public StreamPlan Plan = new(new DeviceSettings(), Ads1299.MaxChannels, 0, StreamMode.Electrodes, 0, Packet.MaxBytes);

    private readonly Ports _ports;
    private readonly JobBoard _board;
    private readonly SendQueue _queue;
    private readonly FrontEnd _frontEnd;
    private readonly Health _health;
    private readonly Pause? _pause;
    private readonly Timekeeper _time;
    private readonly Sampler _sampler;
    private readonly Recovery _recovery;
    private readonly byte[] _frame = new byte[Ads1299.FrameLength];
    private SampleStream _stream;

    // Capture, while it is running and its frames need no judging.
    private IRunSource? _runs;
    private bool _inDoubt;
    private StopReason _reason;
    private int _lastFrames;
    private bool _isFlushed;
    private int _endIndex;

    public StreamControl(Ports ports, JobBoard board, SendQueue queue, FrontEnd frontEnd, Health health, Pause? pause)
    {
        _ports = ports;
        _board = board;
        _queue = queue;
        _frontEnd = frontEnd;
        _health = health;
        _pause = pause;
        _time = new Timekeeper(ports.Clock, spins: !ports.CaptureIsBuffered);
        _sampler = new Sampler(ports, _frame, frontEnd, _time, queue, board);
        _recovery = new Recovery(ports.Clock, frontEnd);
        _stream = new SampleStream(Plan, null, queue, board, pause);
    }

    public bool IsRunning => State is DeviceState.Streaming or DeviceState.Recovering;

    /// <summary>The link that asked for the stream, until the stream is over or the link is lost.</summary>
    public Link? Link => _queue.Link;

    public int NewestIndex => _stream.NextIndex + (IsReading ? _sampler.Backlog : 0) - 1;

    public bool OwesFrames => _stream.OwesFrames;

    /// <summary>Ends a stream that is still stopping, and makes sure of the converter if it is wanted.</summary>
    public Fault Prepare(bool converter)
    {
        _queue.Close();
        while (State == DeviceState.Stopping)
        {
            if (!Step())
                Finish();
        }

        Fault fault = converter ? _frontEnd.Prepare() : Fault.None;
        BecomeIdle();
        return fault;
    }

    /// <summary>Only after <see cref="Prepare"/>, and with settings that suit the converter.</summary>
    public Fault Start(Link link, DeviceSettings settings, StreamMode mode, int firstIndex)
    {
        StreamPlan plan = new(settings, _frontEnd.Channels, _ports.SeriesOhms, mode, firstIndex, link.MaxPacket);
        Fault fault = mode == StreamMode.Injected ? Fault.None : _frontEnd.Configure(settings, mode, plan.Channels);
        if (fault != Fault.None)
        {
            BecomeIdle();
            return fault;
        }

        _stream = new SampleStream(Plan = plan, _ports.Capture as IRunCapture, _queue, _board, _pause);
        _queue.Open(link, _stream.PacketBytes);
        _time.Begin(firstIndex);
        _sampler.Begin(firstIndex);
        _recovery.Forgive();
        _inDoubt = false;
        if (mode != StreamMode.Injected)
            _frontEnd.Start();
        Enter(DeviceState.Streaming);
        return Fault.None;
    }

    /// <summary>Begins the end, if a stream is running.</summary>
    public void Stop(StopReason reason)
    {
        if (!IsRunning)
            return;

        if (State == DeviceState.Recovering)
            _frontEnd.Distrust();
        _reason = reason;
        _lastFrames = IsReading ? _sampler.Backlog : 0;
        _isFlushed = false;
        Enter(DeviceState.Stopping);
    }

    public void Sleep()
    {
        _frontEnd.PowerDown();
        Enter(DeviceState.Asleep);
    }

    public void OnLinkLost(Link link)
    {
        if (link != _queue.Link)
            return;
        _queue.Release();
        Stop(StopReason.Requested);
    }

    public void OnMtuChanged(Link link)
    {
        if (link != _queue.Link || link.MaxPacket >= _stream.PacketBytes)
            return;
        _queue.Close();
        Stop(StopReason.MtuTooSmall);
    }

    public void SetCleaning(bool on) => _stream.SetCleaning(on);

    public void Inject(int missedFrames, byte[] source, int offset, int frames) =>
        _stream.Accept(missedFrames, source, offset, frames);

    public void Mark(int code, int index)
    {
        MarkerPacket.Write(_queue.Scratch, code, index);
        _queue.Post(MarkerPacket.Length);
    }

    /// <summary>One pass of whatever the stream is doing: at most one block, or one stage of a recovery or an end.</summary>
    /// <returns>False if there was nothing to do.</returns>
    public bool Step()
    {
        if (_time.WantsStart)
            _time.NoteStart();
        int gathered = _stream.Step(_runs, _frame);
        return gathered > 0 || Attend(gathered);
    }

    /// <summary>A few times a second a running stream looks at the electrodes, and at how far behind it is.</summary>
    public void Look()
    {
        if (!IsReading)
            return;

        int room = _stream.Look(_frontEnd.OpenElectrodes(_frame), _sampler.Backlog);
        if (_ports.Capture is PolledRing ring)
        {
            _inDoubt |= ring.InDoubt;
            ring.Limit(room);
        }
    }

    /// <summary>Fills in a status.</summary>
    public void Describe(int[] status, Battery battery)
    {
        int flags = _stream.StatusFlags | (battery.IsLow ? StatusPacket.BatteryLowFlag : 0)
            | (_time.HasAnchor ? StatusPacket.AnchorFlag : 0) | (_inDoubt ? StatusPacket.CountInDoubtFlag : 0);
        StatusPacket.WriteState(status, State, _health.LastFault, _stream.Learning, flags, battery.Percent, battery.Millivolts);
        _stream.DescribeHealth(status, _time.LoadPermille(IsReading ? _stream.NextIndex : _time.AnchorIndex), _health.FaultCount);
        _pause?.Invoke();
        StatusPacket.WriteProgress(status, _stream.LostFrames, _queue.LostFrames, _time.AnchorIndex, _time.AnchorTime);
    }

    private void Enter(DeviceState state)
    {
        State = state;
        IsReading = state == DeviceState.Streaming && Plan.Mode != StreamMode.Injected;
        _runs = IsReading && !_sampler.IsDown ? _stream.Runs : null;
    }

    private void BecomeIdle()
    {
        _frontEnd.Rest();
        Enter(_frontEnd.Works ? DeviceState.Idle : DeviceState.Faulted);
    }

    /// <summary>A pass that moved no frames on.</summary>
    private bool Attend(int gathered)
    {
        if (!IsReading)
            return State == DeviceState.Recovering ? Recover() : State == DeviceState.Stopping && End();

        int read = gathered == 0 ? _sampler.NoteIdle(_stream) : _sampler.ReadFrame(_stream);
        if (read < 0)
            _recovery.Begin(forgiven: _sampler.HadRecovered);
        if (read != 0)
            Enter(read < 0 ? DeviceState.Recovering : DeviceState.Streaming);
        return read != 0;
    }

    private bool Recover()
    {
        if (_recovery.HasFailed)
            Stop(StopReason.Fault);
        else if (_recovery.Step())
            Enter(DeviceState.Streaming);
        else
            return false;

        _time.Restart(_stream.NextIndex);
        return true;
    }

    private bool End()
    {
        // What capture had when the stream was stopped still belongs to it.
        if (_lastFrames != 0)
        {
            _lastFrames = _sampler.ReadFrame(_stream) > 0 ? _lastFrames - 1 : 0;
            return true;
        }

        if (!_isFlushed)
        {
            _frontEnd.Rest();
            _endIndex = _stream.NextIndex;
            _isFlushed = true;
            _stream.Flush();
            return true;
        }

        // The samples go first, and so does the reply to the stop command.
        if (_queue.Count != 0 || (_board.Pending & Jobs.Command) != 0)
            return false;
        Finish();
        return true;
    }

    private void Finish()
    {
        Fault fault = _reason == StopReason.Fault ? _health.LastFault : Fault.None;
        StoppedPacket.Write(_queue.Scratch, _reason, fault, _endIndex, _stream.LostFrames, _queue.LostFrames);
        _queue.Link?.PostStopped(_queue.Scratch);
        _queue.Release();
        BecomeIdle();
    }
}
