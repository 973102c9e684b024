using System.Numerics;
using Sample = (long Index, double Microvolts);

namespace Headband.Rig;

/// <summary>Measures of a short stretch of one channel at 250 Hz, in microvolts. Lost frames do not disturb them.</summary>
internal static class InputMeasures
{
    /// <summary>Stretches must share so many samples, or the filters would miss what lies between them.</summary>
    public const int Overlap = 16;

    private const double RateHz = 250;

    // Whole periods of both mains frequencies, and few enough that the converter's clock error does not matter.
    private const int MainsFrames = 50;

    // The median of |x| for normal noise of unit RMS.
    private const double MedianOfNormal = 0.6745;

    // Zeros at both mains and their second harmonics. It passes drift whole, and alpha nearly so.
    private static readonly double[] SlowFilter = Scaled(Notches(50, 50, 60, 60, 100, 120), taps => taps.Sum());

    // Zeros at drift and alpha too. What is left peaks near 87 Hz, where EEG is weak. White noise stays as strong as it was.
    private static readonly double[] FastFilter =
        Scaled(Notches(0, 10, 50, 50, 60, 60, 100, 120), taps => Math.Sqrt(taps.Sum(tap => tap * tap)));

    public static double Offset(IReadOnlyList<Sample> samples) => Math.Abs(samples.Average(sample => sample.Microvolts));

    /// <summary>The highest peak at 50 or 60 Hz.</summary>
    public static double Mains(IReadOnlyList<Sample> samples) => samples.Chunk(MainsFrames)
        .Where(stretch => stretch.Length == MainsFrames)
        .Select(stretch => Math.Max(Tone(stretch, 50), Tone(stretch, 60)))
        .DefaultIfEmpty().Max();

    /// <summary>Drift and the EEG's bands, without mains.</summary>
    public static double[] Slow(IReadOnlyList<Sample> samples) => Filter(samples, SlowFilter);

    /// <summary>What lies above the EEG's bands, without mains.</summary>
    public static double[] Fast(IReadOnlyList<Sample> samples) => Filter(samples, FastFilter);

    /// <summary>From peak to peak.</summary>
    public static double Swing(double[] values) => values.Max() - values.Min();

    /// <summary>The RMS of normal noise, by a median that a spike does not move.</summary>
    public static double Noise(double[] values) => Median(values.Select(Math.Abs)) / MedianOfNormal;

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : double.NaN;

    private static double[] Filter(IReadOnlyList<Sample> samples, double[] taps)
    {
        List<double> filtered = [];
        for (int first = 0, span = taps.Length - 1; first + span < samples.Count; first++)
        {
            if (samples[first + span].Index != samples[first].Index + span)
                continue;
            double sum = 0;
            for (int k = 0; k <= span; k++)
                sum += taps[k] * samples[first + k].Microvolts;
            filtered.Add(sum);
        }

        return [.. filtered];
    }

    private static double Tone(Sample[] stretch, double hz)
    {
        double mean = stretch.Average(sample => sample.Microvolts);
        Complex sum = Complex.Zero;
        foreach ((long index, double microvolts) in stretch)
            sum += Complex.FromPolarCoordinates(microvolts - mean, Math.Tau * hz * index / RateHz);
        return 2 * sum.Magnitude / stretch.Length;
    }

    /// <summary>The product of 1 - 2 cos(w) z + z² for each frequency.</summary>
    private static double[] Notches(params double[] frequencies)
    {
        double[] taps = [1];
        foreach (double hz in frequencies)
        {
            double middle = -2 * Math.Cos(Math.Tau * hz / RateHz);
            double[] padded = [0, 0, .. taps, 0, 0];
            taps = [.. Enumerable.Range(0, taps.Length + 2).Select(k => padded[k] + (middle * padded[k + 1]) + padded[k + 2])];
        }

        return taps;
    }

    private static double[] Scaled(double[] taps, Func<double[], double> gain) => [.. taps.Select(tap => tap / gain(taps))];
}
