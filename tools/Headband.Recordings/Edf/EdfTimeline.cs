namespace Headband.Recordings.Edf;

/// <summary>
/// What a first pass over the annotations finds: where time starts, jumps and ends, and which spans are filler.
/// </summary>
internal sealed class EdfTimeline
{
    public EdfTimeline(EdfHeader header, EdfRecords records, IReadOnlyList<Channel> channels, CancellationToken cancellation)
    {
        double halfSample = 0.5 / channels.Max(channel => channel.RateHz), paused = 0;
        Annotation? padding = null;
        List<Annotation> annotations = [];
        for (long r = 0, end = header.AnnotationBytes > 0 ? records.Count : 0; r < end; r++)
        {
            cancellation.ThrowIfCancellationRequested();
            annotations.Clear();
            double? onset = records.Load(r, annotations);
            if (r == 0)
                FirstRecordSeconds = onset ?? 0;
            if (header.IsDiscontinuous)
            {
                double pause = (onset
                    ?? throw Misplaced(r, "does not give its time")) - FirstRecordSeconds - (r * header.RecordSeconds) - paused;
                if (pause < -Math.Max(2 * halfSample, header.RecordSeconds / 100))
                    throw Misplaced(r, "starts before the one before it has ended");
                if (pause > halfSample)
                {
                    Pauses.Enqueue((r, pause));
                    paused += pause;
                    Limits.CheckGaps(paused, channels.Sum(channel => channel.RateHz));
                }
            }

            foreach (Annotation annotation in annotations)
            {
                if (annotation.Text == Annotation.Padding)
                    padding = FromFirstSample(annotation);
                else if (annotation.Text.StartsWith(Annotation.Gap, StringComparison.Ordinal))
                    Gaps.Add(FromFirstSample(annotation));
            }

            if (Gaps.Count + Pauses.Count > Limits.Annotations)
            {
                throw new InvalidDataException(
                    $"it has more than {Limits.Annotations:N0} gaps, which is the limit. Split the recording.");
            }
        }

        Seconds = (records.Count * header.RecordSeconds) + paused;
        if (padding is { DurationSeconds: > 0 }
            && padding.OnsetSeconds > Seconds - header.RecordSeconds + halfSample
            && Math.Abs(padding.OnsetSeconds + padding.DurationSeconds - Seconds) < halfSample)
        {
            (Padding, Seconds) = (padding, padding.OnsetSeconds);
        }
    }

    /// <summary>How long after the header's start time the first sample lies.</summary>
    public double FirstRecordSeconds { get; }

    /// <summary>The length with pauses and without padding.</summary>
    public double Seconds { get; }

    /// <summary>The annotation on the filler of the last record, if there is one.</summary>
    public Annotation? Padding { get; }

    /// <summary>In a discontinuous file, the time that is missing before a record.</summary>
    public Queue<(long Record, double Seconds)> Pauses { get; } = [];

    /// <summary>The spans that annotations call gaps.</summary>
    public List<Annotation> Gaps { get; } = [];

    public Annotation FromFirstSample(Annotation annotation) =>
        annotation with { OnsetSeconds = Math.Round(annotation.OnsetSeconds - FirstRecordSeconds, 9) };

    private static InvalidDataException Misplaced(long record, string how) =>
        new($"it is discontinuous, and record {record + 1} {how}. Export the file again.");
}
