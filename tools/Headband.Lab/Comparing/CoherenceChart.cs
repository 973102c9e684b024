using System.Globalization;
using Headband.Lab.Reporting;

namespace Headband.Lab.Comparing;

/// <summary>Coherence against frequency, a small chart for each method, as Dokken and Løkken show it in section 5.1.</summary>
internal static class CoherenceChart
{
    private const int Height = 100;

    public static void Add(Html page, IReadOnlyList<Trial> trials)
    {
        Axis hertz = new(0, Excerpt.Frequencies[^1].HighHz);
        Trial[] read = [.. trials.Where(trial => trial.Error is null)];
        bool truth = read.Any(trial => trial.Excerpt!.Truth is not null);
        Trial[] alike = Array.FindAll(read, trial => trial.Excerpt!.Truth is not null == truth);
        page.AddHeading($"Coherence with the {(truth ? "truth" : "input")} against frequency", truth
            ? "Means over the recordings that have a truth. At 1 the output follows the truth."
            : "Means over the recordings. At 1 the method left that frequency alone.");
        page.Add($"<p class=\"key\"><span class=\"after\">Channel with the most artifact</span> ");
        if (truth)
            page.Add($"<span class=\"before\">The same before</span> ");
        page.Add($"<span class=\"truth\">Channel with the least</span></p><div class=\"tiles\">");
        foreach (IGrouping<string, Run> runs in alike.SelectMany(trial => trial.Runs).Where(run => run.Error is null)
            .GroupBy(run => run.Contender.Name))
        {
            page.Add($"<figure><figcaption><b>{runs.Key}</b></figcaption><div class=\"chart small\">");
            page.Add($"<svg height=\"{Height + 24}\" role=\"img\" aria-label=\"Coherence of {runs.Key}\">");
            hertz.Draw(page, Height, "Hz");
            foreach (double level in new[] { 0, 0.5, 1 })
            {
                page.Add($"<line class=\"grid\" x2=\"100%\" y1=\"{Y(level)}\" y2=\"{Y(level)}\"/>");
                page.Add($"<text class=\"name\" x=\"-6\" y=\"{Y(level)}\">{level}</text>");
            }

            page.Add($"<svg viewBox=\"0 0 {hertz.Most} {Height}\" height=\"{Height}\" preserveAspectRatio=\"none\">");
            if (truth)
                page.Add($"<path class=\"before\" d=\"{Curve(alike.Select(trial => trial.Excerpt!.CoherenceBefore))}\"/>");
            page.Add($"<path class=\"truth\" d=\"{Curve(runs.Select(run => run.Coherence[^1]))}\"/>");
            page.Add($"<path class=\"after\" d=\"{Curve(runs.Select(run => run.Coherence[0]))}\"/></svg></svg></div></figure>\n");
        }

        page.Add($"</div>\n");
    }

    /// <summary>A pixel of room at each end, or a line at 1 would lose half its width.</summary>
    private static double Y(double coherence) => Math.Round(1 + ((Height - 2) * (1 - coherence)), 1);

    private static string Curve(IEnumerable<double[]> curves) => string.Concat(Excerpt.Frequencies
        .Select((band, i) => (Hz: (band.LowHz + band.HighHz) / 2,
            Values: curves.Where(curve => i < curve.Length).Select(curve => curve[i]).ToArray()))
        .TakeWhile(point => point.Values.Length > 0)
        .Select((point, i) =>
            string.Create(CultureInfo.InvariantCulture, $"{(i == 0 ? 'M' : 'L')}{point.Hz} {Y(point.Values.Average())}")));
}
