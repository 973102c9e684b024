using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Cli.Plotting;

/// <summary>
/// Takes offset, drift and mains out of a trace, for the eye only. It runs both ways, so it shifts nothing in time.
/// </summary>
internal static class DisplayFilter
{
    public const double LowHz = 0.5;
    public const double HighHz = 40;

    private static readonly double[] MainsHz = [50, 60];

    /// <summary>The filtered trace. Missing samples stay missing.</summary>
    public static double[] Apply(double[] samples, double rateHz) => Apply(samples, rateHz, removeBaseline: true);

    /// <summary>
    /// The raw trace less the cleaned one's baseline. With a high-pass of its own it would swing for a second around each
    /// blink, and seem to differ from the cleaned trace where the two are the same.
    /// </summary>
    public static double[] OnBaselineOf(double[] raw, double[] cleaned, double rateHz)
    {
        double[] removed = [.. raw.Zip(cleaned, (before, after) => before - after)];

        // An offline method may take an offset away too.
        double offset = removed.Where(double.IsFinite).Order().ElementAtOrDefault(removed.Count(double.IsFinite) / 2);
        return [.. Apply(removed, rateHz, removeBaseline: false)
            .Zip(Apply(cleaned, rateHz), (part, rest) => part - offset + rest)];
    }

    private static double[] Apply(double[] samples, double rateHz, bool removeBaseline)
    {
        if (samples.Length == 0)
            return [];
        double[] trace = Recording.OfEeg([""], rateHz, [samples]).WithGapsFilled().Samples[0];
        if (trace.Length >= rateHz)
            trace = Mains.Remove(trace, rateHz, Array.FindAll(MainsHz, hz => hz + 1 < rateHz / 2));
        double[] filtered = new Band(removeBaseline ? LowHz : 0, HighHz).Filter(trace, rateHz);
        return [.. samples.Select((sample, i) => double.IsNaN(sample) ? sample : filtered[i])];
    }
}
