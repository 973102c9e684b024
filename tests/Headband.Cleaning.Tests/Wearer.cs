using Headband.Recordings;

namespace Headband.Cleaning.Tests;

/// <summary>EEG with blinks as a function of time, so that it is the same signal at any rate.</summary>
internal static class Wearer
{
    public const double Seconds = 30;

    public static readonly double[] BlinkSeconds = [6, 9.1, 12.3, 15, 18.4, 21.2, 24, 27.3];

    /// <summary>Channels 0 and 1 are Fp1 and Fp2.</summary>
    public static Recording Record(double rateHz, int channels, double offset = 20_000) => Recording.OfEeg(
        Enumerable.Range(0, channels).Select(c => c < 2 ? $"Fp{c + 1}" : $"E{c}"), rateHz,
        [.. Enumerable.Range(0, channels).Select(c => Channel(c, rateHz, offset))]);

    public static double[] Channel(int channel, double rateHz, double offset)
    {
        Random random = new(channel);
        (double Hz, double Phase)[] waves = [.. Enumerable.Range(0, 12)
            .Select(k => (1.5 + (2.2 * (k + random.NextDouble())), 7 * random.NextDouble()))];
        double[] samples = new double[(int)(Seconds * rateHz)];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = offset + Blink(channel, i / rateHz);
            foreach ((double hz, double phase) in waves)
                samples[i] += 6 / Math.Sqrt(hz) * Math.Sin((2 * Math.PI * hz * i / rateHz) + phase);
        }

        return samples;
    }

    public static double Blink(int channel, double seconds)
    {
        double sum = 0;
        foreach (double peak in BlinkSeconds)
        {
            double distance = (seconds - peak) / (seconds < peak ? 0.05 : 0.09);
            sum += Math.Abs(distance) < 5 ? Math.Exp(-distance * distance / 2) : 0;
        }

        return sum * (channel < 2 ? 200 - (15 * channel) : 60 + (10 * (channel % 5)));
    }
}
