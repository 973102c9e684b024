using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Headband.Lab.Numerics;

/// <summary>One method's figure on each recording, person or night. Samples pair by place; null is no figure.</summary>
internal sealed record Sample(string Name, double?[] Values)
{
    public Sample(string name, IEnumerable<double> values)
        : this(name, values.Select(value => (double?)value).ToArray())
    {
    }

    public double[] Known => [.. Values.OfType<double>()];
}

/// <summary>A mean, with the sample deviation and Student's 95 % interval if there are two values or more.</summary>
internal sealed record Estimate(int Count, double Mean, double? Deviation)
{
    /// <summary>Values that differ by less than this differ by rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>What the figure can be. With few values an interval would reach beyond that.</summary>
    public (double Least, double Most) Bounds { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    public bool Varies => Deviation > Rounding;

    public double? StandardError => Deviation / Math.Sqrt(Count);

    public (double Low, double High)? Interval =>
        StandardError is { } error && error * StudentT.InvCDF(0, 1, Count - 1, 0.975) is var half
            ? (Math.Max(Bounds.Least, Mean - half), Math.Min(Bounds.Most, Mean + half))
            : null;

    public static Estimate Of(double[] x) => new(x.Length, x.Mean(), x.Length > 1 ? x.StandardDeviation() : null);
}

/// <summary>Student's two-sided test of the differences between two samples. It is undefined if they do not vary.</summary>
internal sealed record PairedTest(string Higher, string Lower, Estimate Difference)
{
    private const double Level = 0.05;

    public double? T => Difference.Varies ? Difference.Mean / Difference.StandardError : null;

    public double? P => T is { } t ? 2 * StudentT.CDF(0, 1, Difference.Count - 1, -Math.Abs(t)) : null;

    /// <summary><see cref="P"/>, raised by Holm's rule for the number of pairs that were tested.</summary>
    public double? HolmP { get; private init; }

    public bool IsSignificant => HolmP < Level;

    /// <summary>Every pair that has two places or more in common, those of the highest sample first.</summary>
    public static PairedTest[] Among(IEnumerable<Sample> samples)
    {
        Sample[] ranked = [.. samples.OrderByDescending(sample => sample.Known.Mean())];
        PairedTest[] tests =
            [.. ranked.SelectMany((a, i) => ranked.Skip(i + 1).Select(b => Of(a, b))).Where(test => test.Difference.Count > 1)];
        int[] order = [.. Enumerable.Range(0, tests.Length).Where(i => tests[i].P is not null).OrderBy(i => tests[i].P)];
        double adjusted = 0;
        foreach ((int rank, int i) in order.Index())
        {
            adjusted = Math.Clamp((order.Length - rank) * tests[i].P!.Value, adjusted, 1);
            tests[i] = tests[i] with { HolmP = adjusted };
        }

        return tests;
    }

    private static PairedTest Of(Sample a, Sample b)
    {
        Estimate difference = Estimate.Of([.. a.Values.Zip(b.Values, (x, y) => x - y).OfType<double>()]);
        return difference.Mean < 0
            ? new(b.Name, a.Name, difference with { Mean = -difference.Mean })
            : new(a.Name, b.Name, difference);
    }
}

/// <summary>Welch's test that several samples share one mean, whatever their variances.</summary>
internal sealed record WelchAnova(double F, int Between, double Within)
{
    public double P => 1 - FisherSnedecor.CDF(Between, Within, F);

    /// <summary>Over the samples that vary; null if fewer than two do.</summary>
    public static WelchAnova? Of(IEnumerable<Sample> samples)
    {
        (Estimate Of, double Weight)[] groups = [.. samples.Select(sample => Estimate.Of(sample.Known)).Where(one => one.Varies)
            .Select(one => (one, Math.Pow(one.StandardError!.Value, -2)))];
        int k = groups.Length;
        if (k < 2)
            return null;
        double total = groups.Sum(group => group.Weight), mean = groups.Sum(group => group.Weight * group.Of.Mean) / total;
        double between = groups.Sum(group => group.Weight * Math.Pow(group.Of.Mean - mean, 2)) / (k - 1);
        double lambda = groups.Sum(group => Math.Pow(1 - (group.Weight / total), 2) / (group.Of.Count - 1)) / ((k * k) - 1);
        return new WelchAnova(between / (1 + (2 * (k - 2) * lambda)), k - 1, 1 / (3 * lambda));
    }
}
