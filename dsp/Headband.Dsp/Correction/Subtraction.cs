using System;
using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Takes the eyes from a block: x[c] -= (pattern[c] * amount + 2048) >> 12. Both factors are 16-bit, so the product fits. From
/// one step's level to the next the amount follows a parabola, bent as the waveform is. A sample that would pass a rail makes its
/// channel's entry zero, so the equation always holds and a receiver can undo it.
/// </summary>
internal sealed class Subtraction(DelayLine line, Pause? pause)
{
    public const int Shift = 12;

    private const int Channels = CleanerOptions.MaxChannels;
    private const int Half = 1 << (Shift - 1);
    private const int MaxLevel = 30_000;
    private const int N = Block.Frames;

    /// <summary>The level at which the last block ended.</summary>
    public int Level;

    // Zero for channels that the chip does not have.
    private readonly int[] _pattern = new int[Channels];
    private readonly byte[] _frame = new byte[DelayLine.MaxFrameBytes + Block.AmountBytes];
    private bool _metRail;
    private bool _patternIsNew;
    private int _bend;

    public void Use(int[] patternQ12)
    {
        pause?.Invoke();
        int[] pattern = _pattern;
        for (int c = 0, scale = line.Scale; c < Channels; c++)
            pattern[c] = Clamp(patternQ12[c] * CodesPerLevel / scale, short.MaxValue);
        _patternIsNew = true;
    }

    /// <summary>Takes nothing more from these channels until the next <see cref="Use"/>.</summary>
    public void Exclude(int channels)
    {
        for (int c = 0; channels >> c != 0; c++)
        {
            if ((channels >> c & 1) != 0 && _pattern[c] != 0)
            {
                _pattern[c] = 0;
                _patternIsNew = true;
            }
        }
    }

    /// <summary>Moves on to a level without changing the block.</summary>
    public void Pass(int level, int bend)
    {
        Level = Clamp(level, MaxLevel);
        _bend = bend;
    }

    /// <summary>Corrects a block, whose last frame lies at the given level.</summary>
    public void Apply(Block block, int level, int bend)
    {
        int from = Level, curve = (_bend + bend) / 2;
        Pass(level, bend);
        int slope = (2 * N * (Level - from)) - (N * curve);
        do
            Correct(block, from, slope, curve);
        while (_metRail);

        Array.Copy(_pattern, 0, block.Pattern, 0, Channels);
        block.Traits |= _patternIsNew ? FrameTraits.Corrected | FrameTraits.NewPattern : FrameTraits.Corrected;
        _patternIsNew = false;
    }

    /// <summary>
    /// This is the dearest loop in the firmware, so it is unrolled on a copy of the frame at a fixed place, which saves a third,
    /// and a sample's top byte is touched only on a carry.
    /// </summary>
    private void Correct(Block block, int from, int slope, int curve)
    {
        byte[] b = _frame, raw = line.Bytes, cleaned = block.Cleaned;
        int[] p = _pattern;
        int p0 = p[0], p1 = p[1], p2 = p[2], p3 = p[3], p4 = p[4], p5 = p[5], p6 = p[6], p7 = p[7];
        int frameBytes = line.FrameBytes, rawAt = block.RawOffset, at = 0, x;
        _metRail = false;
        for (int frame = 1; frame <= N; frame++, rawAt += frameBytes, at += frameBytes + Block.AmountBytes)
        {
            if ((frame & 1) != 0)
                pause?.Invoke();
            int amount = from + (frame * (slope + (frame * curve)) / (2 * N * N));
            Array.Copy(raw, rawAt, b, 0, frameBytes);

            b[2] = (byte)(x = (b[1] << 8 | b[2]) - (((p0 * amount) + Half) >> Shift));
            b[1] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(0, x >> 16);
            b[5] = (byte)(x = (b[4] << 8 | b[5]) - (((p1 * amount) + Half) >> Shift));
            b[4] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(1, x >> 16);
            b[8] = (byte)(x = (b[7] << 8 | b[8]) - (((p2 * amount) + Half) >> Shift));
            b[7] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(2, x >> 16);
            b[11] = (byte)(x = (b[10] << 8 | b[11]) - (((p3 * amount) + Half) >> Shift));
            b[10] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(3, x >> 16);
            b[14] = (byte)(x = (b[13] << 8 | b[14]) - (((p4 * amount) + Half) >> Shift));
            b[13] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(4, x >> 16);
            b[17] = (byte)(x = (b[16] << 8 | b[17]) - (((p5 * amount) + Half) >> Shift));
            b[16] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(5, x >> 16);
            b[20] = (byte)(x = (b[19] << 8 | b[20]) - (((p6 * amount) + Half) >> Shift));
            b[19] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(6, x >> 16);
            b[23] = (byte)(x = (b[22] << 8 | b[23]) - (((p7 * amount) + Half) >> Shift));
            b[22] = (byte)(x >> 8);
            if (x >> 16 != 0) Carry(7, x >> 16);

            b[frameBytes] = (byte)amount;
            b[frameBytes + 1] = (byte)(amount >> 8);
            Array.Copy(b, 0, cleaned, at, frameBytes + Block.AmountBytes);
        }
    }

    private void Carry(int channel, int carry)
    {
        int top = (sbyte)_frame[3 * channel] + carry;
        _frame[3 * channel] = (byte)top;
        if (top is < sbyte.MinValue or > sbyte.MaxValue)
        {
            Exclude(1 << channel);
            _metRail = true;
        }
    }
}
