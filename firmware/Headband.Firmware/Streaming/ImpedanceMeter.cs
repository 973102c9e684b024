using System;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// Measures the probe's tone on every channel. The tone has a period of exactly 8 frames, so frames are summed into four bins
/// by phase, with the second half of each period subtracted, under a triangular window of 255 frames. The window has a double
/// zero at the tone's distance from DC, which removes offset and drift, and lets through under 0.2 % of mains.
/// </summary>
/// <remarks>A sum stays below 2^23 x 2^14, and a squared amplitude below 2^60.</remarks>
internal sealed class ImpedanceMeter(int channels, int gain, int seriesOhms)
{
    /// <summary>The last results.</summary>
    public readonly int[] Ohms = new int[Ads1299.MaxChannels];

    private const int Period = 8;
    private const int Bins = Period / 2;
    private const int WindowFrames = 256;

    // After the window, a frame for each channel's result, and then the rest of a whole number of periods.
    private const int CycleFrames = WindowFrames + 2 * Period;

    // The weights add up to 2^14, and a tone gives half its amplitude times that: 2^13 a code. Six bits of fraction are kept.
    private const int SumShift = 7;
    private const int AmplitudeOne = 1 << 6;
    private const int RootHalfQ16 = 46_341;

    // Z = pi A / (4 I H) for a square wave of I = 6 nA, where H = 0.92542 is the converter's gain at 31.25 Hz and a code
    // is 4.5 V / 2^23 at gain 1.
    private const int MilliohmsPerCode = 75_879;

    private const int PositiveRail = 0x7F;
    private const int NegativeRail = 0x80;

    private readonly long[] _sums = new long[Bins * Ads1299.MaxChannels];
    private int _position;
    private int _railed;

    /// <summary>Drops the window in progress, whose phase a gap has spoiled.</summary>
    public void Restart() => _position = 0;

    /// <returns>True when every channel has a new result.</returns>
    public bool Add(byte[] samples, int offset)
    {
        int position = _position;
        _position = (position + 1) % CycleFrames;
        if (position == 0)
        {
            Array.Clear(_sums, 0, _sums.Length);
            _railed = 0;
        }
        else if (position < WindowFrames)
        {
            Accumulate(samples, offset, position);
        }
        else if (position - WindowFrames < channels)
        {
            Ohms[position - WindowFrames] = Evaluate(position - WindowFrames);
        }

        return position == WindowFrames + channels;
    }

    /// <summary>Sends the results, from the frame in which <see cref="Add"/> said that they were ready.</summary>
    public void Send(SendQueue queue, int index)
    {
        ImpedancePacket.Write(queue.Scratch, index - channels - 1, Ohms, channels);
        queue.Post(queue.Scratch, ImpedancePacket.LengthFor(channels));
    }

    private void Accumulate(byte[] frame, int offset, int position)
    {
        int height = position < WindowFrames / 2 ? position : WindowFrames - position;
        long weight = (position & Bins) == 0 ? height : -height;
        long[] sums = _sums;
        int at = offset;
        for (int bin = position & (Bins - 1), end = Bins * channels; bin < end; bin += Bins, at += SamplesPacket.SampleBytes)
            sums[bin] += weight * ((frame[at] << 24 | frame[at + 1] << 16 | frame[at + 2] << 8) >> 8);

        // A channel at a rail shows no tone, and must not pass for a perfect contact. Each is watched for whole periods in turn.
        int watched = position / Period % channels;
        if (frame[offset + SamplesPacket.SampleBytes * watched] is PositiveRail or NegativeRail)
            _railed |= 1 << watched;
    }

    private int Evaluate(int channel)
    {
        if ((_railed >> channel & 1) != 0)
            return ImpedancePacket.Open;

        long[] sums = _sums;
        int at = Bins * channel;
        long inPhase = (sums[at] + ((sums[at + 1] - sums[at + 3]) * RootHalfQ16 >> 16)) >> SumShift;
        long quadrature = (sums[at + 2] + ((sums[at + 1] + sums[at + 3]) * RootHalfQ16 >> 16)) >> SumShift;
        int ohms = (int)(Magnitude(inPhase, quadrature) * MilliohmsPerCode / (1000 * AmplitudeOne * gain)) - seriesOhms;
        return ohms > 0 ? ohms : 0;
    }

    /// <summary>Two Newton steps from max + min / 2, which is at most 12 % high, leave an error of 0.002 %.</summary>
    private static long Magnitude(long x, long y)
    {
        x = x < 0 ? -x : x;
        y = y < 0 ? -y : y;
        long root = x > y ? x + y / 2 : y + x / 2;
        if (root == 0)
            return 0;

        long square = x * x + y * y;
        root = (root + square / root) / 2;
        return (root + square / root) / 2;
    }
}
