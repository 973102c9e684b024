using System.Text.Json;
using Xunit.Abstractions;

namespace Headband.Cli.Tests;

/// <summary>Runs the independent scorer on <c>headband clean</c> and holds the figures of docs/using/quality.md.</summary>
public class ScoreTests(ITestOutputHelper log)
{
    private static readonly Dictionary<string, double> AtLeast = new()
    {
        ["real_f1"] = 0.92,
        ["mixed_f1"] = 0.99,
        ["gain_db"] = 18,
        ["worst_gain_db"] = 12,
        ["frontal_cc"] = 0.94,
        ["rough_f1"] = 0.98,
        ["rough_gain_db"] = 13,
        ["untouched_pct"] = 99.7,
        ["between_pct"] = 99.5,
        ["real_between_pct"] = 97,
        ["real_beta_pct"] = 85,
    };

    private static readonly Dictionary<string, double> AtMost = new()
    {
        ["real_residue_pct"] = 7,
        ["theta_error_db"] = 1.8,
        ["alpha_error_db"] = 1.3,
        ["worse_pct"] = 0.5,
        ["cyton_train_pct"] = 25,
        ["cyton_worse_s"] = 1,
        ["false_per_min"] = 0.3,
        ["look_ahead_ms"] = 160,
    };

    [FactNeeding(Need.Shared | Need.Mne)]
    public void Cleaning_keeps_its_score()
    {
        using var folder = new TempFolder();
        string json = folder.PathOf("score.json");

        ProcessResult run = Processes.Run(
            Prerequisites.Python,
            "-B", Repository.Shared("score/score.py"), "--json", json, "--",
            "dotnet", Tool.Dll, "clean", "{in}", "--output", "{out}", "--events", "{events}");

        log.WriteLine(run.Output);
        Assert.True(run.ExitCode == 0, run.Error);
        Dictionary<string, double> figures = JsonSerializer.Deserialize<Dictionary<string, double>>(File.ReadAllText(json))!;
        Assert.Multiple(
            () => Assert.All(AtLeast, mark => Assert.InRange(figures[mark.Key], mark.Value, double.MaxValue)),
            () => Assert.All(AtMost, mark => Assert.InRange(figures[mark.Key], 0, mark.Value)));
    }
}
