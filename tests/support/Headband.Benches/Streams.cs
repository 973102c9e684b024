namespace Headband.Benches;

/// <summary>Ways to read a stream and to check what came.</summary>
internal static class Streams
{
    public const int RateHz = 250;

    /// <summary>A real link gets this long before a test is taken to hang.</summary>
    private static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(1);

    public static async Task<HeadbandClient> StartAsync(IHeadbandTransport transport, StreamOptions? options = null)
    {
        HeadbandClient client = await HeadbandClient.ConnectAsync(transport);
        await client.StartAsync(options);
        return client;
    }

    /// <summary>The events up to and including the first that matches, or to the stream's end.</summary>
    public static async Task<List<StreamEvent>> ReadUntilAsync(this HeadbandClient client, Func<StreamEvent, bool> last)
    {
        using CancellationTokenSource hang = new(HangLimit);
        List<StreamEvent> events = [];
        await foreach (StreamEvent next in client.ReadAsync(hang.Token))
        {
            events.Add(next);
            if (last(next))
                break;
        }

        return events;
    }

    /// <summary>Reads until the stream is so many seconds old.</summary>
    public static Task<List<StreamEvent>> ReadToAsync(this HeadbandClient client, double seconds) =>
        client.ReadUntilAsync(next => next is EegBlock block && block.FirstIndex >= seconds * RateHz);

    public static async Task<List<StreamEvent>> FinishAsync(this HeadbandClient client)
    {
        await client.StopAsync();
        return await client.ReadUntilAsync(_ => false);
    }

    public static IEnumerable<(long Index, EegBlock Block, int Frame)> Frames(this IEnumerable<StreamEvent> events) =>
        events.OfType<EegBlock>()
            .SelectMany(block => Enumerable.Range(0, block.FrameCount).Select(frame => (block.FirstIndex + frame, block, frame)));

    /// <summary>Checks that blocks and gaps cover each index once, in order, and gives the count.</summary>
    public static long AssertContiguous(this IEnumerable<StreamEvent> events)
    {
        long expected = 0;
        foreach (StreamEvent next in events)
        {
            (long first, long count) = next switch
            {
                EegBlock block => (block.FirstIndex, block.FrameCount),
                Gap gap => (gap.FirstIndex, gap.FrameCount),
                _ => (expected, 0),
            };
            Assert.Equal(expected, first);
            expected += count;
        }

        return expected;
    }

    /// <summary>Checks that every frame of a <see cref="Ramp"/> sits at the index of its conversion.</summary>
    public static void AssertRamp(this IEnumerable<StreamEvent> events)
    {
        Assert.NotEmpty(events.Frames());
        foreach ((long index, EegBlock block, int frame) in events.Frames())
        {
            for (int channel = 0; channel < block.ChannelCount; channel++)
                Assert.Equal(Ramp.Code(index, channel), block.RawCode(frame, channel));
        }
    }
}
