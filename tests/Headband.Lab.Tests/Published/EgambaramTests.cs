using System.Numerics;
using Headband.Cleaning;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Xunit.Abstractions;

namespace Headband.Lab.Tests.Published;

/// <summary>Repeats the experiments behind tables 3.1 and 5.5, and prints the rows of docs/using/lab-results.md.</summary>
public class EgambaramTests(ITestOutputHelper output)
{
    private const int Rate = 256;
    private const int Length = 10 * Rate;
    private const int Trials = 100;

    /// <summary>
    /// The thesis gives one channel. CCA needs several, so the blink is spread over as many as its real recordings have.
    /// </summary>
    private static readonly double[] BlinkShares = [1, 1, 0.5, 0.5, 0.5, 0.4, 0.4, 0.2, 0.2, 0.2, 0.1, 0.1, 0.05, 0.05];

    private static readonly double[] BlinksOfChapter3 = Bells((100, 4.5), (-75, 7.5), (50, 20.5));
    private static readonly double[] BlinksOfChapter4 = Bells((15, 5), (15, 30), (10, 60), (12, 85));

    [Fact]
    public void The_SNR_before_comes_out_with_the_natural_logarithm()
    {
        double[] eeg = Pink(new Random(1));

        Assert.Equal(-10.30, Figures.Of(eeg, BlinksOfChapter4, Made.Sum(eeg, BlinksOfChapter4)).Snr, 0.005);
    }

    [Fact]
    public void Table_3_1()
    {
        const double PublishedSnrBefore = -9.8427;
        double deviation = Series.Deviation(BlinksOfChapter3) * Math.Exp(PublishedSnrBefore / 10);
        Figures Measure(Envelope envelope)
        {
            Random random = new(31);
            Figures mean = Figures.Mean(Enumerable.Range(0, Trials).Select(_ =>
            {
                // Chapter 3 does not say which modes are EEG; chapter 4 says the first two.
                double[] eeg = Draws.WithRms(Autoregressive(random), deviation);
                double[][] modes = Emd.Decompose(Made.Sum(eeg, BlinksOfChapter3), envelope, mostModes: 2);
                return Figures.Of(eeg, BlinksOfChapter3, Made.Sum(modes[..2]));
            }));
            output.WriteLine($"| {envelope} {mean}");
            return mean;
        }

        (Figures cubic, Figures hermite, Figures akima) =
            (Measure(Envelope.Cubic), Measure(Envelope.Hermite), Measure(Envelope.Akima));

        Assert.True(cubic.Rmse > Math.Max(hermite.Rmse, akima.Rmse), "The cubic spline is the worst, as published.");
        Assert.InRange(akima.Snr, PublishedSnrBefore + 8, 10);
    }

    [Fact]
    public void Table_5_5()
    {
        string[] methods = ["fast-emd-cca", "fast-cca", "swt"];
        Random random = new(55);
        List<Figures[]> trials = [];
        for (int trial = 0; trial < Trials; trial++)
        {
            // Fp1 and Fp2 correlate by 0.6 between blinks; the thesis finds "below 0.7".
            double[][] eeg = [.. BlinkShares.Select(_ => Pink(random))];
            eeg[1] = Made.Sum(Series.Scaled(eeg[0], 0.6), Series.Scaled(eeg[1], 0.8));
            double[][] mixed =
                [.. eeg.Zip(BlinkShares, (channel, share) => Made.Sum(channel, Series.Scaled(BlinksOfChapter4, share)))];
            trials.Add(Array.ConvertAll(methods, method =>
            {
                OfflineResult result = Made.Input(method == "swt" ? mixed[..1] : mixed, Rate)
                    .Clean(method, "highpass=0", "lowpass=0");
                return Figures.Of(eeg[0], BlinksOfChapter4, result.Eeg[0]);
            }));
        }

        Figures[] means = [.. methods.Select((_, m) => Figures.Mean(trials.Select(trial => trial[m])))];
        foreach ((string method, Figures mean) in methods.Zip(means))
            output.WriteLine($"| {method} {mean}");
        Assert.True(
            means[1].Snr > means[0].Snr && means[0].Snr > means[2].Snr, "The published order is FastCCA, FastEMD-CCA, SWT.");
        Assert.Equal(0.9257, means[1].EegCorrelation, 0.1);
    }

    private static double[] Bells(params (double Height, double At)[] bells) =>
        Made.Wave(Length, i => bells.Sum(bell => bell.Height * Math.Exp(-Math.Pow((10.0 * i / Rate) - bell.At, 2))));

    /// <summary>Equation 3.13, after it has settled.</summary>
    private static double[] Autoregressive(Random random)
    {
        double[] y = random.Noise(2 * Length);
        for (int t = 4; t < y.Length; t++)
            y[t] += (1.5084 * y[t - 1]) - (0.1587 * y[t - 2]) - (0.3109 * y[t - 3]) - (0.0510 * y[t - 4]);
        return Series.Centred(y.AsSpan(Length));
    }

    /// <summary>Unit deviation, with power falling as 1/f.</summary>
    private static double[] Pink(Random random)
    {
        const int Size = 4096;
        double[] noise = random.Noise(2 * Size);
        Complex[] spectrum = [.. Enumerable.Range(0, Size)
            .Select(k => k is > 0 and < Size / 2 ? new Complex(noise[k], noise[Size + k]) / Math.Sqrt(k) : 0)];
        Fourier.Inverse(spectrum);
        return Draws.WithRms(Series.Centred(Made.Wave(Length, i => spectrum[i].Real)), 1);
    }

    /// <summary>
    /// Equations 3.16 to 3.20 and 4.10 to 4.15. The SNR is ten times the natural logarithm of a ratio of deviations.
    /// </summary>
    private sealed record Figures(double EegCorrelation, double BlinkCorrelation, double Rmse, double Prd, double Snr)
    {
        public static Figures Of(double[] eeg, double[] blinks, double[] cleaned)
        {
            double[] error = Series.Minus(eeg, cleaned);
            return new Figures(
                Series.Correlation(eeg, cleaned),
                Series.Correlation(blinks, Made.Sum(blinks, error)),
                Series.Rms(error),
                100 * Series.Rms(error) / Series.Rms(eeg),
                10 * Math.Log(Series.Deviation(eeg) / Series.Deviation(error)));
        }

        public static Figures Mean(IEnumerable<Figures> trials)
        {
            Figures[] all = [.. trials];
            return new Figures(
                all.Average(one => one.EegCorrelation), all.Average(one => one.BlinkCorrelation),
                all.Average(one => one.Rmse), all.Average(one => one.Prd), all.Average(one => one.Snr));
        }

        public override string ToString() =>
            $"| EEG correlation {EegCorrelation:0.000} | blink correlation {BlinkCorrelation:0.000} "
            + $"| RMSE {Rmse:0.00} | PRD {Prd:0} | SNR {Snr:0.00} |";
    }
}
