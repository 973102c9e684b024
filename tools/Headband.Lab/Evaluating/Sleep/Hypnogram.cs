using System.Globalization;
using System.Text;
using Headband.Lab.Reporting;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>A night's labelled stages, and under them each model's asleep and awake, on one axis of hours.</summary>
internal static class Hypnogram
{
    private const int StageHeight = 16, RowHeight = 24, Swing = 6;

    public static void Add(Html page, Stage?[] stages, IReadOnlyList<(string Name, bool[] Awake)> models)
    {
        Stage[] levels = [.. stages.OfType<Stage>().Append(Stage.Awake).Distinct().Order()];
        int Level(Stage stage) => (Array.IndexOf(levels, stage) * StageHeight) + (StageHeight / 2);
        int Middle(int row) => ((levels.Length + 1) * StageHeight) + (row * RowHeight) + Swing;
        int height = Middle(models.Count) - (RowHeight / 2);

        page.Add($"<div class=\"scroll\" tabindex=\"0\"><div class=\"chart wide\">");
        page.Add($"<svg height=\"{height + 24}\" role=\"img\" aria-label=\"Hypnogram\">");
        new Axis(0, stages.Length * BandPowers.EpochSeconds / 3600).Draw(page, height, "h");
        foreach (Stage stage in levels)
            page.Add($"<text class=\"name\" x=\"-10\" y=\"{Level(stage)}\">{(stage == Stage.Rem ? "REM" : $"{stage}")}</text>");
        foreach ((int row, (string name, _)) in models.Index())
            page.Add($"<text class=\"name\" x=\"-10\" y=\"{Middle(row)}\">{name}</text>");

        page.Add($"<svg viewBox=\"0 0 {stages.Length} {height}\" height=\"{height}\" preserveAspectRatio=\"none\">");
        string labelled = Steps(stages.Select(stage => stage is { } known ? Level(known) : (int?)null));
        page.Add($"<path class=\"truth\" d=\"{labelled}\"/>");
        foreach ((int row, (_, bool[] awake)) in models.Index())
            page.Add($"<path class=\"after\" d=\"{Steps(awake.Select(up => (int?)Middle(row) + (up ? -Swing : Swing)))}\"/>");
        page.Add($"</svg></svg></div></div>\n");
    }

    /// <summary>A step for each change, and a break where there is no height.</summary>
    private static string Steps(IEnumerable<int?> heights)
    {
        StringBuilder path = new();
        int? previous = null;
        foreach ((int x, int? y) in heights.Append(null).Index())
        {
            if (y == previous)
                continue;
            path.Append(CultureInfo.InvariantCulture, $"{(previous is null ? $"M{x} {y}" : y is null ? $"H{x}" : $"H{x}V{y}")}");
            previous = y;
        }

        return path.ToString();
    }
}
