using Headband.Client;
using Headband.Protocol;

namespace Headband.Rig;

/// <summary>All that came of one short stream.</summary>
internal sealed class Take(StreamInfo info, IReadOnlyList<StreamEvent> events)
{
    public StreamInfo Info => info;

    public IEnumerable<int> Channels => Enumerable.Range(0, info.ChannelNames.Count);

    public static async Task<Take> RecordAsync(
        HeadbandClient client, StreamMode mode, TimeSpan length, CancellationToken cancellation)
    {
        List<StreamEvent> events = [];
        StreamInfo info = await WatchAsync(client, mode, length, events.Add, cancellation);
        return new Take(info, events);
    }

    /// <summary>Streams for a time and shows each event as it arrives.</summary>
    /// <exception cref="IOException">The stream broke off, or brought no samples.</exception>
    public static async Task<StreamInfo> WatchAsync(
        HeadbandClient client, StreamMode mode, TimeSpan length, Action<StreamEvent> onEvent, CancellationToken cancellation)
    {
        StreamInfo info = await client.StartAsync(new StreamOptions { Mode = mode, ReconnectFor = TimeSpan.Zero }, cancellation);
        DateTimeOffset stopAt = client.Now + length;
        bool anySamples = false, stopped = false;
        await foreach (StreamEvent next in client.ReadAsync(cancellation))
        {
            if (next is StreamEnded { Problem: { } problem })
                throw new IOException(problem);

            anySamples |= next is EegBlock;
            onEvent(next);
            if (!stopped && client.Now >= stopAt)
            {
                stopped = true;
                await client.StopAsync(cancellation);
            }
        }

        if (!stopped)
            throw new IOException("The stream ended early. Let nothing else use the board, or replay a longer file.");
        return anySamples ? info : throw new IOException("The stream brought no samples. Check the DRDY wire and the link.");
    }

    public IEnumerable<T> All<T>() => events.OfType<T>();

    public (long Index, double Microvolts)[] Samples(int channel) =>
    [
        .. from block in All<EegBlock>()
           from sample in block.RawMicrovolts[channel].Index()
           select (block.FirstIndex + sample.Index, sample.Item),
    ];
}
