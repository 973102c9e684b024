using System.Globalization;

namespace Headband.Recordings.Edf;

/// <summary>Writes continuous EDF+ or BDF+, a record at a time, with the annotation signal last.</summary>
internal sealed class EdfSink : ISampleSink
{
    private const int AnnotationBytesPerSecond = 120;

    // A live file cannot wait to be widened: what has found no room is lost if the process is killed.
    // This holds a marker of 50 characters for every frame of a 60 Hz screen.
    private const int LiveAnnotationBytesPerSecond = 4200;

    // A finished file is copied to win back empty room if that is more than this share of it.
    private const double MostEmptyShare = 0.05;
    private const long MostRecords = 99_999_999;

    /// <summary>Rounding below a nanovolt is arithmetic, not loss.</summary>
    private const double NegligibleMicrovolts = 1e-3;

    private readonly string _path;
    private readonly string _shownAs;
    private readonly bool _live;
    private readonly DateTime? _start;
    private readonly OutputFile _output;
    private readonly SignalEncoder[] _encoders;
    private readonly AnnotationBacklog _backlog;
    private readonly byte[] _record;
    private readonly double _firstRecordSeconds;
    private readonly int _leastAnnotationBytes;
    private EdfHeader _header;
    private long _records;

    public EdfSink(string path, RecordingInfo info, EdfFlavour flavour, bool live, string? shownAs = null)
    {
        (_path, _shownAs, _live, _start) = (path, shownAs ?? path, live, info.Start);
        _leastAnnotationBytes = EdfLayout.AnnotationBytes(info, AnnotationBytesPerSecond);
        int room = live ? EdfLayout.AnnotationBytes(info, LiveAnnotationBytesPerSecond) : _leastAnnotationBytes;
        _header = EdfLayout.For(info, flavour, Math.Max(room, info.Origin?.AnnotationBytes ?? 0));
        _firstRecordSeconds = info.Origin?.FirstRecordSeconds is > 0 and < 1 and double fraction ? fraction : 0;
        _encoders = [.. info.Channels.Zip(_header.Signals, (channel, signal) => new SignalEncoder(channel, signal, flavour))];
        _backlog = new AnnotationBacklog(_header.AnnotationBytes - Tal.LongestRecordTimeBytes);
        _record = new byte[_header.RecordBytes];
        _output = OutputFile.CreateAs(path, _shownAs);
        _output.Stream.Write(_header.ToBytes());
        if (live)
        {
            _output.Stream.Flush();
            _output.Publish();
        }
    }

    /// <summary>What the samples had lost to rounding before they came here.</summary>
    public double EarlierErrorMicrovolts { get; init; }

    /// <summary>The largest rounding error in any EEG channel so far.</summary>
    public double WorstErrorMicrovolts => EarlierErrorMicrovolts
        + (_encoders.Where(encoder => encoder.Channel.Kind == ChannelKind.Eeg).Max(encoder => (double?)encoder.WorstError) ?? 0);

    public void Append(int channel, ReadOnlySpan<double> samples) => _encoders[channel].Queue.Add(samples);

    public void Annotate(Annotation annotation) =>
        _backlog.Add(Tal.Encode(annotation.OnsetSeconds + _firstRecordSeconds, annotation.DurationSeconds, annotation.Text));

    public void Describe(RecordingInfo info)
    {
        _header = EdfLayout.For(info, _header.Flavour, _header.AnnotationBytes);
        _output.Stream.Flush();
        RandomAccess.Write(_output.Stream.SafeFileHandle, (_header with { Records = _records }).ToBytes(), 0);
    }

    public void WriteReady()
    {
        // A file that is not live keeps its last record back, so that late annotations can still go into it.
        while (Array.TrueForAll(_encoders, encoder => encoder.HasRecord)
            && (_live || _encoders[0].Queue.Count > _header.Signals[0].SamplesPerRecord))
        {
            WriteRecord();
        }
    }

    public void Complete(ICollection<string> notes)
    {
        double seconds = (_records * _header.RecordSeconds)
            + _encoders.Max(encoder => encoder.Queue.Count / encoder.Channel.RateHz);
        long records = _records + _encoders.Zip(_header.Signals,
            (encoder, signal) => (encoder.Queue.Count + signal.SamplesPerRecord - 1) / signal.SamplesPerRecord).Max();

        // A file without a record could hold no annotation, and no reader would open it.
        records = Math.Max(records, 1);
        double padding = (records * _header.RecordSeconds) - seconds;
        if (padding > 0.5 / _encoders.Max(encoder => encoder.Channel.RateHz))
        {
            Annotate(new Annotation(seconds, padding, Annotation.Padding));
            notes.Add($"The last record is padded by {padding:G4} s, annotated as {Annotation.Padding}.");
        }

        while (_records < records)
            WriteRecord();
        WriteRecordCount();
        PutInPlace();
        NoteLosses(notes);
        NoteHeaderLosses(notes);
    }

    public void Dispose() => _output.Dispose();

    private void WriteRecord()
    {
        if (_records == MostRecords)
        {
            throw new InvalidDataException(
                $"An {_header.Flavour.Name} header counts at most {MostRecords:N0} records. Write .csv instead.");
        }

        int at = 0;
        foreach (SignalEncoder encoder in _encoders)
            at += encoder.Encode(_record.AsSpan(at));
        byte[] time = Tal.Encode(_firstRecordSeconds + (_records * _header.RecordSeconds), 0, "");
        time.CopyTo(_record, at);
        _backlog.Fill(_record.AsSpan(at + time.Length));
        _output.Stream.Write(_record);
        _records++;
        if (_live)
            WriteRecordCount();
    }

    /// <summary>After the record it counts, so that the header never claims more than the file holds.</summary>
    private void WriteRecordCount()
    {
        _output.Stream.Flush();
        byte[] count = EdfHeader.Field(_records.ToString(CultureInfo.InvariantCulture), EdfNumber.Width);
        RandomAccess.Write(_output.Stream.SafeFileHandle, count, EdfHeader.RecordCountOffset);
    }

    /// <summary>If its annotations need more room than the file has, or far less, a fitted copy takes its place.</summary>
    private void PutInPlace()
    {
        EdfRepacker repacker = new(_output.Stream, _header with { Records = _records }, _backlog);
        int needed = Math.Max(repacker.NeededBytes, _leastAnnotationBytes);
        _output.Stream.Flush(flushToDisk: _live);
        if (!_backlog.IsEmpty || _header.AnnotationBytes - needed > MostEmptyShare * _header.RecordBytes)
        {
            try
            {
                using OutputFile fitted = OutputFile.CreateAs(_path, _shownAs);
                repacker.CopyTo(fitted.Stream, needed);
                if (_live)
                    _output.Dispose();
                fitted.Commit();
                return;
            }
            catch (Exception failure) when (_backlog.IsEmpty && failure is IOException or UnauthorizedAccessException)
            {
                // The disk has no room for a copy, or another program holds the file. It is whole as it is.
            }
        }

        if (!_live)
            _output.Commit();
    }

    private void NoteLosses(ICollection<string> notes)
    {
        if (_header.Flavour == EdfFlavour.Edf && WorstErrorMicrovolts > NegligibleMicrovolts)
        {
            notes.Add($"EDF holds 16 bits, so precision is lost: EEG samples are rounded by up to {WorstErrorMicrovolts:G2} uV. "
                + "Write .bdf to keep 24 bits.");
        }
        else if (WorstErrorMicrovolts > 2 * SampleScale.Gain24.Step)
        {
            notes.Add($"Precision is lost: 24 bits over so wide a range round EEG samples by up to {WorstErrorMicrovolts:G2} uV. "
                + "Write .csv to keep them.");
        }

        if (_encoders.Where(encoder => encoder.Clipped > 0).ToList() is [_, ..] clipped)
        {
            notes.Add($"{clipped.Sum(encoder => encoder.Clipped)} samples of "
                + $"{PlainText.List(clipped.Select(encoder => encoder.Channel.Name))} "
                + "lie beyond the channel's range and are clipped. Write .csv to keep them.");
        }
    }

    private void NoteHeaderLosses(ICollection<string> notes)
    {
        if (_start is not null && _header.Start is null)
            notes.Add($"A header holds the hundred years from {EdfStart.FirstYear}, so a start in {_start:yyyy} is lost.");
        if (_header.Patient + _header.Recording is string fields && EdfHeader.Ascii(fields) != fields)
            notes.Add("A header holds only ASCII, so other characters in the patient and recording fields become '_'.");

        string[] renamed = [.. _encoders.Select(encoder => encoder.Channel.Name)
            .Where(name => name.Length > EdfHeader.LabelWidth || EdfHeader.Ascii(name) != name)];
        if (renamed.Length > 0)
        {
            notes.Add($"A label holds {EdfHeader.LabelWidth} ASCII characters, so these are shortened or respelled: "
                + $"{PlainText.List(renamed)}.");
        }
    }
}
