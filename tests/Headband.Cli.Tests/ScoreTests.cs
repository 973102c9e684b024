using System.Text.Json;
using Xunit.Abstractions;

namespace Headband.Cli.Tests;

/// <summary>Runs the independent scorers on <c>headband clean</c> and holds their marks.</summary>
public class ScoreTests(ITestOutputHelper log)
{
    // The scorer's own gain_db, without its other recordings.
    private const string MixedGain = """
        import sys, statistics
        sys.path.insert(0, sys.argv[1])
        import bdf, score
        clean = score.command_cleaner(sys.argv[2:])
        print(statistics.median(
            score.gain_db(clean(path)[0], bdf.read(path)[2], bdf.read(score.DATA / "blink-free" / path.name)[2])
            for path in score.DATA.glob("mixed/*.bdf")))
        """;

    [FactNeeding(Need.Shared | Need.Mne)]
    public void Cleaning_meets_the_laboratory_marks() => AssertMarks(
        "score.py",
        atLeast: new()
        {
            ["real_f1"] = 0.92,
            ["mixed_f1"] = 0.99,
            ["gain_db"] = 17.5,
            ["worst_gain_db"] = 12,
            ["frontal_cc"] = 0.935,
            ["rough_f1"] = 0.98,
            ["rough_gain_db"] = 14.5,
            ["untouched_pct"] = 99.6,
            ["between_pct"] = 99,
            ["real_between_pct"] = 94,
            ["real_beta_pct"] = 95,
        },
        atMost: new()
        {
            ["real_residue_pct"] = 8,
            ["theta_error_db"] = 1.6,
            ["alpha_error_db"] = 1.45,
            ["worse_pct"] = 0.5,
            ["cyton_train_pct"] = 25,
            ["cyton_worse_s"] = 1,
            ["false_per_min"] = 0.3,
            ["look_ahead_ms"] = 160,
        });

    [FactNeeding(Need.Shared | Need.Mne)]
    public void Cleaning_meets_the_field_marks() => AssertMarks(
        "field.py",
        atLeast: new()
        {
            ["field_f1"] = 0.93,
            ["hum_gain_db"] = 17,
            ["sweat_gain_db"] = 13,
            ["glances_gain_db"] = 13,
            ["small_gain_db"] = 10,
            ["loose_gain_db"] = 13,
        },
        atMost: new()
        {
            ["field_kept_pct"] = 4,
            ["field_residue_pct"] = 9.5,
            ["field_worst_pct"] = 25,
            ["field_worse_pct"] = 0.5,
            ["field_changed_pct"] = 60,
        });

    [FactNeeding(Need.Shared | Need.Mne)]
    public void Cleaning_meets_the_marks_for_what_is_left_of_the_brain() => AssertMarks(
        "brain.py",
        atLeast: new()
        {
            ["theta_kept_pct"] = 90,
            ["closed_kept_pct"] = 90,
            ["sleep_kept_pct"] = 90,
            ["theta_gain_db"] = 12.5,
            ["heart_gain_db"] = 10.5,
        },
        atMost: new() { ["brain_false_per_min"] = 3 });

    [FactNeeding(Need.Shared | Need.Mne)]
    public void A_stock_ESP32_in_simulation_cleans_within_a_decibel_of_the_desktop()
    {
        double GainDb(params string[] command) => JsonSerializer.Deserialize<double>(Processes.Run(
            Prerequisites.Python, ["-B", "-c", MixedGain, Repository.Shared("score"), "dotnet", Tool.Dll, .. command,
                "{in}", "--output", "{out}", "--events", "{events}"]).Output);

        Assert.InRange(GainDb("clean") - GainDb("budget", "--timing", "--capture", "polling", "--speed", "0.6"), -1, 1);
    }

    private void AssertMarks(string scorer, Dictionary<string, double> atLeast, Dictionary<string, double> atMost)
    {
        using var folder = new TempFolder();
        string json = folder.PathOf("score.json");

        ProcessResult run = Processes.Run(
            Prerequisites.Python,
            "-B", Repository.Shared($"score/{scorer}"), "--json", json, "--",
            "dotnet", Tool.Dll, "clean", "{in}", "--output", "{out}", "--events", "{events}");

        log.WriteLine(run.Output);
        Assert.True(run.ExitCode == 0, run.Error);
        Dictionary<string, double> figures = JsonSerializer.Deserialize<Dictionary<string, double>>(File.ReadAllText(json))!;
        Assert.Multiple(
            () => Assert.All(atLeast, mark => Assert.InRange(figures[mark.Key], mark.Value, double.MaxValue)),
            () => Assert.All(atMost, mark => Assert.InRange(figures[mark.Key], 0, mark.Value)));
    }
}
