using System.Globalization;
using System.Text;
using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Comparing;

/// <summary>Before and after, as inline SVG: it follows the page's colours and needs no script and no font.</summary>
internal static class HtmlTraces
{
    private const int Width = 1000;
    private const int HalfHeight = 100;

    /// <summary>Room above the input's peak, for a method that makes it larger.</summary>
    private const double Headroom = 1.1;

    public static void Add(Html page, Trial trial, Excerpt excerpt, int number)
    {
        double[] ranges = Array.ConvertAll(excerpt.Before, trace => Math.Max(1, Math.Ceiling(Headroom * Series.Peak(trace))));
        page.Add($"<h3>Before and after, {excerpt.StartSeconds:0.0} to {excerpt.EndSeconds:0.0} s</h3>");
        page.Add($"<p class=\"key\"><span class=\"before\">Before</span> <span class=\"after\">After</span> ");
        if (excerpt.Truth is not null)
            page.Add($"<span class=\"truth\">Truth</span> ");
        page.Add($"A break in the line is a rejected span.</p><svg class=\"defs\" aria-hidden=\"true\"><defs>");
        for (int c = 0; c < ranges.Length; c++)
        {
            page.Add($"<g id=\"trace-{number}-{c}\"><path class=\"before\" d=\"{Path(excerpt.Before[c], ranges[c])}\"/>");
            page.Add($"<path class=\"truth\" d=\"{Path(excerpt.Truth?[c] ?? [], ranges[c])}\"/></g>");
        }

        page.Add($"</defs></svg><div class=\"traces\">\n");
        foreach (Run run in trial.Runs)
        {
            foreach ((int c, double[] trace) in run.Traces.Index())
            {
                page.Add($"<figure><figcaption><b>{run.Contender.Name}</b> {excerpt.Names[c]}, ±{ranges[c]:0} µV</figcaption>");
                page.Add($"<svg viewBox=\"0 {-HalfHeight} {Width} {2 * HalfHeight}\" ");
                page.Add($"role=\"img\" aria-label=\"{excerpt.Names[c]} before and after\">");
                page.Add($"<use href=\"#trace-{number}-{c}\"/>");
                page.Add($"<path class=\"after\" d=\"{Path(trace, ranges[c])}\"/></svg></figure>\n");
            }
        }

        page.Add($"</div>\n");
    }

    /// <summary>The signal ends at 40 Hz, so one point for each unit of width loses nothing that shows.</summary>
    private static string Path(double[] trace, double range)
    {
        StringBuilder path = new();
        int? previous = null;
        for (int x = 0; x < Width && trace.Length > 0; x++)
        {
            double sample = trace[(int)((long)x * trace.Length / Width)];
            int? y = double.IsNaN(sample) ? null : (int)Math.Round(-HalfHeight * Math.Clamp(sample / range, -2, 2));
            if (y is not null && previous is null)
                path.Append(CultureInfo.InvariantCulture, $"M{x} {y}l0 0");
            else if (y is not null)
                path.Append(CultureInfo.InvariantCulture, $" 1 {y - previous}");
            previous = y;
        }

        return path.ToString();
    }
}
