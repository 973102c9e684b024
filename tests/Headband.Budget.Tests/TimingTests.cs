using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Budget.Tests;

/// <summary>The firmware on a simulated board, in short runs of what docs/developing/budget.md reports.</summary>
public class TimingTests
{
    private static readonly CountingSandbox Sandbox = new();

    private static readonly double[] ClockErrors = [-0.025, 0, 0.025];

    public static TheoryData<double, double> PollingMarks => new() { { 1e6, 0.1 }, { 0.6e6, 0.3 } };

    [Fact]
    public void The_ring_loses_nothing_in_an_hour_of_stalls_on_a_slow_board_and_is_in_time()
    {
        TimingResult result = Simulate(new(new Signal(3600), CaptureKind.Ring, 0.4e6));

        Assert.Equal(12, result.Stalls);
        Assert.InRange(result.Collections, 10, 50);
        Assert.True(result.Frames >= 3600 * 250, $"Only {result.Frames} frames were converted.");
        Assert.Equal((0, 0), (result.Lost, result.CleaningPaused));
        AssertSound(result);
        Assert.InRange(result.InTime, 0.95, 1);
        Assert.InRange(result.MaxMilliseconds, 2000, 3000);
    }

    [Theory]
    [MemberData(nameof(PollingMarks))]
    public void Polling_keeps_its_marks_on_the_synthetic_wearer_at_any_clock_error(double speed, double lostPercent) =>
        Assert.All(ClockErrors, error =>
        {
            TimingResult result = Simulate(new(new Signal(480), CaptureKind.Polling, speed) { ClockError = error });

            Assert.NotEqual(0, result.Collections);
            AssertWithin(result, lostPercent);
        });

    [TheoryNeeding(Need.Shared)]
    [MemberData(nameof(PollingMarks))]
    public void Polling_keeps_its_marks_on_wearers_at_a_screen(double speed, double lostPercent)
    {
        string[] files = Directory.GetFiles(Repository.Shared("data/field"), "screen-*.bdf");

        Assert.NotEmpty(files);
        Assert.All(from file in files from error in ClockErrors select (file, error), run => AssertWithin(
            Simulate(new(new Signal(180, run.file), CaptureKind.Polling, speed) { ClockError = run.error }), lostPercent));
    }

    [Fact]
    public void Over_400_000_operations_a_second_shedding_settles_and_keeps_the_stream_prompt() =>
        Assert.All(Enumerable.Range(0, 9), step =>
        {
            TimingScenario scenario = new(new Signal(900), CaptureKind.Polling, 0.405e6 + (0.02e6 * step));
            TimingResult result = Simulate(scenario with { ClockError = ClockErrors[step % 3] });

            AssertSound(result);
            Assert.InRange(result.P95Milliseconds, 160, 450);
        });

    // What goes wrong does so in narrow bands of speed, where some part of the loop falls into step with the converter.
    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    [InlineData(0x7FFFFF)]
    public void At_any_speed_polling_counts_exactly_answers_and_is_prompt_or_says_that_it_is_slow(int? code)
    {
        using TempFolder folder = new();
        Random random = new(11);
        Signal signal = new(30, code is null ? null : Steady(folder.PathOf("in.bdf"), code.Value, random));

        Assert.All(Enumerable.Range(0, 40), i =>
        {
            double speed = i == 0 ? 0.25e6 : i == 1 ? 3e6 : 0.25e6 * Math.Pow(i < 30 ? 2.4 : 12, random.NextDouble());
            TimingResult result = Simulate(new(signal, CaptureKind.Polling, speed)
            {
                ClockError = 0.05 * (random.NextDouble() - 0.5),
                MissedShortPulses = i % 2 == 0 ? 1 : 0.2,
                SyncSeconds = 1,
            });

            AssertSound(result);
            AssertPrompt(result);
            Assert.True(result.Lost < result.Frames / 20 || result.ReportedLoadPercent > 80, $"{speed} seemed idle.");
        });
    }

    [Fact]
    public void A_board_too_slow_to_fetch_any_frame_is_not_called_exact()
    {
        TimingResult result = Simulate(new(new Signal(10), CaptureKind.Polling, 0.1e6));

        Assert.Equal((0, false, 0), (result.Received, result.LossesAreExact, result.Interruptions));
    }

    [Theory]
    [InlineData(0.6e6)]
    [InlineData(1e6)]
    public void Polling_is_exact_on_a_runtime_that_does_not_stamp_its_counts(double speed) =>
        AssertSound(Simulate(new(new Signal(240), CaptureKind.Polling, speed) { StampsCounts = false, MissedShortPulses = 1 }));

    [Theory]
    [InlineData(-0.005)]
    [InlineData(0)]
    [InlineData(0.005)]
    public void The_rig_passes_a_stock_S3(double clockError) =>
        Assert.Equal("", Sandbox.Run(clockError, TimedRig.Failures));

    [Fact]
    public void A_stall_that_outlasts_the_send_queue_loses_only_the_excess_and_says_so()
    {
        TimingResult result =
            Simulate(new(new Signal(160), CaptureKind.Ring, Marks.Esp32Speed) { Stall = TimeSpan.FromSeconds(5) });

        Assert.InRange(5 - result.LostOnLink / (250 * (1 + BoardModel.MostClockError)), 2, 3);
        Assert.True(result.LossesAreExact);
    }

    [Fact]
    public void The_load_that_the_firmware_reads_follows_the_count()
    {
        Signal signal = new(60);
        double counted = Sandbox.Run(new Scenario(signal), _ => { }, CountedStream.Run).Mean;

        TimingResult result = Simulate(new(signal, CaptureKind.Ring, Marks.Esp32Speed));

        // Port calls and idle passes come on top.
        Assert.InRange(result.ReportedLoadPercent / Marks.LoadPercent(counted, Marks.Esp32Speed), 1, 1.6);
    }

    // Two codes of noise about zero, as shorted inputs give; or a rail, which has none.
    private static string Steady(string path, int code, Random random)
    {
        using RecordingWriter writer = RecordingWriter.Create(path, RecordingInfo.OfEeg(new WearerOptions().ChannelNames, 250));
        for (int frame = 0; frame < 30 * 250; frame++)
            writer.WriteCodes([.. Enumerable.Range(0, 8).Select(_ => code != 0 ? code : random.Next(-2, 3))]);
        writer.Complete();
        return path;
    }

    private static void AssertWithin(TimingResult result, double lostPercent)
    {
        AssertSound(result);
        AssertPrompt(result);
        Assert.InRange(100.0 * result.Lost / result.Frames, 0, lostPercent);
        Assert.InRange(result.CleaningPaused, 0, result.Scenario.OperationsPerSecond < Marks.Esp32S3Speed ? 0.01 : 0);
        Assert.False(result.InDoubt);
    }

    /// <summary>
    /// From a stream's first second on. Our mark, a median within 400 ms at any speed, is missed under 0.6 M with every input at
    /// a rail, and under 0.4 M always. Such a board is held only to exact counts and to reporting its load.
    /// </summary>
    private static void AssertPrompt(TimingResult result)
    {
        if (result.Scenario.OperationsPerSecond < 0.4e6)
            return;
        (double median, double p95) = result.Scenario.OperationsPerSecond switch
        {
            >= Marks.Esp32S3Speed => (250, 300),
            >= Marks.Esp32Speed => (250, 550),
            _ => (1500, 2500),
        };
        Assert.InRange(result.MedianMilliseconds, 160, median);
        Assert.InRange(result.P95Milliseconds, 160, p95);
    }

    private static void AssertSound(TimingResult result)
    {
        string board = $"{result.Scenario.OperationsPerSecond:N0} at {result.Scenario.ClockError:P1}";
        Assert.Equal((board, 0, 0), (board, result.Misplaced, result.Interruptions));
        Assert.Equal((board, result.Frames - result.Received, result.Commands), (board, result.Lost, result.Answers));
    }

    private static TimingResult Simulate(TimingScenario scenario) => Sandbox.Run(scenario, _ => { }, TimedStream.Run);
}
