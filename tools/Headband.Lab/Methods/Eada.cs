using Headband.Lab.Numerics;

namespace Headband.Lab.Methods;

/// <summary>Egambaram's eyeblink artifact detection algorithm.</summary>
internal sealed class Eada(Job job) : FrameSearch(job)
{
    private static readonly Setting<double> Correlation =
        Setting.Number("correlation", 0.9, 0, 1, "A window holds a blink if Fp1 and Fp2 correlate more than this");

    private static readonly Setting<double> Deviations =
        Setting.Number(
            "deviations", 2, 0, 10, "The onset is the first displacement this many deviations above the mean displacement");

    private readonly (int Left, int Right) _pair = job.Eeg.FrontalPair;
    private readonly double _correlation = job.Get(Correlation), _deviations = job.Get(Deviations);

    public static IReadOnlyList<Setting> Settings { get; } = [Correlation, Deviations];

    protected override double Threshold(double[][] data, Interval window, double[] displacement) =>
        Series.Correlation(window.Of(data[_pair.Left]), window.Of(data[_pair.Right])) > _correlation
            ? Series.Mean(displacement) + (_deviations * Series.Deviation(displacement))
            : double.PositiveInfinity;
}
