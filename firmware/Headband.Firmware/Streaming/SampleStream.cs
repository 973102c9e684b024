using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>One stream's samples, from capture to the link. It stays for the status until the next stream starts.</summary>
/// <remarks>
/// The cleaner gives a block as soon as its first frame is due. But receivers take a packet to be complete when its last frame is
/// the delay old, and set their clocks by that. So a block waits for the next one or two.
/// </remarks>
internal sealed class SampleStream
{
    /// <summary>How often the loop looks up from the frames: every 240 ms.</summary>
    public const int LookBlocks = 10;

    private const int RingMask = 3;

    private readonly JobBoard _board;
    private readonly SendQueue _queue;
    private readonly BlinkEvent _blink = new();
    private readonly Pipeline _cleaner;
    private readonly Intake _intake;
    private readonly Packetizer _packets;
    private readonly ImpedanceMeter? _impedance;
    private readonly LoadShedder _shedder = new();
    private readonly Block[] _blocks = [new(), new(), new(), new()];

    // Zero in the modes that bypass the cleaner.
    private readonly int _heldBlocks;
    private int _made;
    private int _sent;

    // A bit for each electrode that is open, the reference included.
    private int _open;

    public SampleStream(StreamPlan plan, IRunCapture? capture, SendQueue queue, JobBoard board, Pause? pause)
    {
        _board = board;
        _queue = queue;
        _cleaner = new Pipeline(plan.Cleaner, _blink, pause);
        _intake = new Intake(_cleaner.Line, plan.FirstIndex, plan.DelayFrames, pause);
        TriggerPins? pins = _intake.Pins = plan.Trigger ? new TriggerPins(_intake, capture) : null;
        Runs = pins is null || capture is null ? capture : pins;
        _packets = new Packetizer(_cleaner.Line, plan.MaxPacket, queue, pins, pause);
        _heldBlocks = plan.DelayFrames == 0 ? 0 : (plan.DelayFrames - _cleaner.LagFrames + Block.Frames - 1) / Block.Frames;
        if (plan.Mode == StreamMode.Impedance)
            _impedance = new ImpedanceMeter(plan, queue, pause);
    }

    /// <summary>What to give <see cref="Step"/> while the converter is sound.</summary>
    public IRunSource? Runs { get; }

    public int PacketBytes => _packets.PacketBytes;

    /// <summary>That of the frame to come.</summary>
    public int NextIndex => _intake.NextIndex;

    public int LostFrames => _intake.LostFrames;

    public bool OwesFrames => _intake.OwesFrames;

    public Learning Learning => (Learning)_cleaner.State;

    public int StatusFlags => (_open >= Ads1299.ReferenceElectrode ? StatusPacket.ReferenceOffFlag : 0)
        | (_cleaner.IsResting ? StatusPacket.LearningPausedFlag | StatusPacket.CleaningPausedFlag
            : _cleaner.IsCorrecting ? StatusPacket.CleaningFlag : 0);

    /// <summary>The way of a block: from capture, through the cleaner, into a packet and onto the link.</summary>
    /// <param name="capture">Where to read runs of frames from. If null, only frames that have been accepted move on.</param>
    /// <param name="frame">Gets the last status word.</param>
    /// <returns>As from <see cref="Intake.Gather"/>.</returns>
    public int Step(IRunSource? capture, byte[] frame)
    {
        Intake intake = _intake;
        Pipeline cleaner = _cleaner;
        int gathered = intake.Gather(capture, frame, cleaner.InputOffset);
        if (gathered != Block.Frames)
            return gathered;

        int index = intake.BlockIndex, lost = intake.Lost, made = _made++, held = _heldBlocks;
        Block block = _blocks[made & RingMask];
        if (held == 0)
        {
            block.Lost = lost;
            _impedance?.Add(index, cleaner.Line.Bytes, lost);
        }
        else
        {
            cleaner.Run(lost, intake.Railed, block);
            if ((block.Traits & FrameTraits.BlinkFound) != 0)
                SendBlink(index + Block.Frames - 1);
            index -= cleaner.LagFrames;
        }

        // In a gap, or at the end, no next block may come.
        block.Index = index;
        for (int last = lost == 0 ? made - held : made, next; (next = _sent) - last <= 0; _sent = next + 1)
            _packets.Send(_blocks[next & RingMask]);
        if (made % LookBlocks == 0)
            _board.Pending |= Jobs.Look;
        return gathered;
    }

    /// <inheritdoc cref="Intake.Accept"/>
    public void Accept(int missedFrames, byte[] source, int offset, int frames) =>
        _intake.Accept(missedFrames, source, offset, frames);

    /// <inheritdoc cref="Intake.Flush"/>
    public void Flush() => _intake.Flush();

    public void SetCleaning(bool on) => _cleaner.SetCorrecting(on && _heldBlocks != 0);

    /// <summary>
    /// An open electrode shows ahead of the packets by the cleaner's delay, so it stays flagged in them for one more look, which
    /// is longer than any delay.
    /// </summary>
    /// <returns>How many frames capture should keep at most.</returns>
    public int Look(int openElectrodes, int backlog)
    {
        _packets.FlagOpen(_open | (_open = openElectrodes));
        _cleaner.SetResting(_heldBlocks != 0 && _shedder.MustRest(backlog));
        return _shedder.Room;
    }

    public void DescribeHealth(int[] status, int loadPermille, int faults) => StatusPacket.WriteHealth(
        status, loadPermille, _open & (Ads1299.ReferenceElectrode - 1), _cleaner.RailedChannels, _cleaner.FlatChannels,
        _queue.Percent, faults);

    private void SendBlink(int newestIndex)
    {
        int start = newestIndex - _blink.StartAge, peak = newestIndex - _blink.PeakAge, end = newestIndex - _blink.EndAge;
        BlinkPacket.Write(_queue.Scratch, start, peak, end, _blink.AmplitudeCodes);
        _queue.Post(BlinkPacket.Length);
    }
}
