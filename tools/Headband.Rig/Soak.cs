using Headband.Client;
using Headband.Protocol;

namespace Headband.Rig;

/// <summary>The tally of a long stream of cleaned EEG, in memory that does not grow with its length.</summary>
internal sealed class Soak
{
    private const int LongestMilliseconds = 10_000;
    private const int SettlingFrames = 250;

    private readonly long[] _framesByLatency = new long[LongestMilliseconds + 1];
    private long _loadSum;
    private int _loads;

    public StreamInfo Info { get; private set; } = null!;

    public InputLog Inputs { get; } = new();

    public long Received { get; private set; }

    public long Missing { get; private set; }

    public StreamEnded? End { get; private set; }

    public Fault Interruption { get; private set; }

    public double? MeanLoadPercent => _loads == 0 ? null : _loadSum / 10.0 / _loads;

    public bool CountInDoubt { get; private set; }

    public double WorstLoadPercent { get; private set; }

    public static async Task<Soak> RunAsync(HeadbandClient client, TimeSpan length, CancellationToken cancellation)
    {
        Soak soak = new();
        soak.Info = await Take.WatchAsync(
            client, StreamMode.Electrodes, length, next => soak.Add(next, client.Now), cancellation);
        soak.Inputs.Measure();
        return soak;
    }

    /// <summary>The time from electrode to receiver within which a share of the frames arrived.</summary>
    public int LatencyMilliseconds(double share)
    {
        long counted = 0;
        return Array.FindIndex(_framesByLatency, frames => (counted += frames) >= share * Received);
    }

    private static int Milliseconds(TimeSpan latency) =>
        (int)Math.Clamp(Math.Ceiling(latency.TotalMilliseconds), 0, LongestMilliseconds);

    private void Add(StreamEvent next, DateTimeOffset now)
    {
        switch (next)
        {
            case EegBlock block:
                Inputs.Add(block);
                Received += block.FrameCount;
                for (int frame = 0; frame < block.FrameCount; frame++)
                    _framesByLatency[Milliseconds(now - block.TimeOf(frame))]++;
                break;
            case Gap gap:
                Missing += gap.FrameCount;
                break;
            case ConverterRecovered recovered:
                Interruption = recovered.Fault;
                break;

            // The firmware needs about a second of stream before it has a load to report.
            case StatusReported { Status: { State: DeviceState.Streaming } status } when Received > SettlingFrames:
                CountInDoubt |= status.CountInDoubt;
                _loads++;
                _loadSum += status.CpuLoadPermille;
                WorstLoadPercent = Math.Max(WorstLoadPercent, status.CpuLoadPermille / 10.0);
                break;
            case StreamEnded ended:
                End = ended;
                break;
        }
    }
}
