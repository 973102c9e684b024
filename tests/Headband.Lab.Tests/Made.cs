using System.Text;
using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Numerics;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Lab.Tests;

/// <summary>Signals with a known truth, and short ways to run a method on them.</summary>
internal static class Made
{
    public const int Rate = SyntheticWearer.RateHz;

    public static string[] Names { get; } = [.. new WearerOptions().ChannelNames];

    /// <summary>Half a minute of a blinking wearer, with offsets of up to 20 mV, drift and mains.</summary>
    public static WearerRecording Wearer { get; } = SyntheticWearer.Record(30, new WearerOptions { Seed = 3 });

    public static Recording BlinkFree => Recording.OfEeg(Names, Rate, Wearer.BlinkFree);

    public static double[] Wave(int length, Func<int, double> sample) => [.. Enumerable.Range(0, length).Select(sample)];

    public static double[] Sine(double hz, double seconds, double peak = 1, double rate = Rate) =>
        Wave((int)(seconds * rate), i => peak * Math.Sin(2 * Math.PI * hz * i / rate));

    public static double[] Sum(params double[][] parts)
    {
        double[] sum = new double[parts[0].Length];
        foreach (double[] part in parts)
            Series.AddScaled(sum, 1, part);
        return sum;
    }

    public static double[][] Copy(double[][] x) => Array.ConvertAll(x, row => row.ToArray());

    public static Dictionary<string, string> Options(params string[] options) =>
        options.Select(option => option.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    /// <summary>The first two channels are the frontal pair.</summary>
    public static OfflineInput Input(double[][] eeg, double rate = Rate) =>
        new(eeg, [.. eeg.Select((_, c) => c < Names.Length ? Names[c] : $"E{c}")], rate,
            new FrontalPair(0, eeg.Length > 1 ? 1 : -1), Options());

    public static OfflineResult Clean(this OfflineInput input, string method, params string[] options) =>
        LabMethods.All.Single(one => one.Name == method).Clean(input with { Options = Options(options) }, CancellationToken.None);

    /// <summary>The error removed, in dB between 1 and 40 Hz.</summary>
    public static double Gain(OfflineInput input, OfflineResult result, double[][] truth)
    {
        Scorer scorer = new(input.Eeg, truth, input.Names, input.RateHz);
        double[][] output = scorer.View.Of(result.Eeg);
        double Error(double[][] x) => x.Select((row, c) => Series.Energy(Series.Minus(row, scorer.Truth![c]))).Sum();
        return Series.Decibels(Error(scorer.Input) / Error(output));
    }

    public static string Text(Action<Stream> write)
    {
        using MemoryStream stream = new();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(Series.Peak(Series.Minus(expected, actual)), 0, tolerance);
    }
}
