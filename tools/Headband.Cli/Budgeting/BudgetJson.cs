using System.Text.Json;
using System.Text.Json.Nodes;
using Headband.Budget;
using Headband.Simulator;

namespace Headband.Cli.Budgeting;

/// <summary>Scripts read these names, so they are spelled out here and never change.</summary>
internal static class BudgetJson
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static string Of(BudgetReport report, bool methods)
    {
        SetupCost ble = report.Ble;
        JsonObject json = Setup(ble, methods);
        json.Insert(0, "input", report.Signal.File);
        json.Insert(1, "frames", ble.Ordinary.Frames);
        json["delay_ms"] = ble.DelayMilliseconds;
        json["corrected_percent"] = Math.Round(100 * ble.CorrectedShare, 1);
        json["within_marks"] = ble.Verdicts.All(verdict => verdict.Met);
        json["polling"] = Setup(report.BleWithPolling, methods);
        json["serial"] = Setup(report.Serial, methods);
        return json.ToJsonString(Indented);
    }

    public static string Of(TimingResult[] results) => JsonSerializer.Serialize(
        new
        {
            input = results[0].Scenario.Signal.File,
            simulated_seconds = results[0].Scenario.Signal.Seconds,
            runs = results.Select(result => new
            {
                capture = result.Scenario.Capture == CaptureKind.Ring ? "ring" : "polling",
                ops_per_second = result.Scenario.OperationsPerSecond,
                clock_error_percent = Math.Round(100 * result.Scenario.ClockError, 4),
                frames = result.Frames,
                lost_in_capture = result.LostInCapture,
                lost_on_link = result.LostOnLink,
                losses_exact = result.LossesAreExact,
                count_in_doubt = result.InDoubt,
                latency_median_ms = result.MedianMilliseconds,
                latency_p95_ms = result.P95Milliseconds,
                latency_max_ms = result.MaxMilliseconds,
                percent_within_300_ms = Math.Round(100 * result.InTime, 3),
                reported_load_percent = Math.Round(result.ReportedLoadPercent, 1),
                collections = result.Collections,
                counter_reads = result.CounterReads,
                radio_stalls = result.Stalls,
                commands_unanswered = result.Commands - result.Answers,
                learning_paused_percent = Math.Round(100 * result.CleaningPaused, 1),
                cleaning_paused_percent = Math.Round(100 * result.CleaningPaused, 1),
            }),
        },
        Indented);

    private static JsonObject Setup(SetupCost setup, bool methods)
    {
        JsonObject json = JsonSerializer.SerializeToNode(new
        {
            mean_ops_per_frame = Math.Round(setup.Mean, 2),
            worst_ops_per_frame = setup.Worst.Operations,
            allocations_per_frame = setup.AllocationsPerFrame,
            heap_bytes = setup.HeapBytes,
            idle_pass_ops = Math.Round(setup.Ordinary.IdlePass, 2),
            estimated_load_percent = new
            {
                esp32 = Math.Round(Marks.LoadPercent(setup.Mean, Marks.Esp32Speed), 1),
                esp32_s3 = Math.Round(Marks.LoadPercent(setup.Mean, Marks.Esp32S3Speed), 1),
            },
            stages = setup.ByStage.Select(stage => new
            {
                name = stage.Name,
                mean_ops = Math.Round(stage.Mean, 2),
                ops_in_worst_frame = stage.InWorstPass,
                worst_ops = stage.OwnWorst,
            }),
        })!.AsObject();
        if (methods)
        {
            json["methods"] = Methods(setup.Ordinary.Methods, setup.Ordinary.Frames);
            json["worst_frame_methods"] = Methods(setup.Worst.Methods, 1);
            json["heap_bytes_by_type"] = JsonSerializer.SerializeToNode(setup.HeapByType);
        }

        return json;
    }

    private static JsonNode? Methods(MethodCount[] methods, long frames) =>
        JsonSerializer.SerializeToNode(methods.Select(method => new
        {
            name = $"{method.Type}.{method.Method}",
            ops_per_frame = Math.Round((double)method.Operations / frames, 2),
            allocations = method.Allocations,
        }));
}
