namespace Headband.Recordings.Tests;

/// <summary>Builds text files.</summary>
internal static class Tables
{
    public const double Epoch = 1_700_000_000;

    public static string Table(string? heading, Func<int, FormattableString> row, int rows = 300) =>
        (heading is null ? "" : heading + "\n")
            + string.Concat(Enumerable.Range(0, rows).Select(i => FormattableString.Invariant(row(i)) + "\n"));

    /// <summary>A value that is as restless as EEG.</summary>
    public static double Noise(int channel, int sample) => Math.Round(40 * Math.Sin(((double)sample * sample) + channel + 1), 2);

    public static string Noises(int channels, int sample, string separator = ",") => string.Join(
        separator, Enumerable.Range(0, channels).Select(c => FormattableString.Invariant($"{Noise(c, sample)}")));

    public static double[][] NoiseChannels(int channels, int samples) =>
        [.. Enumerable.Range(0, channels).Select(c => Enumerable.Range(0, samples).Select(i => Noise(c, i)).ToArray())];

    public static string Zeros(int count) => string.Join(',', Enumerable.Repeat(0, count));

    /// <summary>A row of BrainFlow's file for a Cyton.</summary>
    public static FormattableString Cyton(int counter, int sample, double seconds) =>
        $"{counter % 256},{Noises(8, sample)},{Zeros(13)},{Epoch + seconds:F4},0";
}
