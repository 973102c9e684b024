using Headband.Simulator;

namespace Headband.Budget.Tests;

/// <summary>The counted streams must really hold what the worst pass is said to be sought in.</summary>
public class CountedStreamTests
{
    private static readonly CountingSandbox Sandbox = new();

    [Fact]
    public void A_stressed_stream_has_trains_a_solve_commands_markers_and_stalls()
    {
        StreamCost cost = Count(new Scenario(BudgetReport.Trains, Capture: CaptureKind.Polling) { Stressed = true });

        Assert.InRange(cost.Traffic.Blinks, 30, 60);
        Assert.InRange(cost.Traffic.CorrectedFrames, cost.Frames / 5, cost.Frames);
        Assert.Contains(cost.Methods, method => method.Type == "CanonicalFilter");
        Assert.All(cost.WorstByStage, stage => Assert.True(stage.Value > 0, $"No method was put down to {stage.Key}."));
        Assert.InRange(cost.Traffic.Replies, 300, int.MaxValue);
        Assert.InRange(cost.Traffic.Markers, 50, int.MaxValue);
        Assert.InRange(cost.Traffic.LostInCapture, 100, 200);
        Assert.InRange(cost.Traffic.LostOnLink, 1, cost.Frames / 2);
        Assert.InRange(cost.Traffic.Frames + cost.Traffic.LostOnLink + cost.Traffic.LostInCapture, cost.Frames - 1, cost.Frames);
    }

    [Theory]
    [InlineData(LinkKind.Ble)]
    [InlineData(LinkKind.Serial)]
    public void An_ordinary_stream_delivers_every_frame_and_the_client_is_not_counted(LinkKind link)
    {
        StreamCost cost = Count(new Scenario(new Signal(10), link));

        Assert.InRange(cost.Traffic.Frames, 2500, cost.Frames);
        Assert.Equal(0, cost.Traffic.LostOnLink);
        Assert.DoesNotContain(cost.Methods, method => method.Type == "Commands" || method.Method == "Decode");
        Assert.Equal(link == LinkKind.Serial, cost.Methods.Any(method => method.Type == "SerialFrame"));
    }

    [Fact]
    public void Counts_are_the_same_every_time()
    {
        Scenario scenario = new(new Signal(10)) { Stressed = true };

        StreamCost first = Count(scenario), second = Count(scenario);

        Assert.Equal(first.Methods, second.Methods);
        Assert.Equal(first.Worst.Methods, second.Worst.Methods);
    }

    private static StreamCost Count(Scenario scenario) => Sandbox.Run(scenario, _ => { }, CountedStream.Run);
}
