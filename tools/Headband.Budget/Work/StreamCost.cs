namespace Headband.Budget;

/// <summary>What one <see cref="Scenario"/> cost.</summary>
/// <param name="Frames">Conversions while it streamed.</param>
/// <param name="Methods">The whole stream's work, dearest first.</param>
/// <param name="Worst">Its dearest pass.</param>
/// <param name="WorstByStage">Each stage's own dearest pass.</param>
/// <param name="IdlePass">The mean cost of a pass that found nothing to do.</param>
internal sealed record StreamCost(
    long Frames, MethodCount[] Methods, PassCost Worst, Dictionary<string, long> WorstByStage, double IdlePass)
{
    public required Dictionary<string, int> HeapByType { get; init; }

    public required int DelayFrames { get; init; }

    /// <summary>What the client saw, which shows that the stream was the one intended.</summary>
    public required Traffic Traffic { get; init; }

    public double Mean => (double)Methods.Sum(method => method.Operations) / Frames;

    public long Allocations => Methods.Sum(method => method.Allocations);
}

internal sealed record PassCost(string Signal, double Seconds, MethodCount[] Methods)
{
    public long Operations => Methods.Sum(method => method.Operations);
}

internal sealed record Traffic
{
    public long Frames { get; set; }

    public long CorrectedFrames { get; set; }

    public int Blinks { get; set; }

    public int Markers { get; set; }

    public int Replies { get; set; }

    public int LostInCapture { get; set; }

    public int LostOnLink { get; set; }
}
