using Headband.Simulator;

namespace Headband.Hal.Tests;

/// <summary>Polling that mostly does without the counter must still never give a frame a wrong number.</summary>
public class PolledRingTests
{
    private Bench _bench = null!;
    private PolledRing _ring = null!;
    private Func<long, int, int> _code = Bench.NumberedCode;
    private long _sample = -1;
    private long _frames;

    [Theory]
    [InlineData(-0.025)]
    [InlineData(0)]
    [InlineData(0.025)]
    public void Polled_within_a_period_it_loses_nothing_and_seldom_reads_the_counter(double clockError)
    {
        Random random = new(1);
        Start(clockError);

        for (int poll = 0; poll < 20_000; poll++)
            Poll(random.Next(2500), take: random.Next(20) == 0);
        Poll(0, take: true);

        Assert.Equal(_sample + 1, _frames);
        Assert.InRange(_bench.Bus.CounterReads, 1, _frames / 50);
    }

    [Theory]
    [InlineData(1, -0.025)]
    [InlineData(2, 0.025)]
    [InlineData(3, 0.01)]
    [InlineData(4, 0.025)]
    public void Whenever_it_is_polled_or_held_up_every_frame_has_its_true_number(int seed, double clockError)
    {
        // Every so often the signal stands still for a few frames, on all channels or on all but one.
        _code = (sample, channel) =>
            Bench.NumberedCode(
                sample % 40 < sample / 40 % 7 && (channel != 2 || seed % 2 == 0) ? sample / 40 * 40 : sample, channel);
        Random random = new(seed);
        Start(clockError);
        _bench.Clock.ComputeTime = () => 1000L * (random.Next(300) == 0 ? random.Next(12_000) : random.Next(300));

        for (int poll = 0; poll < 30_000; poll++)
        {
            _ring.IsOverloaded = poll / 1000 % 3 == 0;
            Poll(random.Next(random.Next(30) == 0 ? 15_000 : 3000), take: random.Next(10) == 0);
        }

        Assert.InRange((double)_frames / _sample, 0.6, 0.99);
        Assert.Empty(_bench.Chip.Objections);
    }

    [Fact]
    public void Frames_that_are_all_the_same_all_come()
    {
        _code = (_, _) => 0x7FFFFF;
        Start(0.025);

        for (int poll = 0; poll < 4000; poll++)
            Poll(900, take: true);

        Assert.Equal(_sample + 1, _frames);
        Assert.InRange(_frames, _bench.Chip.Conversions - 1, _bench.Chip.Conversions);
    }

    [Theory]
    [InlineData(false, 402)]
    [InlineData(true, 60)]
    public void A_full_ring_keeps_what_it_has_and_the_next_frame_tells_the_loss(bool overloaded, int kept)
    {
        Start(0);
        _ring.IsOverloaded = overloaded;

        for (int poll = 0; poll < 2000; poll++)
            Poll(1000, take: false);
        Assert.Equal(kept, _ring.Backlog);
        Poll(0, take: true);

        Assert.InRange(_sample + 1 - _bench.Chip.Conversions, -1, 0);
        Assert.InRange(_frames - kept, 1, 2);
    }

    [Fact]
    public void Reads_in_step_with_the_converter_do_not_make_simple_polling_miss_every_frame()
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

    private void Start(double clockError)
    {
        _bench =
            new Bench(new ChipOptions { ClockError = clockError }, new GeneratedSignal(GeneratedSignal.Codes(_code))).Start();
        _ring = new PolledRing(_bench.Bus, _bench.Clock);
        _ring.StartReading(Ads1299.FrameLength);
    }

    private void Poll(int afterMicroseconds, bool take)
    {
        _bench.Clock.Advance(TimeSpan.FromMicroseconds(afterMicroseconds));
        _ring.Service();
        byte[] samples = new byte[6 * 24];
        for (int taken; take && (taken = _ring.ReadRun(_bench.Frame, samples, 0, 24, 6)) != 0;)
        {
            if (taken < 0)
            {
                _sample += _ring.Read(_bench.Frame) - 1;
                Array.Copy(_bench.Frame, Ads1299.SamplesOffset, samples, 0, 24);
            }

            Assert.True(_bench.HeaderIsGood);
            for (int frame = 0; frame < Math.Abs(taken); frame++, _frames++)
            {
                _sample++;
                for (int c = 0, at = 24 * frame; c < 8; c++, at += 3)
                    Assert.Equal(_code(_sample, c), samples[at] << 16 | samples[at + 1] << 8 | samples[at + 2]);
            }
        }
    }
}
