using System;
using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// Measures the probe's tone on every channel. The tone has a period of exactly 8 frames, so frames are summed into four bins
/// by phase, with the second half of each period subtracted, under a triangular window of 255 frames. The window has a double
/// zero at the tone's distance from DC, which removes offset and drift, and lets through under 0.2 % of mains.
/// </summary>
/// <remarks>A sum stays below 2^23 x 2^14, and a squared amplitude below 2^60.</remarks>
internal sealed class ImpedanceMeter(StreamPlan plan, SendQueue queue, Pause? pause)
{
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

    private const int Rail = 0x7F0000;

    // A first loss starts the window again. After that a few lost frames are made up, which is a little less exact.
    private const int Mains = DelayLine.MainsFrames;
    private const int HistoryMask = 63;

    private readonly long[] _sums = new long[Bins * Ads1299.MaxChannels];
    private readonly int[] _history = new int[(HistoryMask + 1) * Ads1299.MaxChannels];
    private readonly int[] _ohms = new int[Ads1299.MaxChannels];
    private int _nextIndex;
    private int _unbroken;
    private bool _isLossy;
    private int _position;
    private int _railed;

    /// <summary>Takes a block, and sends the results when every channel has a new one.</summary>
    public void Add(int index, byte[] block, int lost)
    {
        if (index != _nextIndex || lost == Block.AllLost || (lost != 0 && (_unbroken < Period + Mains || !_isLossy)))
            _position = _unbroken = 0;
        _isLossy |= lost != 0;
        _nextIndex = index + Block.Frames;
        if (lost != 0 && _unbroken == 0)
            return;

        for (int frame = 0; frame < Block.Frames; frame++)
        {
            pause?.Invoke();
            Store(index + frame, (lost >> frame & 1) == 0 ? block : null, frame * SamplesPacket.SampleBytes * plan.Channels);
            pause?.Invoke();
            Advance(index + frame);
        }

        _unbroken = Units.Min(_unbroken + Block.Frames, Period + Mains);
    }

    private static int Row(int index) => (index & HistoryMask) * Ads1299.MaxChannels;

    /// <summary>x[n] = x[n-8] + x[n-25] - x[n-33] carries on the tone, the mains, an offset and a drift.</summary>
    private void Store(int index, byte[]? samples, int at)
    {
        int[] x = _history;
        for (int row = Row(index), c = 0, channels = plan.Channels; c < channels; c++, at += SamplesPacket.SampleBytes)
        {
            x[row + c] = samples is not null
                ? (sbyte)samples[at] << 16 | samples[at + 1] << 8 | samples[at + 2]
                : Units.Clamp(x[Row(index - Period) + c] + x[Row(index - Mains) + c] - x[Row(index - Period - Mains) + c], Rail);
        }
    }

    private void Advance(int index)
    {
        int position = _position, channels = plan.Channels;
        _position = (position + 1) % CycleFrames;
        if (position == 0)
        {
            Array.Clear(_sums, 0, _sums.Length);
            _railed = 0;
        }
        else if (position < WindowFrames)
        {
            Accumulate(Row(index), position, channels);
        }
        else if (position - WindowFrames < channels)
        {
            _ohms[position - WindowFrames] = Evaluate(position - WindowFrames);
        }
        else if (position - WindowFrames == channels)
        {
            ImpedancePacket.Write(queue.Scratch, index - channels - 1, _ohms, channels);
            queue.Post(ImpedancePacket.LengthFor(channels));
        }
    }

    private void Accumulate(int row, int position, int channels)
    {
        int height = position < WindowFrames / 2 ? position : WindowFrames - position;
        long weight = (position & Bins) == 0 ? height : -height;
        long[] sums = _sums;
        int[] x = _history;
        for (int bin = position & (Bins - 1), end = Bins * channels, at = row; bin < end; bin += Bins)
            sums[bin] += weight * x[at++];

        // A channel at a rail shows no tone, and must not pass for a perfect contact. Each is watched for whole periods in turn.
        int watched = position / Period % channels;
        if (x[row + watched] is >= Rail or <= -Rail)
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
        int ohms = (int)(Magnitude(inPhase, quadrature) * MilliohmsPerCode / (1000 * AmplitudeOne * plan.Gain)) - plan.SeriesOhms;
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
