using Headband.Budget;
using Headband.Simulator;

namespace Headband.Cli.Budgeting;

internal static class BudgetText
{
    private const int ListedLines = 15;

    public static string Of(BudgetReport report, bool methods)
    {
        SetupCost ble = report.Ble;
        List<string> parts =
        [
            $"Weighted IL operations a frame on {Printable(report.Signal.Name)}, "
                + $"{Wording.Length(report.Signal.Seconds)}, over BLE, above the capture port.",
            StageTable(ble),
            SetupTable(report),
            PlainTable.Of(["Marks (BLE, ring)", "Counted", "At most", ""], ble.Verdicts.Select(verdict =>
                new[] { verdict.Name, $"{verdict.Value:#,0.#}", $"{verdict.Mark:N0}", verdict.Met ? "met" : "MISSED" })),
            $"A stock image polls: its back end, behind the capture port, adds {report.BleWithPolling.Mean - ble.Mean:N0} "
                + "a frame that the marks leave out.\n"
                + $"The mean is an ordinary stream's, with {100 * ble.CorrectedShare:0} % of its frames corrected.\n"
                + "The worst pass, a block of six frames, is also sought under back-to-back commands, stalls and blink trains.\n"
                + "Passes that find nothing to do are not work, and are left out.\n"
                + $"* Estimated, not measured: the mean at {Marks.Esp32Speed / 1e6} and {Marks.Esp32S3Speed / 1e6} "
                + "million operations a second, without port calls. See --timing.",
        ];
        if (methods)
            parts.AddRange([MeanMethods(ble), WorstMethods(ble), WorstMethods(report.Serial), Heap(ble)]);
        return string.Join("\n\n", parts);
    }

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    private static string Name(SetupCost setup) =>
        $"{(setup.Link == LinkKind.Ble ? "BLE" : "Serial")}, {(setup.Capture == CaptureKind.Ring ? "ring" : "polling")}";

    private static string StageTable(SetupCost setup) => PlainTable.Of(
        ["Stage", "Mean", "In the worst pass", "Its own worst"],
        setup.ByStage
            .Select(stage => new[] { stage.Name, $"{stage.Mean:N1}", $"{stage.InWorstPass:N0}", $"{stage.OwnWorst:N0}" })
            .Append(["Total", $"{setup.Mean:N1}", $"{setup.Worst.Operations:N0}", ""]));

    private static string SetupTable(BudgetReport report) => PlainTable.Of(
        ["Link, capture", "Mean", "Worst", "Idle pass", "ESP32 load*", "S3 load*"],
        report.Setups.Select(setup => new[]
        {
            Name(setup),
            $"{setup.Mean:N1}",
            $"{setup.Worst.Operations:N0}",
            $"{setup.Ordinary.IdlePass:N0}",
            $"{Marks.LoadPercent(setup.Mean, Marks.Esp32Speed):N0} %",
            $"{Marks.LoadPercent(setup.Mean, Marks.Esp32S3Speed):N0} %",
        }));

    private static string MeanMethods(SetupCost setup)
    {
        // One that allocates is listed however cheap it is.
        IEnumerable<MethodCount> listed = setup.Ordinary.Methods.Take(ListedLines)
            .Concat(setup.Streams.SelectMany(stream => stream.Methods).Where(method => method.Allocations > 0)).DistinctBy(Name);
        return PlainTable.Of(
            [$"Dearest methods ({Name(setup)})", "Mean", "Allocations"],
            listed.Select(method =>
                new[] { Name(method), $"{(double)method.Operations / setup.Ordinary.Frames:N1}", $"{method.Allocations:N0}" }));
    }

    private static string WorstMethods(SetupCost setup) => PlainTable.Of(
        [$"Worst pass ({Name(setup)}): {setup.Worst.Seconds:0.000} s into {Printable(setup.Worst.Signal)}", "Operations"],
        setup.Worst.Methods.Select(method => new[] { Name(method), $"{method.Operations:N0}" }));

    private static string Heap(SetupCost setup) => PlainTable.Of(
        ["Heap, with each type's arrays", "Bytes"],
        setup.HeapByType.OrderByDescending(type => type.Value).Take(ListedLines)
            .Select(type => new[] { type.Key, $"{type.Value:N0}" }));

    private static string Name(MethodCount method) => $"{method.Type}.{method.Method}";
}
