using System;

namespace Headband.Dsp;

/// <summary>
/// Takes frames of 24-bit big-endian samples at 250 Hz and gives them back a fixed number of frames later, with blinks removed.
/// In a corrected frame, output[c] = input[c] - ((Pattern[c] * Amount + 2048) >> 12), and that never leaves the 24-bit range.
/// Every other frame is the input, bit for bit. Only construction and <see cref="Configure"/> allocate. The work is done in
/// blocks of six, so it falls in every sixth call.
/// </summary>
public sealed class BlinkCleaner
{
    /// <summary>A plain frame that has come out stays in <see cref="Output"/> for this many further calls.</summary>
    public const int HeldFrames = 8;

    /// <summary>Where a corrected frame lies in <see cref="Output"/>, until the next call.</summary>
    public const int CorrectedOffset = Slots * DelayLine.MaxFrameBytes;

    /// <summary>Successive plain frames lie in successive slots, from <see cref="OutputOffset"/>. Do not write to it.</summary>
    public readonly byte[] Output = new byte[CorrectedOffset + DelayLine.MaxFrameBytes];

    /// <summary>The offsets of plain frames wrap to zero here.</summary>
    public int OutputBytes;

    /// <summary>How much of the pattern was taken from a corrected frame: a signed 16-bit value.</summary>
    public int Amount;

    /// <summary>When false, blinks are still found and learned but no sample is changed. The delay stays.</summary>
    public bool Correcting = true;

    /// <summary>True if the last call did little, as five in every six do.</summary>
    public bool HasSpareTime;

    private const int Slots = 96;

    private readonly BlinkEvent _blink = new();

    // A delay that is no whole number of blocks keeps one block in use while the next is made.
    private readonly Block[] _blocks = [new(), new()];
    private readonly int[] _pattern = new int[CleanerOptions.MaxChannels];
    private Pipeline _pipeline = null!;
    private int _frameBytes;
    private int _delayFrames;
    private int _slot;
    private int _lost;
    private int _railed;
    private int _skipped;
    private int _outputOffset;
    private bool _patternIsNew;

    public BlinkCleaner(CleanerOptions options) => Configure(options);

    /// <summary>Where the latest output frame lies in <see cref="Output"/>.</summary>
    public int OutputOffset => _outputOffset;

    /// <summary>The scalp pattern of a corrected frame: a signed 16-bit value a channel.</summary>
    public int[] Pattern => _pattern;

    /// <summary>The latest blink. Its ages count from the call that returned <see cref="FrameTraits.BlinkFound"/>.</summary>
    public BlinkEvent Blink => _blink;

    public LearningState State => _pipeline.State;

    /// <summary>A bit for each channel at or near a rail. Such a channel is left out of cleaning until it returns.</summary>
    public int RailedChannels => _blocks[0].Railed | _blocks[1].Railed;

    /// <summary>A bit for each channel that does not move. It is left out likewise.</summary>
    public int FlatChannels => _pipeline.FlatChannels;

    /// <summary>Empties the delay line and forgets all that was learned.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public void Configure(CleanerOptions options)
    {
        _pipeline = new Pipeline(options, _blink);
        _frameBytes = _pipeline.Line.FrameBytes;
        _delayFrames = _skipped = options.DelayFrames;
        OutputBytes = Slots * _frameBytes;
        _slot = Slots - 1;
        Amount = _lost = _railed = _outputOffset = 0;
        Array.Clear(Output, 0, Output.Length);
        foreach (Block block in _blocks)
        {
            block.Lost = Block.AllLost;
            block.Railed = 0;
        }
    }

    /// <summary>Takes one frame and puts out the one from DelayFrames calls ago.</summary>
    public FrameTraits Process(byte[] frame, int offset)
    {
        _slot = (_slot + 1) % Slots;
        _skipped = 0;
        Array.Copy(frame, offset, Output, _slot * _frameBytes, _frameBytes);
        int inLine = _pipeline.InputOffset + (_slot % Block.Frames * _frameBytes);
        Array.Copy(frame, offset, _pipeline.Line.Bytes, inLine, _frameBytes);
        _railed |= _pipeline.Line.RailsAt(inLine);
        return RunIfFull() | PutOut();
    }

    /// <summary>
    /// Lets one frame's time pass without a sample. DelayFrames calls in a row flush the delay line, and further ones
    /// change nothing, so a longer gap needs no more than that.
    /// </summary>
    public FrameTraits Skip()
    {
        if (_skipped >= _delayFrames)
            return FrameTraits.Empty;
        _slot = (_slot + 1) % Slots;
        _skipped++;
        _lost |= 1 << (_slot % Block.Frames);
        return RunIfFull() | PutOut();
    }

    private FrameTraits RunIfFull()
    {
        if (HasSpareTime = _slot % Block.Frames != Block.Frames - 1)
            return FrameTraits.None;

        Block block = _blocks[_slot / Block.Frames % 2];
        _pipeline.Run(_lost, _railed, block);
        _lost = _railed = 0;
        return block.Traits & FrameTraits.BlinkFound;
    }

    private FrameTraits PutOut()
    {
        int slot = (_slot + Slots - _delayFrames) % Slots;
        int place = (slot + _pipeline.LagFrames) % Slots, frame = place % Block.Frames;
        Block block = _blocks[place / Block.Frames % 2];
        _outputOffset = slot * _frameBytes;
        if (frame == 0 && (block.Traits & FrameTraits.NewPattern) != 0)
        {
            Array.Copy(block.Pattern, 0, _pattern, 0, CleanerOptions.MaxChannels);
            _patternIsNew = true;
        }

        if ((block.Lost >> frame & 1) != 0)
            return FrameTraits.Empty;
        FrameTraits traits = block.Traits & (FrameTraits.Muscle | FrameTraits.Movement);
        if (!Correcting || (block.Traits & FrameTraits.Corrected) == 0)
            return traits;

        int at = frame * (_frameBytes + Block.AmountBytes);
        Array.Copy(block.Cleaned, at, Output, _outputOffset = CorrectedOffset, _frameBytes);
        Amount = (short)(block.Cleaned[at + _frameBytes] | block.Cleaned[at + _frameBytes + 1] << 8);
        traits |= _patternIsNew ? FrameTraits.Corrected | FrameTraits.NewPattern : FrameTraits.Corrected;
        _patternIsNew = false;
        return traits;
    }
}
