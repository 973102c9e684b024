namespace Headband.Dsp;

/// <summary>Six frames as they leave the cleaner.</summary>
internal sealed class Block
{
    public const int Frames = 6;
    public const int AllLost = (1 << Frames) - 1;
    public const int AmountBytes = 2;

    /// <summary>If corrected: each cleaned frame, followed by its amount as a little-endian 16-bit value.</summary>
    public readonly byte[] Cleaned = new byte[Frames * (DelayLine.MaxFrameBytes + AmountBytes)];

    /// <summary>If corrected: cleaned[c] = raw[c] - ((Pattern[c] * amount + 2048) >> 12).</summary>
    public readonly int[] Pattern = new int[CleanerOptions.MaxChannels];

    /// <summary>That of its first frame, for a caller who numbers them.</summary>
    public int Index;

    /// <summary>Where the raw frames lie, one after another, in the delay line.</summary>
    public int RawOffset;

    /// <summary>A bit for each frame that never came, the first lowest.</summary>
    public int Lost;

    /// <summary>What holds for all six frames; never <see cref="FrameTraits.Empty"/>.</summary>
    public FrameTraits Traits;

    /// <summary>A bit for each channel that is at a rail in some of these frames, or in the few next to them.</summary>
    public int Railed;
}
