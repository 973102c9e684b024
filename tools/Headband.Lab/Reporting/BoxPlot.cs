using Headband.Lab.Numerics;
using MathNet.Numerics.Statistics;

namespace Headband.Lab.Reporting;

/// <summary>A box for each sample, with every value as a dot, since there are often too few for a box to mean much.</summary>
internal static class BoxPlot
{
    public const string Explanation = "A box holds the middle half and its bar is the median.";

    private const int RowHeight = 28, HalfBox = 9;

    /// <summary>Tukey's: a whisker ends at the last value within this many box lengths.</summary>
    private const double Reach = 1.5;

    /// <param name="page">The page.</param>
    /// <param name="name">For screen readers.</param>
    /// <param name="samples">A row each. At least one has a value.</param>
    /// <param name="level">Where to draw a dashed line, if anywhere.</param>
    public static void Add(Html page, string name, IReadOnlyList<Sample> samples, double? level)
    {
        Axis axis = Axis.Around([.. samples.SelectMany(sample => sample.Values).Append(level).OfType<double>()]);
        int height = samples.Count * RowHeight;
        page.Add($"<div class=\"chart\"><svg height=\"{height + 24}\" role=\"img\" aria-label=\"{name}\">");
        axis.Draw(page, height);
        if (level is { } at)
            page.Add($"<line class=\"level\" x1=\"{axis.Percent(at)}%\" x2=\"{axis.Percent(at)}%\" y2=\"{height}\"/>");
        foreach ((int row, Sample sample) in samples.Index())
        {
            int y = (row * RowHeight) + (RowHeight / 2);
            page.Add($"<text class=\"name\" x=\"-10\" y=\"{y}\">{sample.Name}</text>");
            if (sample.Known is [_, ..] values)
                AddBox(page, Array.ConvertAll(values, axis.Percent), y);
        }

        page.Add($"</svg></div>\n");
    }

    private static void AddBox(Html page, double[] x, int y)
    {
        double Quantile(double share) => x.QuantileCustom(share, QuantileDefinition.R7);
        (double low, double median, double high) = (Quantile(0.25), Quantile(0.5), Quantile(0.75));
        double reach = Reach * (high - low);
        double[] near = Array.FindAll(x, value => value >= low - reach && value <= high + reach);
        page.Add($"<line x1=\"{near.Min()}%\" x2=\"{near.Max()}%\" y1=\"{y}\" y2=\"{y}\"/>");
        page.Add($"<rect x=\"{low:0.##}%\" width=\"{high - low:0.##}%\" y=\"{y - HalfBox}\" height=\"{2 * HalfBox}\"/>");
        page.Add($"<line class=\"median\" x1=\"{median:0.##}%\" x2=\"{median:0.##}%\" ");
        page.Add($"y1=\"{y - HalfBox}\" y2=\"{y + HalfBox}\"/>");
        foreach (double value in x.Distinct())
            page.Add($"<circle cx=\"{value}%\" cy=\"{y}\" r=\"2.5\"/>");
    }
}
