using System.Numerics;

namespace Headband.Benches;

internal static class Signals
{
    public static double Deviation(IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    /// <summary>The peak of the sine at a frequency, under a Hann window.</summary>
    public static double Tone(ReadOnlySpan<double> values, double hz)
    {
        double mean = values.ToArray().Average();
        Complex sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += Complex.FromPolarCoordinates(
                (values[i] - mean) * (1 - Math.Cos(Math.Tau * i / values.Length)), Math.Tau * hz * i / 250);
        }

        return 2 * sum.Magnitude / values.Length;
    }

    /// <summary>The mean square of <see cref="Tone"/> over stretches of four seconds.</summary>
    public static double Power(double[] values, double hz) => values.Chunk(1000).Average(chunk => Math.Pow(Tone(chunk, hz), 2));
}
