using Headband.Protocol;
using Headband.Simulator;

namespace Headband.Budget.Tests;

/// <summary>Holds the firmware to its budget on BLE, above the capture port.</summary>
public class MarkTests
{
    private static readonly CountingSandbox Sandbox = new();
    private static readonly Lazy<StreamCost> Trains = new(() => Count(new Scenario(BudgetReport.Trains) { Stressed = true }));

    public static TheoryData<string> Recordings => ["mixed/*", "cyton/*", "field/screen-*"];

    [Fact]
    public void The_synthetic_wearer_is_within_the_marks() => Assert.Empty(Misses(new Scenario(new Signal(120))));

    [Theory]
    [InlineData(StreamMode.TestSignal)]
    [InlineData(StreamMode.Impedance)]
    public void The_modes_that_bypass_the_cleaner_allocate_nothing(StreamMode mode) =>
        Assert.Equal(0, Count(new Scenario(new Signal(5)) { Mode = mode, Stressed = true }).Allocations);

    [TheoryNeeding(Need.Shared)]
    [MemberData(nameof(Recordings))]
    public void Every_recording_is_within_the_marks(string names)
    {
        string[] files = Directory.GetFiles(Repository.Shared("data"), names + ".bdf");

        string[] misses = [.. files.Order().SelectMany(file => Misses(new Scenario(Whole(file))))];

        Assert.NotEmpty(files);
        Assert.True(misses.Length == 0, string.Join('\n', misses));
    }

    private static Signal Whole(string file)
    {
        using ReplayedRecording recording = ReplayedRecording.Open(file);
        return new Signal(recording.Seconds, file);
    }

    private static IEnumerable<string> Misses(Scenario ordinary) =>
        new SetupCost(ordinary.Link, ordinary.Capture, Count(ordinary), [Count(ordinary with { Stressed = true }), Trains.Value])
            .Verdicts
            .Where(verdict => !verdict.Met)
            .Select(verdict => $"{ordinary.Signal.Name}: {verdict.Name} is {verdict.Value:0.#}, over {verdict.Mark}");

    private static StreamCost Count(Scenario scenario) => Sandbox.Run(scenario, _ => { }, CountedStream.Run);
}
