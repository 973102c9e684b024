using Headband.Simulator;

namespace Headband.Hal.Tests;

/// <summary>No board of ours uses it, but programs may. It is given a counter that misses nothing.</summary>
public class PollingCaptureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(65_536)]
    public void Polling_counts_every_missed_conversion(int lost)
    {
        Bench bench = new Bench().Start();
        bench.Next();
        bench.Clock.Advance(lost * Bench.Period);
        Assert.Equal(lost + 1, bench.Next());
        bench.AssertFrameIs(lost + 1);
        Assert.Equal(0, bench.Capture.Read(bench.Frame));
    }

    [Theory]
    [InlineData(int.MaxValue - 2)]
    [InlineData(-3)]
    public void The_pulse_counter_may_wrap(int pulses)
    {
        Bench bench = new();
        bench.Bus.Pulses = pulses;
        bench.Start().Next();
        bench.Clock.Advance(3 * Bench.Period);
        Assert.Equal(4, bench.Next());
    }

    [Fact]
    public void DRDY_at_any_moment_of_a_polled_read_gives_no_torn_or_misnumbered_frame()
    {
        Bench bench = new Bench().Start();
        bench.Clock.Costs =
            new PortCosts { SpiTransfer = TimeSpan.FromMicroseconds(10), CounterRead = TimeSpan.FromMicroseconds(5) };
        long sample = -1;
        int abandoned = 0;
        for (int microsecondsLeft = 0; microsecondsLeft < 150; microsecondsLeft++)
        {
            // One conversion waits unread, and the next is about to land.
            bench.Clock.AdvanceTo(bench.Chip.NextDataReady);
            bench.Clock.AdvanceTo(bench.Chip.NextDataReady - 1000 * microsecondsLeft);
            int passed = bench.Capture.Read(bench.Frame);
            if (passed == 0)
            {
                abandoned++;
                passed = bench.Capture.Read(bench.Frame);
            }

            bench.AssertFrameIs(sample += passed);
        }

        Assert.InRange(abandoned, 4 * Ads1299.FrameLength, 130);
        Assert.Empty(bench.Chip.Objections);
    }

    [Fact]
    public void Reads_in_step_with_the_converter_do_not_make_it_miss_every_frame()
    {
        Bench bench = new Bench().Start();
        long sample = -1;
        int silent = 0;

        for (int read = 0; read < 100; read++)
        {
            // One conversion waits, and the next lands in the transfer.
            bench.Clock.AdvanceTo(bench.Chip.NextDataReady);
            bench.Clock.AdvanceTo(bench.Chip.NextDataReady - 50_000);
            int passed = bench.Capture.Read(bench.Frame);
            silent = passed == 0 ? silent + 1 : 0;
            Assert.InRange(silent, 0, 1);
            if (passed != 0)
                bench.AssertFrameIs(sample += passed);
        }
    }
}
