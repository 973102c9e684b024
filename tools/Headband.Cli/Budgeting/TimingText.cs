using Headband.Budget;
using Headband.Simulator;

namespace Headband.Cli.Budgeting;

internal static class TimingText
{
    public static string Of(TimingResult[] results)
    {
        TimingScenario scenario = results[0].Scenario;
        BleOptions ble = new();
        string signal = $"{Wording.Length(scenario.Signal.Seconds)} of {BudgetText.Printable(scenario.Signal.Name)}";
        string link = $"MTU {ble.Mtu}, {ble.PacketsPerEvent} packets every {ble.ConnectionInterval.TotalMilliseconds} ms";
        string stalls = $"{Wording.Count(results[0].Stalls, "radio stall")} of {scenario.Stall.TotalSeconds} s";
        string table = PlainTable.Of(
            [
                "Capture", "M ops/s", "Clock", "Frames", "Lost", "Lost %", "Exact",
                "Median ms", "95 % ms", "Max ms", $"In {Marks.LatencyMilliseconds} ms",
                "Load", "Cleaning", "Unanswered",
            ],
            results.Select(result => new[]
            {
                result.Scenario.Capture == CaptureKind.Ring ? "ring" : "polling",
                $"{result.Scenario.OperationsPerSecond / 1e6}",
                $"{100 * result.Scenario.ClockError:+0.##;-0.##;0} %",
                $"{result.Frames:N0}",
                $"{result.Lost:N0}",
                $"{100.0 * result.Lost / Math.Max(1, result.Frames):0.###}",
                (result.LossesAreExact ? "yes" : "NO") + (result.InDoubt ? ", in doubt" : ""),
                $"{result.MedianMilliseconds:N0}",
                $"{result.P95Milliseconds:N0}",
                $"{result.MaxMilliseconds:N0}",
                $"{100 * result.InTime:N1} %",
                $"{result.ReportedLoadPercent:N0} %",
                $"{100 * (1 - result.CleaningPaused):0.#} %",
                $"{result.Commands - result.Answers}",
            }));
        return $"""
            Simulated, not measured: {signal}, with modelled costs for port calls and collections.
            {link}; {stalls}; a clock sync every {scenario.SyncSeconds} s.

            {table}

            Latency runs from the electrode to the client. A lost frame counts as late. Load is the firmware's own reading.
            Exact: every frame either arrived under its true index or was reported lost.
            Clock: how fast the converter runs. Cleaning: how much of the time it was kept on. Unanswered: of the clock syncs.
            """;
    }
}
