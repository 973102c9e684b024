using MathNet.Numerics.Statistics;

namespace Headband.Lab.Comparing;

/// <summary>
/// The figures that could be measured. One that is undefined, such as the SNR of a channel without error, is absent.
/// </summary>
internal sealed class Scores
{
    private readonly Dictionary<Metric, double> _values = [];

    public double? this[Metric metric]
    {
        get => _values.TryGetValue(metric, out double value) ? value : null;
        set
        {
            if (value is { } known && double.IsFinite(known))
                _values[metric] = known;
            else
                _values.Remove(metric);
        }
    }

    public static Scores Mean(IEnumerable<Scores> all) => Combine([.. all], Statistics.Mean);

    public static Scores Median(IEnumerable<Scores> all) => Combine([.. all], Statistics.Median);

    /// <summary>
    /// The medians over recordings, but the totals of detection: a median would hide the one recording that goes wrong.
    /// </summary>
    public static Scores Summary(IEnumerable<Scores> recordings)
    {
        Scores[] all = [.. recordings];
        Scores summary = Median(all), totals = Combine(all, values => values.DefaultIfEmpty(double.NaN).Sum());
        foreach (Metric count in new[] { Metric.Found, Metric.Hits, Metric.FalseAlarms, Metric.Missed, Metric.Quiet })
            summary[count] = totals[count];
        Detection.Derive(summary);
        return summary;
    }

    private static Scores Combine(Scores[] all, Func<IEnumerable<double>, double> combine)
    {
        Scores combined = new();
        foreach (Metric metric in Metric.All)
            combined[metric] = combine(all.Select(scores => scores[metric]).OfType<double>());
        return combined;
    }
}
