using System.Numerics;
using Sample = (long Index, double Microvolts);

namespace Headband.Rig;

/// <summary>
/// Measures of one channel at 250 Hz that tell a bad input from a wearer's EEG. Each is a median over short stretches, so a
/// blink or a lost frame does not move it.
/// </summary>
internal static class InputMeasures
{
    private const double RateHz = 250;

    // Whole periods of both mains frequencies, and few enough that the converter's clock error does not matter.
    private const int MainsFrames = 50;

    // The median of |x| for normal noise of unit RMS.
    private const double MedianOfNormal = 0.6745;

    // Zeros at drift, alpha, and both mains with their second harmonics. What is left peaks near 87 Hz, where EEG is weak.
    private static readonly double[] NoiseFilter = Notches(0, 10, 50, 50, 60, 60, 100, 120);

    public static double Offset(Sample[] samples) => Math.Abs(Median(samples.Select(sample => sample.Microvolts)));

    /// <summary>The peak of the stronger of 50 and 60 Hz.</summary>
    public static double Mains(Sample[] samples) =>
        Median(samples.Chunk(MainsFrames).Select(stretch => Math.Max(Tone(stretch, 50), Tone(stretch, 60))));

    /// <summary>The RMS of white noise that is as strong above the EEG's bands. NaN if too many frames are lost.</summary>
    public static double Noise(Sample[] samples)
    {
        int span = NoiseFilter.Length - 1;
        IEnumerable<double> filtered =
            from first in Enumerable.Range(0, Math.Max(0, samples.Length - span))
            where samples[first + span].Index == samples[first].Index + span
            select Math.Abs(NoiseFilter.Select((weight, k) => weight * samples[first + k].Microvolts).Sum());
        return Median(filtered) / MedianOfNormal;
    }

    public static Sample[] Difference(Sample[] first, Sample[] second) =>
        [.. first.Zip(second, (a, b) => (a.Index, a.Microvolts - b.Microvolts))];

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : double.NaN;

    private static double Tone(Sample[] stretch, double hz)
    {
        double mean = stretch.Average(sample => sample.Microvolts);
        Complex sum = Complex.Zero;
        foreach ((long index, double microvolts) in stretch)
            sum += Complex.FromPolarCoordinates(microvolts - mean, Math.Tau * hz * index / RateHz);
        return 2 * sum.Magnitude / stretch.Length;
    }

    /// <summary>The product of 1 - 2 cos(w) z + z² for each frequency, scaled to leave white noise as strong as it was.</summary>
    private static double[] Notches(params double[] frequencies)
    {
        double[] taps = [1];
        foreach (double hz in frequencies)
        {
            double middle = -2 * Math.Cos(Math.Tau * hz / RateHz);
            double[] padded = [0, 0, .. taps, 0, 0];
            taps = [.. Enumerable.Range(0, taps.Length + 2).Select(k => padded[k] + (middle * padded[k + 1]) + padded[k + 2])];
        }

        double norm = Math.Sqrt(taps.Sum(tap => tap * tap));
        return [.. taps.Select(tap => tap / norm)];
    }
}
