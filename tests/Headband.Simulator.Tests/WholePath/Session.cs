using Headband.Client;
using Headband.Protocol;

namespace Headband.Simulator.Tests;

/// <summary>Chip, driver, firmware, link and client together, with all that the client has seen.</summary>
internal sealed class Session(SimulatedHeadband headband, HeadbandClient client) : IAsyncDisposable
{
    public SimulatedHeadband Headband => headband;

    public HeadbandClient Client => client;

    public List<StreamEvent> Events { get; } = [];

    public IEnumerable<EegBlock> Blocks => Events.OfType<EegBlock>();

    public static async Task<Session> OpenAsync(SimulatorOptions options, Action<SimulatedHeadband>? prepare = null)
    {
        SimulatedHeadband headband = new(options);
        prepare?.Invoke(headband);
        return new Session(headband, await HeadbandClient.ConnectAsync(headband));
    }

    public static async Task<Session> StartAsync(SimulatorOptions options, StreamMode mode = StreamMode.Electrodes)
    {
        Session session = await OpenAsync(options);
        await session.Client.StartAsync(new StreamOptions { Mode = mode });
        return session;
    }

    /// <summary>Reads for a time or to the end of the stream, and gives what came meanwhile.</summary>
    public async Task<List<StreamEvent>> ReadAsync(double seconds)
    {
        int before = Events.Count;
        DateTimeOffset end = client.Now.AddSeconds(seconds);
        await foreach (StreamEvent next in client.ReadAsync())
        {
            Events.Add(next);
            if (client.Now >= end)
                break;
        }

        return Events[before..];
    }

    public async Task<StreamEnded> StopAsync()
    {
        await client.StopAsync();
        return Assert.IsType<StreamEnded>((await ReadAsync(10))[^1]);
    }

    public IEnumerable<(long Index, int[] Codes)> RawFrames() =>
        from block in Blocks
        from frame in Enumerable.Range(0, block.FrameCount)
        select (block.FirstIndex + frame, Enumerable.Range(0, block.ChannelCount).Select(c => block.RawCode(frame, c)).ToArray());

    public ValueTask DisposeAsync() => client.DisposeAsync();
}
