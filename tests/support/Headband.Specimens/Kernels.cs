using System;

namespace Headband.Specimens;

/// <summary>Kernels whose cost was measured on nanoCLR. A change to one needs a new measurement.</summary>
public static class Kernels
{
    private const int Channels = 8;

    public static int RingAndMovingSum(byte[] frame, byte[] ring, int[] history, int slot, int sum)
    {
        Array.Copy(frame, 0, ring, slot * 24, 24);
        int left = (frame[0] << 24 | frame[1] << 16 | frame[2] << 8) >> 8;
        int right = (frame[3] << 24 | frame[4] << 16 | frame[5] << 8) >> 8;
        int mean = (left + right) >> 1;
        sum += mean - history[slot];
        history[slot] = mean;
        slot = (slot + 1) & 7;
        return sum + slot;
    }

    public static void Accumulate(byte[] frame, int[] sums)
    {
        for (int c = 0, at = 0; c < Channels; c++, at += 3)
            sums[c] += (frame[at] << 24 | frame[at + 1] << 16 | frame[at + 2] << 8) >> 8;
    }

    public static void Correct(byte[] frame, int[] pattern, int amount)
    {
        for (int c = 0, at = 0; c < Channels; c++, at += 3)
        {
            int value = (frame[at] << 24 | frame[at + 1] << 16 | frame[at + 2] << 8) >> 8;
            value -= (int)((long)pattern[c] * amount >> 14);
            if (value > 0x7FFFFF)
                value = 0x7FFFFF;
            else if (value < -0x800000)
                value = -0x800000;
            frame[at] = (byte)(value >> 16);
            frame[at + 1] = (byte)(value >> 8);
            frame[at + 2] = (byte)value;
        }
    }

    public static void Covariance(int[] sample, long[] sums)
    {
        for (int row = 0, at = 0; row < Channels; row++)
        {
            long x = sample[row];
            for (int column = row; column < Channels; column++)
                sums[at++] += x * sample[column];
        }
    }

    public static void Biquads(int[] frame, Biquad[] filters)
    {
        for (int c = 0; c < Channels; c++)
            frame[c] = filters[c].Filter(frame[c]);
    }

    public static void BiquadBlock(int[] block, long b0, long b1, long b2, long a1, long a2)
    {
        long s1 = 0, s2 = 0;
        for (int i = 0; i < block.Length; i++)
        {
            long x = block[i];
            long y = (b0 * x + s1) >> 30;
            s1 = b1 * x - a1 * y + s2;
            s2 = b2 * x - a2 * y;
            block[i] = (int)y;
        }
    }
}

public class Biquad
{
    public long B0, B1, B2, A1, A2, S1, S2;

    public int Filter(int x)
    {
        long y = (B0 * x + S1) >> 30;
        S1 = B1 * x - A1 * y + S2;
        S2 = B2 * x - A2 * y;
        return (int)y;
    }
}
