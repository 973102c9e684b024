using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>Judges what capture brings besides runs of ordinary frames: a gap, a bad frame, or silence.</summary>
internal sealed class Sampler(Ports ports, byte[] frame, FrontEnd frontEnd, Timekeeper time, SendQueue queue, JobBoard board)
{
    // A tenth of a second of them is no glitch.
    private const int MaxBadFrames = 25;

    private readonly IRunCapture? _runs = ports.Capture as IRunCapture;
    private int _badFrames;
    private int _afterBadFrame;
    private int _afterOutage;

    // Why the converter went down, the frame that was last seen before, and when.
    private Fault _downCause;
    private int _downIndex;
    private long _downSince;

    /// <summary>The converter has failed, and no frame has come since. The first will show how long it was down.</summary>
    public bool IsDown => _downCause != Fault.None;

    /// <summary>The converter had given a second of frames since it was last down.</summary>
    public bool HadRecovered { get; private set; }

    /// <summary>How many frames wait in capture, as far as it can tell.</summary>
    public int Backlog => _runs is null ? 0 : _runs.Backlog;

    public void Begin(int firstIndex)
    {
        _badFrames = 0;
        _downCause = Fault.None;
        _afterOutage = firstIndex;
    }

    /// <summary>Reads one frame into the stream, whatever it is like.</summary>
    /// <returns>1 for a frame, 0 for none, and -1 if the converter has failed.</returns>
    public int ReadFrame(SampleStream stream)
    {
        int passed = ports.Capture.Read(frame);
        if (passed == 0)
            return NoteIdle(stream);
        if ((frame[Ads1299.StatusOffset] & Ads1299.HeaderMask) != Ads1299.Header)
            return RejectFrame(stream, passed);

        stream.Accept(IsDown ? EndOutage(stream.NextIndex) : passed - 1, frame, Ads1299.SamplesOffset, frames: 1);
        return 1;
    }

    /// <summary>Capture had too little to take. The result is as above.</summary>
    public int NoteIdle(SampleStream stream)
    {
        int backlog = Backlog;
        if (time.NoteIdle(stream.NextIndex + backlog))
            return 0;
        if (backlog != 0)
            return ReadFrame(stream);

        // A processor that is too slow to fetch the frames must not blame the converter, and must still answer.
        if (ports.Capture is PolledRing { IsConverting: true })
        {
            time.NoteStarved();
            board.Pending |= Jobs.Look;
            return 0;
        }

        Fault fault = frontEnd.Check();
        return Fail(stream.NextIndex, fault == Fault.None ? frontEnd.Blame(Fault.DataReadySilent) : fault);
    }

    private int RejectFrame(SampleStream stream, int passed)
    {
        int index = stream.NextIndex;
        _badFrames = index == _afterBadFrame ? _badFrames + 1 : 1;
        _afterBadFrame = index;
        Fault fault = frontEnd.Check();
        if (fault == Fault.None && _badFrames >= MaxBadFrames)
            fault = frontEnd.Blame(Fault.BadFrames);
        if (fault != Fault.None)
            return Fail(index, fault);

        if (!IsDown)
        {
            _afterBadFrame += passed;
            stream.Accept(passed, frame, 0, frames: 0);
        }

        return 1;
    }

    private int Fail(int index, Fault fault)
    {
        if (!IsDown)
        {
            _downCause = fault;
            _downIndex = time.AnchorIndex;
            _downSince = time.AnchorTime;
        }

        HadRecovered = index - _afterOutage > Ads1299.RateHz;
        _afterOutage = index;
        _badFrames = 0;
        time.Restart(index);
        return -1;
    }

    /// <summary>Nothing counts conversions while the chip is down, so the gap is sized from the clock, and announced.</summary>
    private int EndOutage(int index)
    {
        long elapsed = ports.Clock.Microseconds() - _downSince;
        int missed = _downIndex + (int)((elapsed + Timekeeper.FrameMicroseconds / 2) / Timekeeper.FrameMicroseconds) - index;
        if (missed < 1)
            missed = 1;

        InterruptedPacket.Write(queue.Scratch, _downCause, index, missed);
        queue.Post(InterruptedPacket.Length);
        _downCause = Fault.None;
        _afterOutage = index + missed;
        return missed;
    }
}
