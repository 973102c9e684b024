using Headband.Dsp;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>Takes each full block from the intake, through the cleaner or past it, into packets.</summary>
/// <remarks>
/// The cleaner gives a block as soon as its first frame is due. But receivers take a packet to be complete when its last frame is
/// the delay old, and set their clocks by that. So a block waits for the next one or two.
/// </remarks>
internal sealed class BlockPath(
    JobBoard board, Intake intake, Pipeline cleaner, Packetizer packets, SendQueue queue, LoadShedder shedder, Pause? pause)
{
    /// <summary>How often the loop looks up from the frames: every 240 ms.</summary>
    public const int LookBlocks = 10;

    public readonly Pipeline Cleaner = cleaner;

    private const int RingMask = 3;

    private readonly Block[] _blocks = [new(), new(), new(), new()];
    private readonly int[] _indices = new int[RingMask + 1];
    private ImpedanceMeter? _impedance;
    private int _heldBlocks;
    private int _made;
    private int _sent;
    private int _untilLook;

    /// <summary>The cleaner must have been configured. A delay of zero bypasses it.</summary>
    public void Begin(Link link, int delayFrames, ImpedanceMeter? impedance)
    {
        _heldBlocks = delayFrames == 0 ? 0 : (delayFrames - Cleaner.LagFrames + Block.Frames - 1) / Block.Frames;
        _impedance = impedance;
        _made = _sent = 0;
        _untilLook = 1;
        packets.Begin(link);
        shedder.Begin();
    }

    public void Run()
    {
        Intake frames = intake;
        int index = frames.BlockIndex, lost = frames.Lost, made = _made++;
        Block block = _blocks[made & RingMask];
        if (_heldBlocks == 0)
        {
            Bypass(block, index);
        }
        else
        {
            Cleaner.Run(lost, block);
            if ((block.Traits & FrameTraits.BlinkFound) != 0)
                SendBlink(index + Block.Frames - 1);
            index -= Cleaner.LagFrames;
        }

        // In a gap, or at the end, no next block may come.
        _indices[made & RingMask] = index;
        for (int held = lost == 0 ? _heldBlocks : 0, next; made - (next = _sent) >= held; _sent = next + 1)
        {
            if ((block = _blocks[next & RingMask]).Lost != Block.AllLost)
                packets.Send(block, _indices[next & RingMask]);
        }

        frames.NextBlock();
        if (--_untilLook == 0)
        {
            _untilLook = LookBlocks;
            board.Pending |= Jobs.Look;
            pause?.Invoke();
            shedder.Look();
        }
    }

    private void Bypass(Block block, int index)
    {
        block.RawOffset = Cleaner.InputOffset;
        block.Lost = intake.Lost;
        block.Traits = FrameTraits.None;
        block.Railed = 0;
        for (int frame = 0; _impedance is not null && frame < Block.Frames; frame++)
        {
            pause?.Invoke();
            if ((block.Lost >> frame & 1) != 0)
                _impedance.Restart();
            else if (_impedance.Add(Cleaner.Line.Bytes, block.RawOffset + (frame * Cleaner.Line.FrameBytes)))
                _impedance.Send(queue, index + frame);
        }
    }

    private void SendBlink(int newestIndex)
    {
        BlinkEvent blink = Cleaner.Blink;
        int start = newestIndex - blink.StartAge, peak = newestIndex - blink.PeakAge, end = newestIndex - blink.EndAge;
        BlinkPacket.Write(queue.Scratch, start, peak, end, blink.AmplitudeCodes);
        queue.Post(queue.Scratch, BlinkPacket.Length);
    }
}
