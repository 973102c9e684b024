using Headband.Hal;
using Headband.Protocol;
using Headband.Simulator;

namespace Headband.Budget;

/// <summary>
/// Sees each conversion at the chip and each packet at the client, and so needs to take nothing on the firmware's word.
/// </summary>
internal sealed class Witness
{
    // The converter's filter puts the signal this long before its conversion.
    private const long FilterNanoseconds = 6_000_000;

    private const long NanosecondsPerMillisecond = 1_000_000;

    // A minute of frames is far more than ring, cleaner and send queue hold.
    private const int MemorySeconds = 60;

    private readonly (long Time, long Digest)[] _conversions = new (long, long)[MemorySeconds * Ads1299.RateHz];
    private readonly long[] _framesByLatency = new long[MemorySeconds * 1000];
    private readonly int _channels;
    private long _converted;
    private long _next;
    private long _received;
    private long _misplaced;
    private long _loadPermille;
    private long _statuses;
    private bool _inDoubt;
    private long _cleaningPaused;
    private int _answers;
    private int _interruptions;
    private StoppedPacket? _stopped;

    /// <summary>The chip must be at rest, so that its next conversion is frame 0.</summary>
    public Witness(SimulatedHeadband headband)
    {
        _channels = Math.Min(headband.Source.ChannelNames.Count, headband.Chip.Codes.Length);
        headband.Chip.DataReady += () => _conversions[_converted++ % _conversions.Length] =
            (headband.Clock.Nanoseconds - FilterNanoseconds, Digest(headband.Chip.Codes[.._channels]));
    }

    public long Converted => _converted;

    public bool SawEnd => _stopped is not null;

    public void See(Packet? packet, long arrival)
    {
        switch (packet)
        {
            case SamplesPacket samples:
                for (int frame = 0; frame < samples.FrameCount; frame++)
                    SeeFrame(samples, frame, arrival);
                break;
            case StatusPacket status:
                _loadPermille += status.CpuLoadPermille;
                _statuses++;
                _inDoubt |= status.CountInDoubt;
                _cleaningPaused += status.CleaningPaused ? 1 : 0;
                break;
            case TimeReply:
                _answers++;
                break;
            case InterruptedPacket:
                _interruptions++;
                break;
            case StoppedPacket stopped:
                _stopped = stopped;
                break;
        }
    }

    public TimingResult Testify(TimingScenario scenario)
    {
        StoppedPacket end = _stopped ?? throw new TimeoutException(
            $"At {scenario.OperationsPerSecond:N0} operations a second the simulated stream never ended. Try a higher speed.");
        return new TimingResult
        {
            Scenario = scenario,

            // A stream ends with its last frame. A board that never fetched one has accounted for none.
            Frames = end.EndIndex == 0 ? _converted : end.EndIndex,
            LostInCapture = end.LostInCapture,
            LostOnLink = end.LostOnLink,
            Received = _received,
            Misplaced = _misplaced,
            Interruptions = _interruptions,
            Answers = _answers,
            InDoubt = _inDoubt,
            CleaningPaused = (double)_cleaningPaused / Math.Max(1, _statuses),
            MedianMilliseconds = Percentile(0.5),
            P95Milliseconds = Percentile(0.95),
            MaxMilliseconds = Percentile(1),
            InTime = (double)_framesByLatency.Take(Marks.LatencyMilliseconds + 1).Sum() / Math.Max(1, end.EndIndex),
            ReportedLoadPercent = _loadPermille / 10.0 / Math.Max(1, _statuses),
        };
    }

    private static long Digest(ReadOnlySpan<int> codes)
    {
        const long OddMultiplier = 0x100_0000_01B3;

        long digest = 0;
        foreach (int code in codes)
            digest = (digest + code) * OddMultiplier;
        return digest;
    }

    private void SeeFrame(SamplesPacket samples, int frame, long arrival)
    {
        Span<int> codes = stackalloc int[samples.ChannelCount];
        for (int channel = 0; channel < codes.Length; channel++)
            codes[channel] = samples.RawSample(frame, channel);

        long index = (long)(uint)samples.FirstIndex + frame;
        (long time, long digest) = _conversions[index % _conversions.Length];
        bool misplaced = index < _next || digest != Digest(codes);
        _next = index + 1;
        _received++;

        // Such a frame's index names some other conversion, whose time says nothing about it.
        if (misplaced)
        {
            _misplaced++;
            return;
        }

        long milliseconds = (arrival - time + NanosecondsPerMillisecond - 1) / NanosecondsPerMillisecond;
        _framesByLatency[Math.Min(milliseconds, _framesByLatency.Length - 1)]++;
    }

    private int Percentile(double share)
    {
        int milliseconds = 0;
        for (long seen = _framesByLatency[0]; seen < share * (_received - _misplaced); seen += _framesByLatency[milliseconds])
            milliseconds++;
        return milliseconds;
    }
}
