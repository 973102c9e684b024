using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>Reads the converter into the intake, and judges what else a read can bring: a gap, a bad frame, or silence.</summary>
internal sealed class Sampler(Ports ports, byte[] frame, Intake intake, SendQueue queue, FrontEnd frontEnd)
{
    public readonly Timekeeper Time = new(ports.Clock);
    public readonly Recovery Recovery = new(ports.Clock, frontEnd);

    /// <summary>Whether the converter is running, so that its frames set the pace of the loop.</summary>
    public bool IsRunning;

    // A tenth of a second of them is no glitch.
    private const int MaxBadFrames = 25;

    private readonly IRunCapture? _runs = ports.Capture as IRunCapture;
    private int _badFrames;
    private int _afterBadFrame;
    private int _afterOutage;

    // Why the converter went down, the frame that was last seen before, and when.
    private bool _isDown;
    private Fault _downCause;
    private int _downIndex;
    private long _downSince;

    public int LoadPermille => Time.LoadPermille(IsRunning ? intake.NextIndex : Time.AnchorIndex);

    public void Begin(bool fromConverter)
    {
        _badFrames = 0;
        _isDown = false;
        _afterOutage = intake.NextIndex;
        Time.Begin(intake.NextIndex);
        Recovery.Forgive();
        IsRunning = fromConverter;
    }

    /// <summary>The converter is running again after a fault. Its first frame will show how long it was down.</summary>
    public void Resume()
    {
        Time.Restart(intake.NextIndex);
        IsRunning = true;
    }

    /// <summary>Reads what capture has, as far as the block has room. Only while the intake has room and owes nothing.</summary>
    /// <returns>False if there was nothing to read.</returns>
    public bool Read()
    {
        if (Time.WantsStart)
            Time.NoteStart();

        int taken = _runs is null || _isDown ? -1 : intake.ReadRun(_runs);
        return taken > 0 || (taken == 0 ? !NoteIdle() : ReadFrame());
    }

    private bool ReadFrame()
    {
        int passed = ports.Capture.Read(frame);
        if (passed == 0)
            return !NoteIdle();

        if ((frame[Ads1299.StatusOffset] & Ads1299.HeaderMask) != Ads1299.Header)
            RejectFrame(passed);
        else
            intake.Accept(_isDown ? EndOutage() : passed - 1, frame, Ads1299.SamplesOffset, frames: 1);
        return true;
    }

    /// <returns>False if the converter has been silent for too long, and a recovery has begun.</returns>
    private bool NoteIdle()
    {
        if (Time.NoteIdle(intake.BlockIndex + intake.Filled))
            return true;

        Fault fault = frontEnd.Check();
        Fail(fault == Fault.None ? frontEnd.Blame(Fault.DataReadySilent) : fault);
        return false;
    }

    private void RejectFrame(int passed)
    {
        int index = intake.NextIndex;
        _badFrames = index == _afterBadFrame ? _badFrames + 1 : 1;
        _afterBadFrame = index;
        Fault fault = frontEnd.Check();
        if (fault == Fault.None && _badFrames >= MaxBadFrames)
            fault = frontEnd.Blame(Fault.BadFrames);

        if (fault != Fault.None)
        {
            Fail(fault);
        }
        else if (!_isDown)
        {
            _afterBadFrame += passed;
            intake.Accept(passed, frame, 0, frames: 0);
        }
    }

    private void Fail(Fault fault)
    {
        if (!_isDown)
        {
            _isDown = true;
            _downCause = fault;
            _downIndex = Time.AnchorIndex;
            _downSince = Time.AnchorTime;
        }

        if (intake.NextIndex - _afterOutage > Ads1299.RateHz)
            Recovery.Forgive();
        _afterOutage = intake.NextIndex;
        _badFrames = 0;
        Time.HasAnchor = IsRunning = false;
        Recovery.Begin();
        frontEnd.Health.State = DeviceState.Recovering;
    }

    /// <summary>Nothing counts conversions while the chip is down, so the gap is sized from the clock, and announced.</summary>
    private int EndOutage()
    {
        long elapsed = ports.Clock.Microseconds() - _downSince;
        int index = intake.NextIndex;
        int missed = _downIndex + (int)((elapsed + Timekeeper.FrameMicroseconds / 2) / Timekeeper.FrameMicroseconds) - index;
        if (missed < 1)
            missed = 1;

        _isDown = false;
        _afterOutage = index + missed;
        InterruptedPacket.Write(queue.Scratch, _downCause, index, missed);
        queue.Post(queue.Scratch, InterruptedPacket.Length);
        return missed;
    }
}
