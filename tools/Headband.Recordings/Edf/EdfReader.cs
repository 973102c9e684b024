namespace Headband.Recordings.Edf;

/// <summary>Reads EDF, EDF+, BDF and BDF+ as one continuous recording, with any pauses as gaps.</summary>
internal sealed class EdfReader : RecordingReader
{
    private const double BlockSeconds = 1;

    private readonly Stream _file;
    private readonly double _recordSeconds;
    private readonly EdfRecords _records;
    private readonly EdfTimeline _timeline;
    private readonly SampleQueue[] _queues;
    private readonly FilledGaps[] _gaps;
    private readonly long[] _given;
    private long _record;
    private double _paused;
    private double _pauseLeft;

    public EdfReader(Stream file, ReadOptions options, CancellationToken cancellation)
    {
        _file = file;
        EdfText coding = new(options.Encoding);
        (EdfHeader header, Provenance provenance) = EdfProvenance.Take(EdfHeader.Read(file, coding, Notes));
        if (header.Signals.All(signal => signal.IsAnnotations))
            throw new InvalidDataException("it holds only annotations and no EEG. Open the recording that it belongs to.");
        _recordSeconds = header.RecordSeconds;
        if (_recordSeconds <= 0)
            throw EdfHeader.Damaged($"its records last {_recordSeconds} s");
        _records = new EdfRecords(file, header, coding, Notes);
        if (_records.Count * _recordSeconds > Limits.Days * 86400.0)
        {
            throw new InvalidDataException(
                $"it claims to last more than {Limits.Days} days, which is the limit. Check the file, or split it.");
        }

        Channel[] channels = EdfChannels.From(header, _records, options, Notes);
        _timeline = new EdfTimeline(header, _records, channels, cancellation);
        RecordingInfo info = new(channels)
        {
            Format = header.Flavour.Name + (header.AnnotationBytes > 0 || header.Reserved is [_, 'D', 'F', '+', ..] ? "+" : ""),
            Start = header.Start?.AddMilliseconds(provenance.Start?.Millisecond ?? 0),
            Provenance = provenance,
            Origin = new EdfOrigin(
                header.Patient, header.Recording, _recordSeconds, _timeline.FirstRecordSeconds, header.AnnotationBytes),
        };
        Info = info with { Samples = (long)Math.Round(_timeline.Seconds * info.RateHz) };
        if (options.RateHz is { } rate && Math.Abs(rate - info.RateHz) > 1e-3)
        {
            throw new OptionException(
                $"its header gives a rate of {info.RateHz:G7} Hz, not {rate:G7}. Leave out --rate, which is for text files.");
        }

        NoteTimeline();
        coding.Report(Notes);

        Annotation[] gaps = [.. _timeline.Gaps.OrderBy(gap => gap.OnsetSeconds)];
        _gaps = [.. channels.Select(channel => new FilledGaps(channel, gaps))];
        _queues = [.. channels.Select(_ => new SampleQueue())];
        _given = new long[channels.Length];
    }

    private double Seconds => (_record * _recordSeconds) + _paused;

    protected override SampleBlock? ReadBlock()
    {
        if (_record == _records.Count)
            return null;
        List<Annotation> stored = [], annotations = [];
        for (double end = Seconds + BlockSeconds; _record < _records.Count && Seconds < end;)
        {
            if (_timeline.Pauses.TryPeek(out (long Record, double Seconds) pause) && pause.Record == _record)
            {
                _pauseLeft = _timeline.Pauses.Dequeue().Seconds;
                annotations.Add(new Annotation(Seconds, _pauseLeft, Annotation.Gap));
            }

            if (_pauseLeft > 0)
                QueuePause();
            else
                QueueRecord(stored);
        }

        annotations.AddRange(stored.Select(_timeline.FromFirstSample).Where(annotation => annotation != _timeline.Padding));
        return new SampleBlock([.. Enumerable.Range(0, _queues.Length).Select(Take)], annotations);
    }

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        base.Dispose(disposing);
    }

    private void NoteTimeline()
    {
        if (_timeline.Pauses.Count > 0)
        {
            Notes.Add($"The file is discontinuous; its pauses ({_timeline.Pauses.Count}, "
                + $"{_timeline.Pauses.Sum(pause => pause.Seconds):G6} s in all) are kept as annotated gaps.");
        }

        if (_records.DamagedAnnotations > 0)
            Notes.Add($"Damaged annotations are left out: {_records.DamagedAnnotations}.");
    }

    private void QueueRecord(List<Annotation> annotations)
    {
        _records.Load(_record++, annotations);
        for (int c = 0; c < _queues.Length; c++)
            _records.Decode(c, Info.Channels[c].Scale, _queues[c]);
    }

    private void QueuePause()
    {
        double seconds = Math.Min(_pauseLeft, BlockSeconds);
        _pauseLeft -= seconds;
        _paused += seconds;
        for (int c = 0; c < _queues.Length; c++)
            _queues[c].Grow((int)Math.Max(0, SamplesAt(Seconds, c) - _given[c] - _queues[c].Count)).Fill(double.NaN);
    }

    private double[] Take(int channel)
    {
        double[] samples = _queues[channel]
            .Take((int)Math.Min(_queues[channel].Count, SamplesAt(_timeline.Seconds, channel) - _given[channel]));
        _given[channel] += samples.Length;
        _gaps[channel].Reopen(samples);
        return samples;
    }

    private long SamplesAt(double seconds, int channel) => (long)Math.Round(seconds * Info.Channels[channel].RateHz);
}
