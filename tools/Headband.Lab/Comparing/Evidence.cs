using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Comparing;

/// <summary>Checks that labels and a truth are the recording's own, since any others would give figures too.</summary>
internal static class Evidence
{
    /// <summary>Even a slow blink is over sooner.</summary>
    private const double LongestBlinkSeconds = 5;

    /// <summary>A recording holds its truth once and another person's not at all, whatever artifacts lie on it.</summary>
    private const double LeastShare = 0.5, MostShare = 2;

    /// <summary>The labels, or null if detection cannot be scored against them.</summary>
    public static List<Label>? Usable(List<Label> labels, double seconds, ICollection<string> notes)
    {
        Label[] blinks = [.. labels.Where(label => label.Kind == Label.Blink)];
        int late = labels.Count(label => label.StartSeconds > seconds);
        if (2 * late > labels.Count
            || 2 * blinks.Count(blink => blink.EndSeconds - blink.StartSeconds > LongestBlinkSeconds) > blinks.Length)
        {
            notes.Add($"Its labels cannot be in seconds: they run to {labels.Max(label => label.EndSeconds):N0}, and it "
                + $"lasts {seconds:N0} s. Detection is not scored. Give them in seconds, not milliseconds or samples.");
            return null;
        }

        if (late > 0)
            notes.Add($"Labels that start after its end ({late:N0}) are left out. Check that they are this recording's.");
        if (blinks.Length == 0)
        {
            string kinds = PlainText.List(labels.Select(label => label.Kind).Distinct());
            notes.Add($"No label is '{Label.Blink}'{(kinds.Length > 0 ? $", only: {kinds}" : "")}. "
                + "So it has no F1, and every blink that is found counts as a false alarm.");
        }
        else if (labels.Find(label => label.Kind != Label.Blink && label.Kind.Contains(Label.Blink, StringComparison.Ordinal))
            is { } nearly)
        {
            notes.Add($"Labels such as {PlainText.Quote(nearly.Kind)} count as no blink. Only '{Label.Blink}' does.");
        }

        return labels.FindAll(label => label.StartSeconds <= seconds);
    }

    /// <summary>
    /// Whether the truth is in the input. It is judged on the steps between samples, where blinks weigh little.
    /// </summary>
    public static bool Holds(double[][] input, double[][] truth, ICollection<string> notes)
    {
        double[] shares = [.. input.Select(Series.Differences)
            .Zip(truth.Select(Series.Differences), (raw, pure) => Series.Dot(raw, pure) / Series.Energy(pure))
            .Where(double.IsFinite).Order()];
        if (shares.Length == 0 || shares[shares.Length / 2] is >= LeastShare and <= MostShare)
            return true;
        notes.Add("Its truth is not in it: that is other EEG, shifted in time, or in another unit. Nothing is scored against it. "
            + "The truth is the same recording without artifacts.");
        return false;
    }
}
