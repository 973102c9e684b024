using Headband.Simulator;

namespace Headband.Hal.Tests;

/// <summary>Polling must never give a frame a wrong number, whichever short pulses the counter misses.</summary>
public class PolledRingTests
{
    private Bench _bench = null!;
    private PolledRing _ring = null!;
    private Func<long, int, int> _code = Bench.NumberedCode;
    private long _sample = -1;
    private long _frames;

    public static TheoryData<int, double, double, bool> Boards => new()
    {
        { 1, -0.025, 1, true },
        { 2, 0.025, 1, true },
        { 3, 0, 0.2, true },
        { 4, 0.01, 0.5, false },
        { 5, 0.025, 0, false },
    };

    [Theory]
    [InlineData(-0.025)]
    [InlineData(0)]
    [InlineData(0.025)]
    public void Polled_often_it_loses_nothing_keeps_clear_of_DRDY_and_seldom_reads_the_counter(double clockError)
    {
        Random random = new(1);
        Start(clockError);

        for (int poll = 0; poll < 20_000; poll++)
            Poll(random.Next(poll < 200 ? 1000 : 2500), take: random.Next(20) == 0);
        Poll(0, take: true);

        Assert.Equal((_sample + 1, 0, false), (_frames, _bench.Bus.ShortPulses, _ring.InDoubt));
        Assert.InRange(_bench.Bus.CounterReads, 1, _frames / 15);
    }

    [Theory]
    [MemberData(nameof(Boards))]
    public void Whenever_it_is_polled_or_held_up_every_frame_has_its_true_number(
        int seed, double clockError, double missed, bool stamps)
    {
        // Every so often the signal stands still for a few frames, on all channels or on all but one.
        _code = (sample, channel) => Bench.NumberedCode(
            sample % 40 < sample / 40 % 15 && (channel != 2 || seed % 2 == 0) ? sample / 40 * 40 : sample, channel);
        Random random = new(seed);
        Start(clockError, missed, stamps);
        PollSteadily(500);
        _bench.Clock.ComputeTime = () => 1000L * (random.Next(100) == 0 ? random.Next(12_000) : random.Next(100));

        for (int poll = 0; poll < 60_000; poll++)
            Poll(random.Next(random.Next(2000) == 0 ? 400_000 : random.Next(30) == 0 ? 15_000 : 3000), random.Next(10) == 0);

        Assert.InRange((double)_frames / _sample, 0.6, 0.99);
        Assert.InRange(_bench.Bus.ShortPulses, 1, long.MaxValue);
        Assert.Empty(_bench.Chip.Objections);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    [InlineData(257)]
    [InlineData(65_536)]
    public void A_gap_of_any_length_is_counted_after_register_traffic_has_cost_the_counter_a_pulse(int lost)
    {
        Start(0.013);
        PollSteadily(1000);
        _bench.Clock.AdvanceTo(_bench.Chip.NextDataReady - 5000);
        _bench.Driver.Check();
        PollSteadily(20);

        _bench.Clock.Advance((lost + 1) * Bench.Period);
        PollSteadily(100);

        Assert.Equal((1, false), (_bench.Bus.ShortPulses, _ring.InDoubt));
        Assert.InRange(_sample + 1 - _frames, lost, (1.013 * lost) + 3);
    }

    [Fact]
    public void A_pulse_that_may_be_missing_across_a_gap_too_long_for_the_clock_is_reported()
    {
        Start(0);
        PollSteadily(1000);
        _bench.Driver.Check();

        _bench.Clock.Advance(TimeSpan.FromMinutes(1));
        PollSteadily(100);

        Assert.True(_ring.InDoubt);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-1)]
    public void A_counter_that_jumps_is_reported(int pulses)
    {
        Start(0);
        PollSteadily(1000);

        _bench.Bus.Pulses += pulses;
        for (int poll = 0; poll < 1000; poll++)
        {
            _bench.Clock.Advance(TimeSpan.FromMicroseconds(700));
            _ring.Read(_bench.Frame);
        }

        Assert.True(_ring.InDoubt);
    }

    [Fact]
    public void One_pulse_too_many_is_reported_whenever_it_comes()
    {
        for (int ringing = 20_000; ringing < 40_000; ringing += 777)
        {
            Start(0, missed: 0);
            for (int poll = 0; poll < ringing + 50_000; poll++)
            {
                _bench.Bus.Pulses += poll == ringing ? 1 : 0;
                _bench.Clock.Advance(TimeSpan.FromMicroseconds(50));
                _ring.Read(_bench.Frame);
            }

            Assert.True(_ring.InDoubt);
        }
    }

    [Theory]
    [InlineData(int.MaxValue - 200)]
    [InlineData(-200)]
    public void The_counter_and_the_clock_may_wrap(int pulses)
    {
        Start(0, pulses: pulses, atMicroseconds: int.MaxValue - 1_000_000);

        PollSteadily(2000);

        Assert.Equal((_sample + 1, false), (_frames, _ring.InDoubt));
        Assert.InRange(_frames, 345, 350);
    }

    [Fact]
    public void Frames_that_are_all_the_same_all_come_and_none_comes_from_a_converter_that_has_stopped()
    {
        _code = (_, _) => 0x7FFFFF;
        Start(0.025);
        PollSteadily(4000);

        _bench.Bus.Transfer([Opcodes.Stop, 0, 0, 0], new byte[4], 4);
        PollSteadily(200);

        Assert.Equal((_sample + 1, _bench.Chip.Conversions, false), (_frames, _frames, _ring.IsConverting));
    }

    [Fact]
    public void Quiet_frames_that_differ_only_in_which_channel_has_which_code_all_come()
    {
        _code = (sample, channel) => channel > 0 && channel == sample % 8 ? 1 : 0;
        Start(0);

        PollSteadily(4000);

        Assert.Equal(_sample + 1, _frames);
        Assert.InRange(_frames, _bench.Chip.Conversions - 1, _bench.Chip.Conversions);
    }

    [Theory]
    [InlineData(int.MaxValue, 255)]
    [InlineData(48, 48)]
    public void A_full_ring_keeps_what_it_has_and_the_next_frame_tells_the_loss(int limit, int kept)
    {
        Start(0);
        _ring.Limit(limit);

        for (int poll = 0; poll < 2000; poll++)
            Poll(1000, take: false);
        Assert.Equal(kept, _ring.Backlog);
        PollSteadily(12);

        Assert.InRange(_sample + 1 - _bench.Chip.Conversions, -1, 0);
        Assert.InRange(_frames - kept, 1, 3);
    }

    private void Start(double clockError, double missed = 1, bool stamps = true, int pulses = 0, long atMicroseconds = 0)
    {
        _bench = new Bench(new ChipOptions { ClockError = clockError }, new GeneratedSignal(GeneratedSignal.Codes(_code)),
            CaptureKind.Polling);
        (_bench.Bus.MissedShortPulses, _bench.Bus.StampsCounts, _bench.Bus.Pulses) = (missed, stamps, pulses);
        _bench.Clock.Advance(TimeSpan.FromMicroseconds(atMicroseconds));
        _ring = (PolledRing)_bench.Start().Capture;
    }

    private void PollSteadily(int polls)
    {
        long until = _bench.Clock.Nanoseconds + (700_000L * polls);
        while (_bench.Clock.Nanoseconds < until)
            Poll(590, take: true);
    }

    private void Poll(int afterMicroseconds, bool take)
    {
        _bench.Clock.Advance(TimeSpan.FromMicroseconds(afterMicroseconds));
        _ring.Service();
        byte[] samples = new byte[6 * 24];
        for (int taken; take && _ring.Backlog != 0;)
        {
            if ((taken = _ring.ReadRun(_bench.Frame, samples, 0, 24, 6)) <= 0)
            {
                _sample += _ring.Read(_bench.Frame) - (taken = 1);
                Array.Copy(_bench.Frame, Ads1299.SamplesOffset, samples, 0, 24);
            }

            Assert.True(_bench.HeaderIsGood);
            for (int frame = 0; frame < taken; frame++, _frames++)
            {
                _sample++;
                for (int c = 0, at = 24 * frame; c < 8; c++, at += 3)
                    Assert.Equal(_code(_sample, c), samples[at] << 16 | samples[at + 1] << 8 | samples[at + 2]);
            }
        }
    }
}
