using System.Text.Json;
using Xunit.Abstractions;

namespace Headband.Cli.Tests;

/// <summary>Runs the independent scorers on <c>headband clean</c> and holds their marks.</summary>
public class ScoreTests(ITestOutputHelper log)
{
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
