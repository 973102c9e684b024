using System.Diagnostics;
using Headband.Cleaning;
using Headband.Lab.Signals;
using Headband.Recordings;

namespace Headband.Lab.Comparing;

/// <summary>
/// Runs every method on every recording, one at a time so that run times mean something. No failure stops the rest.
/// </summary>
internal sealed class Comparison(IReadOnlyList<Contender> contenders, ReadOptions reading, string? frontal)
{
    public Trial[] Run(
        IReadOnlyList<Subject> subjects, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        bool namesRepeat = subjects.DistinctBy(subject => Path.GetFileName(subject.RecordingPath)).Count() < subjects.Count;
        return [.. subjects.Select((subject, i) =>
        {
            string name = namesRepeat ? subject.RecordingPath : Path.GetFileName(subject.RecordingPath);
            return Attempt(
                () => RunOn(subject, name, done => progress?.Report((i + done) / subjects.Count), cancellation),
                error =>
                    new Trial(name, [.. contenders.Select(contender => new Run(contender) { Error = error })]) { Error = error });
        })];
    }

    /// <summary>Any exception counts, a numerical library's too: an hour of other results must not go with it.</summary>
    private static T Attempt<T>(Func<T> work, Func<string, T> failed)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return failed(PlainText.OneLine(failure.Message));
        }
    }

    private static Run RunOne(
        Contender contender, OfflineInput input, Scorer scorer, Excerpt excerpt, List<Label>? labels,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        long started = Stopwatch.GetTimestamp();
        OfflineResult result = contender.Clean(input, cancellation);
        double runSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        (Scores head, Scores[] channels) = scorer.Score(result);
        (head[Metric.RunTime], head[Metric.Found]) = (runSeconds, result.Blinks.Count);
        if (labels is not null)
        {
            Detection.Score(
                head, [.. result.Blinks.Select(blink => blink.PeakSeconds)], labels, input.Eeg[0].Length / input.RateHz);
        }

        (double[][] traces, double[][] coherence) = excerpt.After(result, scorer);
        return new Run(contender)
        {
            Head = head,
            Channels = [.. scorer.Names.Zip(channels)],
            Traces = traces,
            Coherence = coherence,
            Notes = result.Notes,
        };
    }

    private Trial RunOn(Subject subject, string name, Action<double> report, CancellationToken cancellation)
    {
        using RecordingReader reader = RecordingReader.Open(subject.RecordingPath, reading, null, cancellation);
        MemoryNeed.Require(reader.Info);
        RecordedEeg eeg = new(Recording.ReadAll(reader, null, cancellation));
        List<string> notes = [.. reader.Notes];
        List<Label>? labels = subject.LabelsPath is null
            ? null
            : Evidence.Usable(Label.Read(subject.LabelsPath, reading), eeg.Length / eeg.Rate, notes);
        Scorer scorer = new(eeg.Samples, subject.LoadTruth(eeg, reading, cancellation), eeg.Names, eeg.Rate);
        if (scorer.Truth is not null && !Evidence.Holds(scorer.Input, scorer.Truth, notes))
            scorer = new(eeg.Samples, truth: null, eeg.Names, eeg.Rate);
        Excerpt excerpt = new(scorer);
        OfflineInput input =
            new(eeg.Samples, eeg.Names, eeg.Rate, eeg.Frontal(frontal), new Dictionary<string, string>());

        List<Run> runs = [];
        foreach (Contender contender in contenders)
        {
            runs.Add(Attempt(() => RunOne(contender, input, scorer, excerpt, labels, cancellation),
                error => new Run(contender) { Error = error }));
            report((double)runs.Count / contenders.Count);
        }

        return new Trial(name, runs)
        {
            Artifact = string.Join(
                " + ", (labels ?? []).Select(label => label.Kind).Except([Label.Ignore]).Order(StringComparer.Ordinal)),
            Description =
                FormattableString.Invariant($"{eeg.Names.Length} channels, {eeg.Rate:0.##} Hz, {eeg.Length / eeg.Rate:0.#} s"),
            Excerpt = excerpt,
            Notes = [.. notes, .. eeg.Names.Except(scorer.Names).Select(idle => $"{idle} is flat or railed and is not scored.")],
        };
    }
}
