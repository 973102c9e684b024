using Headband.Simulator;

namespace Headband.Hal.Tests;

/// <summary>The back ends that boards use, behind the driver. <see cref="PolledRingTests"/> has more on polling.</summary>
public class CaptureTests
{
    [Theory]
    [InlineData(CaptureKind.Polling)]
    [InlineData(CaptureKind.Ring)]
    public void Register_traffic_that_meets_DRDY_costs_no_frame(CaptureKind capture)
    {
        Bench bench = new Bench(capture: capture).Start();
        bench.Bus.MissedShortPulses = 1;
        for (int sample = 0; sample < 250; sample++)
            Assert.Equal(1, Await(bench));

        for (int sample = 250; sample < 266; sample++)
        {
            bench.Clock.AdvanceTo(bench.Chip.NextDataReady - 1000 * (sample - 250));
            Assert.Equal(ConverterFault.None, bench.Driver.Check());
            Assert.Equal(1, Await(bench));
            bench.AssertFrameIs(sample);
        }

        Assert.Empty(bench.Chip.Objections);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(257)]
    public void The_ring_keeps_what_fits_and_counts_the_rest(int lost)
    {
        Bench bench = new Bench(capture: CaptureKind.Ring).Start();
        bench.Next();
        bench.Clock.Advance((SimulatedRing.DefaultFrames + lost) * Bench.Period);
        for (int sample = 1; sample <= SimulatedRing.DefaultFrames; sample++)
        {
            Assert.Equal(1, bench.Capture.Read(bench.Frame));
            bench.AssertFrameIs(sample);
        }

        Assert.Equal(lost + 1, bench.Next());
        bench.AssertFrameIs(SimulatedRing.DefaultFrames + lost + 1);
    }

    [Theory]
    [InlineData(CaptureKind.Polling)]
    [InlineData(CaptureKind.Ring)]
    public void A_restart_delivers_nothing_from_before(CaptureKind capture)
    {
        Bench bench = new Bench(capture: capture).Start();
        bench.Clock.Sleep(100);
        bench.Driver.Start();
        Assert.Equal(0, bench.Capture.Read(bench.Frame));
        Assert.Equal(1, Await(bench));
        bench.AssertFrameIs(bench.Chip.Conversions - 1);
    }

    private static int Await(Bench bench)
    {
        int passed = 0;
        for (int polls = 0; polls < 200 && (passed = bench.Capture.Read(bench.Frame)) == 0; polls++)
            bench.Clock.Advance(TimeSpan.FromMicroseconds(130));
        return passed;
    }
}
