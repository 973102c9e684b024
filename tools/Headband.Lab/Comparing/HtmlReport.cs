using Headband.Lab.Reporting;

namespace Headband.Lab.Comparing;

/// <summary>The page that <c>compare</c> writes.</summary>
internal sealed class HtmlReport(IReadOnlyList<Trial> trials)
{
    private static readonly Metric[] AgainstTruth =
    [
        Metric.Gain, Metric.SnrAfter, Metric.Correlation, Metric.Rmse, Metric.Frobenius, Metric.Coherence,
        .. Metric.Rhythms.Select(rhythm => rhythm.Error), Metric.Kept,
    ];

    private static readonly Metric[] AgainstLabels =
        [Metric.F1, Metric.Accuracy, Metric.Hits, Metric.FalseAlarms, Metric.Missed, Metric.Quiet];

    private static readonly Metric[] AgainstInput =
    [
        Metric.Removed, Metric.InputCorrelation, Metric.InputCoherence, .. Metric.Rhythms.Select(rhythm => rhythm.Change),
        Metric.Untouched, Metric.Kept, Metric.Found, Metric.RunTime,
    ];

    private readonly Html _page = new("Cleaning methods compared");
    private readonly string[] _methods = [.. trials[0].Runs.Select(run => run.Contender.Name)];

    /// <summary>Each method's summary of the recordings on which it ran.</summary>
    public static Scores[] Summaries(IEnumerable<Trial> trials) =>
        [.. trials.SelectMany(trial => trial.Runs).GroupBy(run => run.Contender.Name, run => run.Head).Select(Scores.Summary)];

    public void Write(Stream stream)
    {
        _page.Add($"<p>Recordings: {trials.Count}. Methods: {_methods.Length}. Signals are measured between 1 and 40 Hz. ");
        _page.Add($"The best figure of a column is bold, whether or not its lead is significant.</p>\n");
        _page.AddList("Options", trials[0].Runs.Select(run => run.Contender).Where(one => one.Options.Count > 0)
            .Select(one => (one.Name, one.OptionsText)));
        _page.AddList("Failures", trials.SelectMany(trial => trial.Failures));
        AddSummary();
        _page.Add($"<h2>Each recording</h2>\n");
        foreach ((int number, Trial trial) in trials.Index().Where(entry => entry.Item.Error is null))
            AddTrial(trial, number);
        _page.WriteTo(stream);
    }

    private static string ArtifactName(Trial trial) => trial.Artifact.Length > 0 ? trial.Artifact : "unlabelled";

    private static double? Damage(IEnumerable<Scores> channel) =>
        channel.Where(scores => scores[Metric.SnrBefore] is null).Max(scores => scores[Metric.Rmse]);

    private void AddSummary()
    {
        _page.Add($"<h2>All recordings</h2><p>Counts are totals, and F1 and accuracy come from those. ");
        _page.Add($"Every other figure is the median over those on which the method ran.</p>\n");
        AddTables(Summaries(trials), explained: true);
        SpreadSection.Add(_page, trials, Metric.Gain);
        SpreadSection.Add(_page, trials, Metric.F1);
        CoherenceChart.Add(_page, trials);

        IGrouping<string, Trial>[] byArtifact = [.. trials.GroupBy(ArtifactName)];
        HtmlTable.Add(_page, "SNR gain by artifact, dB", "Recordings are grouped by the kinds in their labels.", _methods,
            byArtifact.Select(
                group => new Column(group.Key, Metric.Gain, [.. Summaries(group).Select(scores => scores[Metric.Gain])])));
        foreach (IGrouping<string, Trial> group in byArtifact)
        {
            HtmlTable.Add(_page, $"SNR gain by channel, dB: {group.Key}", "", _methods, ByChannel([.. group], Metric.Gain));
            HtmlTable.Add(_page, $"Damage to channels without artifact, µV RMS: {group.Key}",
                "Such a channel has no gain, and all of its error is the method's. These are the worst over the recordings.",
                _methods, ByChannel([.. group], Metric.Rmse, Damage));
        }
    }

    private void AddTables(Scores[] rows, bool explained)
    {
        void Add(string caption, Metric[] metrics, string explanation) =>
            HtmlTable.Add(_page, caption, explained ? explanation : "", _methods, HtmlTable.Columns(rows, metrics));

        if (rows.Any(scores => scores[Metric.Rmse] is not null))
        {
            Add("Against the truth", AgainstTruth,
                "A band's error is the mean difference in its power over segments of about two seconds. "
                + "A method that rejects spans is scored on what it kept, so read its figures beside Kept.");
        }

        Add("Blink detection", AgainstLabels,
            "Accuracy counts each second without a labelled or a found blink as a true negative. "
            + "A method without a detector is credited with the blinks in what it removed.");
        Add("Against the input", AgainstInput,
            "These need no truth. They show how much a method changed, and cannot show whether the change was right.");
    }

    private IEnumerable<Column> ByChannel(Trial[] group, Metric metric, Func<IEnumerable<Scores>, double?>? combine = null)
    {
        combine ??= all => Scores.Median(all)[metric];
        ILookup<(string Method, string Channel), Scores> scores = group.SelectMany(trial => trial.Runs)
            .SelectMany(run => run.Channels, (run, channel) => (Method: run.Contender.Name, channel))
            .ToLookup(entry => (entry.Method, entry.channel.Name), entry => entry.channel.Scores);
        return scores.Select(entry => entry.Key.Channel).Distinct()
            .Select(channel =>
                new Column(channel, metric, [.. _methods.Select(method => combine(scores[(method, channel)]))]));
    }

    private void AddTrial(Trial trial, int number)
    {
        string before = trial.Runs.Max(run => run.Head[Metric.SnrBefore]) is { } snr
            ? $", SNR {Metric.SnrBefore.Format(snr)} dB"
            : "";
        _page.Add($"<details {(number == 0 ? "open" : "")}>");
        _page.Add($"<summary><b>{trial.Name}</b> {trial.Description}, {ArtifactName(trial)}{before}</summary>\n");
        HtmlTraces.Add(_page, trial, trial.Excerpt!, number);

        // With one recording, the tables above are its figures.
        if (trials.Count > 1)
            AddTables([.. trial.Runs.Select(run => run.Head)], explained: false);
        HtmlTable.Add(_page, "Removed by channel, µV RMS", "", _methods, ByChannel([trial], Metric.Removed));
        _page.AddList("Notes", trial.Notes.Select(note => (trial.Name, note))
            .Concat(
                trial.Runs.Where(run => run.Notes.Count > 0).Select(run => (run.Contender.Name, string.Join(' ', run.Notes)))));
        _page.Add($"</details>\n");
    }
}
