using System;
using Headband.Dsp;
using Headband.Hal;

namespace Headband.Firmware;

/// <summary>
/// Numbers the frames and gathers them into blocks, in the cleaner's delay line. A frame that never came keeps its place, marked
/// as lost. Once a gap has pushed all real frames out of the cleaner the rest of it is only counted, so its length costs nothing.
/// </summary>
internal sealed class Intake(Pipeline cleaner, byte[] frame, Pause? pause)
{
    /// <summary>The index of the block's first frame.</summary>
    public int BlockIndex;

    /// <summary>The block's places that are taken.</summary>
    public int Filled;

    /// <summary>A bit for each of those whose frame was lost.</summary>
    public int Lost;

    /// <summary>In this stream.</summary>
    public int LostFrames;

    /// <summary>A gap or frames have been accepted that are not in a block yet.</summary>
    public bool OwesFrames;

    private readonly byte[] _line = cleaner.Line.Bytes;
    private int _frameBytes;
    private int _flushFrames;

    // The latest gap: where it ends, and how many more of its frames must go through the cleaner.
    private int _gapEnd;
    private int _toFlush;

    // What is owed: a gap, and then frames in hand.
    private int _gap;
    private int _inHand;
    private byte[]? _source;
    private int _sourceAt;

    public int NextIndex => BlockIndex + Filled + _gap + _inHand;

    public int NewestIndex => NextIndex - 1;

    public void Begin(int firstIndex, int delayFrames)
    {
        _frameBytes = cleaner.Line.FrameBytes;
        _flushFrames = Units.Max(delayFrames, Block.Frames);
        BlockIndex = _gapEnd = firstIndex;
        Filled = Lost = LostFrames = _gap = _toFlush = _inHand = 0;
        OwesFrames = false;
    }

    /// <summary>The block has been dealt with.</summary>
    public void NextBlock()
    {
        BlockIndex += Block.Frames;
        Filled = Lost = 0;
    }

    /// <summary>Takes ordinary frames straight from capture, as far as the block has room. The result is capture's.</summary>
    public int ReadRun(IRunCapture capture)
    {
        int filled = Filled, frameBytes = _frameBytes;
        int taken = capture.ReadRun(frame, _line, cleaner.InputOffset + (filled * frameBytes), frameBytes, Block.Frames - filled);
        if (taken > 0)
            Filled = filled + taken;
        return taken;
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

    /// <summary>Puts what is owed into the block, as far as it has room.</summary>
    public void Pay()
    {
        if (_gap != 0)
            PayGap();

        if (_gap == 0 && _inHand != 0)
        {
            int frames = Units.Min(_inHand, Block.Frames - Filled);
            Array.Copy(_source!, _sourceAt, _line, cleaner.InputOffset + (Filled * _frameBytes), frames * _frameBytes);
            _sourceAt += frames * _frameBytes;
            Filled += frames;
            _inHand -= frames;
        }

        OwesFrames = (_gap | _inHand) != 0;
        pause?.Invoke();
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
        int missed = Units.Min(Units.Min(_gap, _toFlush), Block.Frames - Filled);
        Lost |= ((1 << missed) - 1) << Filled;
        Filled += missed;
        _gap -= missed;
        _toFlush -= missed;
        if (_toFlush == 0 && Filled != Block.Frames)
        {
            BlockIndex += _gap;
            _gap = 0;
        }
    }
}
