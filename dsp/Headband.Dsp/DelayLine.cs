using System;

namespace Headband.Dsp;

/// <summary>
/// The last 32 blocks as they came in, still packed. Step k brings frames 6k to 6k + 5. A block going out starts one frame later
/// than one coming in, so the ring is followed by a copy of its first frame, and no block is ever split.
/// </summary>
internal sealed class DelayLine(int channels, int gain, Pause? pause)
{
    public const int Steps = 32;
    public const int MaxFrameBytes = 3 * CleanerOptions.MaxChannels;

    /// <summary>100 ms: whole cycles of either mains, and of every harmonic.</summary>
    public const int MainsFrames = 25;

    private const int Mask = Steps - 1;
    private const int Frames = Steps * Block.Frames;
    private const int Top = (1 << 23) - 1;

    /// <summary>With room at the end for kernels that read eight channels whatever their number.</summary>
    public readonly byte[] Bytes = new byte[(Frames + 2) * MaxFrameBytes];

    public readonly int FrameBytes = 3 * channels;

    /// <summary>Codes at gain 24 in one of these.</summary>
    public readonly int Scale = Units.ReferenceGain / gain;

    /// <summary>The last step that cannot be used. Those after it are complete, or have been mended.</summary>
    public int BrokenStep = -1;

    // By step: a bit for each frame that came, and from bit 8 one for each channel that was at a rail.
    private readonly int[] _notes = new int[Steps];

    public static int Sample(byte[] bytes, int at) => (sbyte)bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];

    /// <summary>A bit for each channel that is within 2^16 codes of a rail in the frame at this offset.</summary>
    public int RailsAt(int offset)
    {
        int railed = 0;
        for (int at = 0; at < FrameBytes; at += 3)
            railed |= Bytes[offset + at] is 0x7F or 0x80 ? 1 << (at / 3) : 0;
        return railed;
    }

    /// <summary>Where a frame lies, given as so many frames after a step's first, or before it.</summary>
    public int OffsetOf(int step, int frames) => (((step & Mask) * Block.Frames) + frames + Frames) % Frames * FrameBytes;

    /// <summary>
    /// Takes note of a block that has been written at its offset, and describes the one that ends at an earlier step.
    /// </summary>
    /// <returns>The offset for the next block.</returns>
    public int Exchange(int step, int lost, int railed, int outputStep, Block output)
    {
        int[] notes = _notes;
        notes[step & Mask] = (lost ^ Block.AllLost) | railed << 8;
        if (lost != 0)
            Mend(step, lost);
        if ((step & Mask) == 0)
            Array.Copy(Bytes, 0, Bytes, Frames * FrameBytes, FrameBytes);

        int before = (outputStep - 1) & Mask, older = notes[before], newer = notes[outputStep & Mask];
        output.RawOffset = ((before * Block.Frames) + 1) * FrameBytes;
        output.Lost = ~(older | newer << Block.Frames) >> 1 & Block.AllLost;
        output.Railed = (older | newer) >> 8;
        return ((step + 1) & Mask) * Block.Frames * FrameBytes;
    }

    /// <summary>Lost frames are filled in for the filters' sake, and never put out. A whole block of them is a break.</summary>
    private void Mend(int step, int lost)
    {
        if (lost == Block.AllLost || (step - BrokenStep - 1) * Block.Frames <= MainsFrames)
            BrokenStep = step;
        for (int frame = 0; lost >> frame != 0 && BrokenStep != step; frame++)
        {
            if ((lost >> frame & 1) != 0)
                Predict(step, frame);
        }
    }

    /// <summary>x[n] = x[n-1] + x[n-25] - x[n-26] continues offset, drift and mains.</summary>
    private void Predict(int step, int frame)
    {
        byte[] bytes = Bytes;
        int at = OffsetOf(step, frame), last = OffsetOf(step, frame - 1);
        int earlier = OffsetOf(step, frame - MainsFrames), beforeEarlier = OffsetOf(step, frame - MainsFrames - 1);
        for (int i = 0; i < FrameBytes; i += 3)
        {
            pause?.Invoke();
            int value = Units.Clamp(Sample(bytes, last + i) + Sample(bytes, earlier + i) - Sample(bytes, beforeEarlier + i), Top);
            bytes[at + i] = (byte)(value >> 16);
            bytes[at + i + 1] = (byte)(value >> 8);
            bytes[at + i + 2] = (byte)value;
        }
    }
}
