using Headband.Simulator;

namespace Headband.Budget.Tests;

/// <summary>The firmware on a simulated board, in short runs of what docs/developing/budget.md reports.</summary>
public class TimingTests
{
    private static readonly CountingSandbox Sandbox = new();

    // At 0.25 M the mark of 40 % is missed (docs/developing/budget.md), and the loss is held to what has been reached.
    public static TheoryData<double, double> PollingMarks => new() { { 0.5e6, 0.3 }, { 0.4e6, 1 }, { 0.25e6, 43 } };

    [Fact]
    public void The_ring_loses_nothing_in_an_hour_of_stalls_on_a_slow_board_and_is_in_time()
    {
        TimingResult result = Simulate(new(new Signal(3600), CaptureKind.Ring, 0.4e6));

        Assert.Equal(12, result.Stalls);
        Assert.InRange(result.Collections, 10, 50);
        Assert.True(result.Frames >= 3600 * 250, $"Only {result.Frames} frames were converted.");
        Assert.Equal((0, 0), (result.Lost, result.LearningPaused));
        AssertSound(result);
        Assert.InRange(result.InTime, 0.95, 1);
        Assert.InRange(result.MaxMilliseconds, 2000, 3000);
    }

    [Theory]
    [MemberData(nameof(PollingMarks))]
    public void Polling_keeps_its_marks_on_the_synthetic_wearer(double speed, double lostPercent)
    {
        TimingResult result = Simulate(new(new Signal(480), CaptureKind.Polling, speed));

        Assert.NotEqual(0, result.Collections);
        AssertWithin(result, lostPercent);
    }

    [TheoryNeeding(Need.Shared)]
    [MemberData(nameof(PollingMarks))]
    public void Polling_keeps_its_marks_on_wearers_at_a_screen(double speed, double lostPercent)
    {
        string[] files = Directory.GetFiles(Repository.Shared("data/field"), "screen-*.bdf");

        Assert.NotEmpty(files);
        Assert.All(files, file => AssertWithin(Simulate(new(new Signal(170, file), CaptureKind.Polling, speed)), lostPercent));
    }

    // What goes wrong does so in narrow bands of speed, where some part of the loop falls into step with the converter.
    // A run must be long enough for the loop to have found what it can afford.
    [Fact]
    public void At_any_speed_polling_counts_exactly_stays_prompt_and_answers()
    {
        Random random = new(11);
        double[] speeds =
            [.. Enumerable.Range(0, 40).Select(i => 0.25e6 * Math.Pow(i < 30 ? 2.2 : 12, random.NextDouble())), 3e6];

        Assert.All(speeds, speed => AssertSound(Simulate(new(new Signal(150), CaptureKind.Polling, speed))));
    }

    [Fact]
    public void A_stall_that_outlasts_the_send_queue_loses_only_the_excess_and_says_so()
    {
        TimingResult result =
            Simulate(new(new Signal(160), CaptureKind.Ring, Marks.Esp32Speed) { Stall = TimeSpan.FromSeconds(5) });

        Assert.InRange(5 - result.LostOnLink / (250 * (1 + BoardModel.ClockError)), 2, 3);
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

    private static void AssertWithin(TimingResult result, double lostPercent)
    {
        AssertSound(result);
        Assert.InRange(100.0 * result.Lost / result.Frames, 0, lostPercent);
        Assert.True(result.Scenario.OperationsPerSecond < Marks.Esp32Speed || result.CleaningPaused == 0, "Cleaning was shed.");
    }

    private static void AssertSound(TimingResult result)
    {
        Assert.Equal((0, 0), (result.Misplaced, result.Interruptions));
        Assert.Equal(result.Frames - result.Received, result.Lost);
        Assert.InRange(result.MedianMilliseconds, 160, 400);
        Assert.Equal(result.Commands, result.Answers);
    }

    private static TimingResult Simulate(TimingScenario scenario) => Sandbox.Run(scenario, _ => { }, TimedStream.Run);
}
