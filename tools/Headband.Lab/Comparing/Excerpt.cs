using Headband.Cleaning;
using Headband.Lab.Numerics;

namespace Headband.Lab.Comparing;

/// <summary>
/// What the report draws of the channel with the most artifact and the one with the least: some seconds, and their coherence.
/// </summary>
internal sealed class Excerpt
{
    private const double ShownSeconds = 8;

    /// <summary>A busy stretch, but not the busiest, which is often an electrode pop.</summary>
    private const double Rank = 0.8;

    private readonly Interval _span;
    private readonly int[] _channels;

    public Excerpt(Scorer scorer)
    {
        double rate = scorer.View.Rate;
        double[][] artifact = scorer.Truth is { } truth
            ? [.. scorer.Input.Zip(truth, (input, clean) => Series.Minus(input, clean))]
            : scorer.Input;
        Interval[] spans = Interval.Split(artifact[0].Length, (int)(ShownSeconds * rate));
        Interval Busy(double[] x) => spans.OrderBy(span => Series.Energy(span.Of(x))).ElementAt((int)(Rank * spans.Length));
        int[] order =
            [.. Enumerable.Range(0, artifact.Length).OrderByDescending(c => Series.Energy(Busy(artifact[c]).Of(artifact[c])))];

        _channels = [.. new[] { order[0], order[^1] }.Distinct()];
        _span = Busy(artifact[order[0]]);
        (StartSeconds, EndSeconds) = (_span.Start / rate, _span.End / rate);
        Names = Array.ConvertAll(_channels, c => scorer.Names[c]);
        Before = Cut(scorer.Input);
        Truth = scorer.Truth is null ? null : Cut(scorer.Truth);
        CoherenceBefore = Coherence(scorer.Input, scorer)[0];
    }

    /// <summary>The steps of a coherence curve, which ends early at a low rate.</summary>
    public static Band[] Frequencies { get; } = [.. Enumerable.Range(1, 39).Select(hz => new Band(hz, hz + 1))];

    public double[] CoherenceBefore { get; }

    public double StartSeconds { get; }

    public double EndSeconds { get; }

    public string[] Names { get; }

    public double[][] Before { get; }

    public double[][]? Truth { get; }

    /// <summary>The traces, and each channel's coherence over all that was kept of the recording.</summary>
    public (double[][] Traces, double[][] Coherence) After(OfflineResult result, Scorer scorer)
    {
        double[][] output = scorer.View.Of(result.Eeg);
        foreach ((int c, string name) in _channels.Zip(Names))
        {
            foreach (Interval rejected in Rejections.Of(result, name, scorer.View.Rate))
                rejected.Within(output[c].Length).Of(output[c]).Fill(double.NaN);
        }

        return (Cut(output), Coherence(output, scorer));
    }

    /// <summary>With the truth, or with the input if there is none.</summary>
    private double[][] Coherence(double[][] x, Scorer scorer) => Array.ConvertAll<int, double[]>(_channels, c =>
    {
        double rate = scorer.View.Rate;
        double[][] kept = Rows.Take(
            [x[c], (scorer.Truth ?? scorer.Input)[c]], [.. Enumerable.Range(0, x[c].Length).Where(i => !double.IsNaN(x[c][i]))]);
        if (kept[0].Length < 2 * rate)
            return [];
        Spectrum mine = new(kept[0], rate), theirs = new(kept[1], rate);
        return [.. Frequencies.TakeWhile(band => band.HighHz <= rate / 2).Select(band => mine.Coherence(theirs, band))];
    });

    private double[][] Cut(double[][] x) => Array.ConvertAll(_channels, c => _span.Of(x[c]).ToArray());
}
