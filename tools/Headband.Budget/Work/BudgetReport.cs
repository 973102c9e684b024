using Headband.Hal;
using Headband.Simulator;

namespace Headband.Budget;

/// <summary>What one link and one capture back end cost: the mean from an ordinary stream, the worst from any.</summary>
internal sealed record SetupCost(LinkKind Link, CaptureKind Capture, StreamCost Ordinary, StreamCost[] Stressed)
{
    public double Mean => Ordinary.Mean;

    public double CorrectedShare => (double)Ordinary.Traffic.CorrectedFrames / Ordinary.Frames;

    public PassCost Worst => Streams.Select(stream => stream.Worst).MaxBy(pass => pass.Operations)!;

    public double AllocationsPerFrame => (double)Streams.Sum(stream => stream.Allocations) / Streams.Sum(stream => stream.Frames);

    public Dictionary<string, int> HeapByType => Streams.Select(stream => stream.HeapByType).MaxBy(heap => heap.Values.Sum())!;

    public int HeapBytes => HeapByType.Values.Sum();

    public int DelayMilliseconds => Ordinary.DelayFrames * 1000 / Ads1299.RateHz;

    public IEnumerable<StreamCost> Streams => Stressed.Prepend(Ordinary);

    public IEnumerable<StageCost> ByStage => Stages.InOrder.Select(stage => new StageCost(
        stage,
        (double)Ordinary.Methods.Where(method => Stages.Of(method) == stage).Sum(method => method.Operations) / Ordinary.Frames,
        Worst.Methods.Where(method => Stages.Of(method) == stage).Sum(method => method.Operations),
        Streams.Max(stream => stream.WorstByStage[stage])));

    public IEnumerable<Verdict> Verdicts =>
    [
        new("Mean operations a frame", Mean, Marks.MeanFor(CorrectedShare)),
        new("Allocations while streaming", Streams.Sum(stream => stream.Allocations), 0),
        new("Heap, bytes", HeapBytes, Marks.HeapBytes),
        new("Delay of the cleaner, ms", DelayMilliseconds, Marks.DelayMilliseconds),
    ];
}

internal sealed record StageCost(string Name, double Mean, long InWorstPass, long OwnWorst);

internal sealed record Verdict(string Name, double Value, int Mark)
{
    public bool Met => Value <= Mark;
}

/// <summary>
/// The cost of a signal. The marks are for <see cref="Ble"/>: the firmware above the capture port. That is all there is with the
/// native ring; <see cref="BleWithPolling"/> adds the managed back end that a stock image puts behind the port.
/// </summary>
internal sealed record BudgetReport(Signal Signal, SetupCost Ble, SetupCost BleWithPolling, SetupCost Serial)
{
    /// <summary>Always streamed too, because most recordings have no fast trains.</summary>
    public static readonly Signal Trains = new(40) { Trains = true };

    public IEnumerable<SetupCost> Setups => [Ble, BleWithPolling, Serial];

    public static BudgetReport Measure(Signal signal, Action<double> progress)
    {
        (LinkKind, CaptureKind)[] setups =
            [(LinkKind.Ble, CaptureKind.Ring), (LinkKind.Ble, CaptureKind.Polling), (LinkKind.Serial, CaptureKind.Ring)];
        CountingSandbox sandbox = new();
        double done = 0, total = setups.Length * (2 * signal.Seconds + Trains.Seconds);

        StreamCost Count(Scenario scenario)
        {
            StreamCost cost =
                sandbox.Run(scenario, part => progress((done + part * scenario.Signal.Seconds) / total), CountedStream.Run);
            done += scenario.Signal.Seconds;
            return cost;
        }

        SetupCost Setup((LinkKind Link, CaptureKind Capture) setup)
        {
            Scenario ordinary = new(signal, setup.Link, setup.Capture), stressed = ordinary with { Stressed = true };
            return new(setup.Link, setup.Capture, Count(ordinary), [Count(stressed), Count(stressed with { Signal = Trains })]);
        }

        return new(signal, Setup(setups[0]), Setup(setups[1]), Setup(setups[2]));
    }
}
