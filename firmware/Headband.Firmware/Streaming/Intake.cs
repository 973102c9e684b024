using System;
using Headband.Dsp;
using Headband.Hal;

namespace Headband.Firmware;

/// <summary>
/// Numbers the frames and gathers them into blocks, in the cleaner's delay line. A frame that never came keeps its place, marked
/// as lost. Once a gap has pushed all real frames out of the cleaner the rest of it is only counted, so its length costs nothing.
/// </summary>
internal sealed class Intake(DelayLine line, int firstIndex, int delayFrames, Pause? pause)
{
    /// <summary>The index of the block's first frame.</summary>
    public int BlockIndex = firstIndex;

    /// <summary>A bit for each of its frames that was lost, and for each channel that is at a rail in the others.</summary>
    public int Lost;
    public int Railed;

    /// <summary>In this stream.</summary>
    public int LostFrames;

    /// <summary>A gap or frames have been accepted that are not in a block yet.</summary>
    public bool OwesFrames;

    /// <summary>Is shown each accepted frame as it joins a block, if the stream has a trigger.</summary>
    public TriggerPins? Pins;

    private readonly DelayLine _delayLine = line;
    private readonly int _channelMask = (1 << (line.FrameBytes / 3)) - 1;
    private readonly byte[] _line = line.Bytes;
    private readonly int _frameBytes = line.FrameBytes;
    private readonly int _flushFrames = Units.Max(delayFrames, Block.Frames);

    // The block's places that are taken.
    private int _filled;

    // The latest gap: where it ends, and how many more of its frames must go through the cleaner.
    private int _gapEnd = firstIndex;
    private int _toFlush;

    // What is owed: a gap, and then frames in hand.
    private int _gap;
    private int _inHand;
    private byte[]? _source;
    private int _sourceAt;

    public int NextIndex => BlockIndex + _filled + _gap + _inHand;

    /// <summary>Adds what is owed to the block at this offset, or else a run from capture.</summary>
    /// <returns>How full the block is. If nothing was added: 0 when capture is empty, -1 when it has no run to give.</returns>
    public int Gather(IRunSource? capture, byte[] frame, int offset)
    {
        int filled = _filled, frameBytes = _frameBytes;
        if (filled == Block.Frames)
        {
            BlockIndex += Block.Frames;
            _filled = Lost = Railed = filled = 0;
        }

        if (OwesFrames || capture is null)
            return OwesFrames ? Pay(offset) : -1;
        int taken = capture.ReadRun(frame, _line, offset + (filled * frameBytes), frameBytes, Block.Frames - filled);
        if (taken <= 0)
            return taken;

        Railed |= frame[0] & _channelMask;
        return _filled = filled + taken;
    }

    /// <summary>Takes a gap and then frames, which must stay in place while they are owed. Only while nothing else is.</summary>
    public void Accept(int missedFrames, byte[] source, int offset, int frames)
    {
        LostFrames += missedFrames;
        OweGap(missedFrames);
        _source = source;
        _sourceAt = offset;
        _inHand = frames;
        OwesFrames = (missedFrames | frames) != 0;
        pause?.Invoke();
    }

    /// <summary>
    /// Owes a gap that counts as no loss, and is long enough to push the last frames out. Only while nothing is owed.
    /// </summary>
    public void Flush()
    {
        OweGap(_flushFrames);
        OwesFrames = true;
    }

    /// <summary>A gap that is only counted leaves the block empty, and is work all the same.</summary>
    private int Pay(int offset)
    {
        if (_gap != 0)
            PayGap();

        for (; _gap == 0 && _inHand != 0 && _filled != Block.Frames; _inHand--, _sourceAt += _frameBytes)
        {
            Pins?.Keep(BlockIndex + _filled, _source!);
            int at = offset + (_filled++ * _frameBytes);
            Array.Copy(_source!, _sourceAt, _line, at, _frameBytes);
            Railed |= _delayLine.RailsAt(at);
        }

        OwesFrames = (_gap | _inHand) != 0;
        pause?.Invoke();
        return Units.Max(_filled, 1);
    }

    private void OweGap(int frames)
    {
        if (NextIndex != _gapEnd)
            _toFlush = _flushFrames;
        _gap = frames;
        _gapEnd = NextIndex;
    }

    private void PayGap()
    {
        int missed = Units.Min(Units.Min(_gap, _toFlush), Block.Frames - _filled);
        Lost |= ((1 << missed) - 1) << _filled;
        _filled += missed;
        _gap -= missed;
        _toFlush -= missed;
        if (_toFlush == 0 && _filled != Block.Frames)
        {
            BlockIndex += _gap;
            _gap = 0;
        }
    }
}
