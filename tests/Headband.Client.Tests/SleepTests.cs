using Headband.Simulator;

namespace Headband.Client.Tests;

public class SleepTests
{
    private static readonly TimeSpan Sleep = TimeSpan.FromSeconds(120);

    [Theory]
    [InlineData(LinkKind.Ble, false)]
    [InlineData(LinkKind.Ble, true)]
    [InlineData(LinkKind.Serial, false)]
    public async Task A_sleep_of_the_computer_is_a_gap_of_its_length_and_timestamps_keep_up(LinkKind link, bool reboot)
    {
        SimulatedHeadband headband = new(Ramp.Options() with { Link = link });
        Laptop laptop = new(headband);
        await using HeadbandClient client = await Streams.StartAsync(laptop);
        List<StreamEvent> events = await client.ReadToAsync(5);

        // A cable stays up, and loses what nobody reads.
        (reboot ? headband.Reboot : (Action)headband.Ble.Disconnect)();
        headband.Uart.Damages = _ => [];
        laptop.SleepFor(Sleep);
        headband.Uart.Damages = null;
        events.AddRange(await client.ReadToAsync(127));

        Assert.InRange(Assert.Single(events.OfType<Gap>()).FrameCount / 250.0, 119.9, 122);
        Assert.Equal(link == LinkKind.Ble, events.Any(next => next is LinkLost));
        events.AssertContiguous();
        DateTimeOffset truth = headband.Clock.GetUtcNow();
        Assert.InRange((truth - ((EegBlock)events[^1]).Timestamp).TotalSeconds, 0.1, 0.4);
        Assert.Equal(truth, client.Now, TimeSpan.FromMilliseconds(1));
    }

    [Theory]
    [InlineData(120)]
    [InlineData(-120)]
    public async Task Setting_the_computers_time_moves_no_timestamp_and_lengthens_no_later_gap(int seconds)
    {
        SimulatedHeadband headband = new(Ramp.Options());
        await using HeadbandClient client = await Streams.StartAsync(headband);
        var before = (EegBlock)(await client.ReadToAsync(3))[^1];

        headband.Clock.Epoch += TimeSpan.FromSeconds(seconds);
        await client.ReadToAsync(8);
        headband.Ble.Disconnect();
        List<StreamEvent> events = await client.ReadToAsync(12);

        Assert.InRange(Assert.Single(events.OfType<Gap>()).FrameCount, 1, 250);
        Assert.Equal(9, (((EegBlock)events[^1]).Timestamp - before.Timestamp).TotalSeconds, 0.1);
    }

    /// <summary>A computer whose steady clock stops while it sleeps, and whose calendar does not.</summary>
    private sealed class Laptop(SimulatedHeadband headband) : TimeProvider, IHeadbandTransport
    {
        private long _slept;

        public TimeProvider Clock => this;

        public override long TimestampFrequency => headband.Clock.TimestampFrequency;

        public void SleepFor(TimeSpan length)
        {
            long before = headband.Clock.GetTimestamp();
            headband.Run(length);
            _slept += headband.Clock.GetTimestamp() - before;
        }

        public override long GetTimestamp() => headband.Clock.GetTimestamp() - _slept;

        public override DateTimeOffset GetUtcNow() => headband.Clock.GetUtcNow();

        public ValueTask ConnectAsync(CancellationToken cancellation) => headband.ConnectAsync(cancellation);

        public ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation) =>
            headband.SendAsync(command, cancellation);

        public async ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation) =>
            await headband.ReceiveAsync(timeout, cancellation) is { } packet ? packet with { Timestamp = GetTimestamp() } : null;

        public ValueTask DisposeAsync() => headband.DisposeAsync();
    }
}
