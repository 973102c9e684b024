using Headband.Hal;
using Headband.Protocol;
using Headband.Simulator;

namespace Headband.Budget;

/// <summary>Streams a <see cref="Scenario"/> through the real firmware loop and counts its work. Runs in the sandbox.</summary>
internal static class CountedStream
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static StreamCost Run(Scenario scenario, Action<double> progress)
    {
        SimulatedHeadband headband =
            scenario.Signal.Connect(new SimulatorOptions { Link = scenario.Link, Capture = scenario.Capture });
        using IDisposable? file = headband.Source as IDisposable;
        ScriptedClient client = new(headband, scenario);
        client.Send(Commands.Start(0, scenario.Mode, cleaning: true));
        if (!headband.RunUntil(() => headband.Firmware.State == DeviceState.Streaming, Patience))
            throw new InvalidDataException("The simulated headband did not stream. Try 'headband record' on the same input.");

        PassLedger ledger = new();
        long frames = Stream(headband, client, ledger, scenario, progress);
        Dictionary<string, int> heap = NanoHeap.ByOwner(headband.Firmware)
            .GroupBy(owner => owner.Key.Name).ToDictionary(same => same.Key, same => same.Sum(owner => owner.Value));
        headband.RunUntil(() => { client.Receive(); return client.SawEnd; }, Patience);

        var (methods, worst, worstByStage, idlePass) = ledger.Close(scenario.Signal.Name);
        return new StreamCost(Math.Max(1, frames), methods, worst, worstByStage, idlePass)
        {
            HeapByType = heap,
            DelayFrames = client.DelayFrames,
            Traffic = client.Traffic,
        };
    }

    // Counts until the stream is stopped. The flush that follows has no frames to keep up with.
    private static long Stream(
        SimulatedHeadband headband, ScriptedClient client, PassLedger ledger, Scenario scenario, Action<double> progress)
    {
        long first = headband.Chip.Conversions, frame = 0, polls = 0;
        long length = (long)Math.Round(scenario.Signal.Seconds * Ads1299.RateHz);
        headband.AfterPass = worked =>
        {
            // A pass that only polls a frame into the ring is work too.
            long pollsBefore = polls;
            polls = headband.Bus.WordTransfers + headband.Bus.CounterReads;
            ledger.BookPass(worked || polls > pollsBefore, frame);
            if (!worked && scenario.Capture == CaptureKind.Ring)
                headband.Clock.Advance(BoardModel.Rest);
        };
        Meter.Reset();
        while (headband.Firmware.State is DeviceState.Streaming or DeviceState.Recovering)
        {
            while (frame < headband.Chip.Conversions - first)
            {
                client.Act(++frame);
                if (frame == length)
                    client.Send(Commands.Stop(0));
                if (frame % Ads1299.RateHz == 0)
                    progress(Math.Min(1, (double)frame / length));
            }

            ledger.BookHandlers();
            headband.Step();
        }

        headband.AfterPass = null;
        return frame;
    }
}
