using System.Globalization;

namespace Headband.Lab.Reporting;

/// <summary>
/// A horizontal scale. Places are percentages, so a chart stretches with the page while its text keeps its size.
/// </summary>
internal readonly record struct Axis(double Least, double Most)
{
    private const int MostSteps = 6;

    /// <summary>A round number.</summary>
    private double Step
    {
        get
        {
            double least = (Most - Least) / MostSteps, decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
            return decade * Array.Find([1.0, 2, 5, 10], factor => factor * decade >= least);
        }
    }

    /// <summary>Holds the values with a little room to each side.</summary>
    public static Axis Around(IReadOnlyCollection<double> values)
    {
        double room = Math.Max(0.01, 0.05 * (values.Max() - values.Min()));
        return new Axis(values.Min() - room, values.Max() + room);
    }

    public double Percent(double value) => Math.Round(100 * (value - Least) / (Most - Least), 2);

    /// <summary>Grid lines down to <paramref name="height"/> pixels, and their numbers below.</summary>
    public void Draw(Html page, int height, string unit = "")
    {
        for (double tick = Math.Ceiling(Least / Step); tick * Step <= Most; tick++)
        {
            double x = Percent(tick * Step);
            string label = (Math.Round(tick * Step, 6) + 0.0).ToString(CultureInfo.InvariantCulture);
            page.Add($"<line class=\"grid\" x1=\"{x}%\" x2=\"{x}%\" y2=\"{height}\"/>");
            page.Add($"<text x=\"{x}%\" y=\"{height + 16}\" text-anchor=\"middle\">{label} {unit}</text>");
        }
    }
}
