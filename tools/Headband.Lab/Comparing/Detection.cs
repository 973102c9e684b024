namespace Headband.Lab.Comparing;

/// <summary>Matches found blinks to labelled ones, one to one.</summary>
internal static class Detection
{
    /// <summary>A peak may lie this far outside its label, and twice as far outside a span to ignore.</summary>
    private const double SlackSeconds = 0.1;

    public static void Score(Scores scores, IReadOnlyList<double> peaks, IReadOnlyList<Label> labels, double seconds)
    {
        List<Label> unfound = [.. labels.Where(label => label.Kind == Label.Blink)];
        Label[] ignored = [.. labels.Where(label => label.Kind == Label.Ignore)];
        int hits = 0, falseAlarms = 0;
        foreach (double peak in peaks.Order())
        {
            if (unfound.FindIndex(label => Covers(label, peak, SlackSeconds)) is >= 0 and int found)
            {
                unfound.RemoveAt(found);
                hits++;
            }
            else if (!ignored.Any(label => Covers(label, peak, 2 * SlackSeconds)))
            {
                falseAlarms++;
            }
        }

        (scores[Metric.Hits], scores[Metric.FalseAlarms], scores[Metric.Missed]) = (hits, falseAlarms, unfound.Count);
        scores[Metric.Quiet] = QuietSeconds(peaks, labels, seconds);
        Derive(scores);
    }

    /// <summary>Sets F1 and accuracy from the counts, so that a row's figures always agree with each other.</summary>
    public static void Derive(Scores counts)
    {
        double? hits = counts[Metric.Hits], wrong = counts[Metric.FalseAlarms] + counts[Metric.Missed];
        double? right = hits + counts[Metric.Quiet];
        counts[Metric.F1] = hits + counts[Metric.Missed] > 0 ? 2 * hits / ((2 * hits) + wrong) : null;
        counts[Metric.Accuracy] = right / (right + wrong);
    }

    private static bool Covers(Label label, double time, double slack) =>
        time >= label.StartSeconds - slack && time <= label.EndSeconds + slack;

    /// <summary>The true negatives: whole seconds with no blink labelled and none found.</summary>
    private static int QuietSeconds(IReadOnlyList<double> peaks, IReadOnlyList<Label> labels, double seconds)
    {
        HashSet<int> found = [.. peaks.Select(peak => (int)peak)];
        Label[] busy = [.. labels.Where(label => label.Kind is Label.Blink or Label.Ignore)];
        return Enumerable.Range(0, (int)seconds)
            .Count(second =>
                !found.Contains(second) && !busy.Any(label => label.StartSeconds < second + 1 && label.EndSeconds > second));
    }
}
