using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>Reads any text format. It surveys the whole file first, and then gives out its samples.</summary>
internal sealed partial class TableReader : RecordingReader
{
    private const int BlockRows = 512;

    private readonly Stream _file;
    private readonly TableSurvey _survey;
    private readonly RowReader _rows;
    private readonly GapAnnotator _gaps;
    private readonly StoredAnnotations _stored;
    private readonly double[] _frame;
    private readonly double _rateHz;
    private long _sample;
    private long _row = -1;
    private long _lostLeft;
    private bool _rowWaits;

    public TableReader(FileStream file, ReadOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        _file = file;
        TextSource source = TextSource.Of(file, options, Notes);
        TableHead head = new(source, options, Notes);
        if (head.Heading is [string first, string second, ..] && SpanHeadings().IsMatch($"{first},{second}"))
            throw new InvalidDataException("it holds only annotations and no EEG. Open the recording that it belongs to.");
        TableLayout layout = TableLayout.Of(source, head, options, Notes, cancellation);
        if (!layout.Columns.Any(column => column.IsSignal))
        {
            throw new InvalidDataException(
                $"it has no EEG, only {PlainText.List(layout.Columns.Select(column => column.Name))}. "
                + "If some of these are EEG, name them with --eeg.");
        }

        _survey = new TableSurvey(source, head, layout, options, Notes, progress, cancellation);
        (Info, _rateHz) = (Described(_survey.Info, AboutFile.Read(file.Name)), _survey.Timing.RateHz);
        _stored = new StoredAnnotations(AnnotationTable.PathFor(file.Name), _rateHz, options, Notes);
        _rows = new RowReader(source, head, layout, options.MicrovoltsPerUnit ?? 1);
        _gaps = new GapAnnotator(Info);
        _frame = new double[Info.Channels.Count];
    }

    protected override SampleBlock? ReadBlock()
    {
        int count = (int)Math.Min(BlockRows, Info.Samples - _sample);
        if (count == 0)
            return null;
        double[][] samples = [.. _frame.Select(_ => new double[count])];
        List<Annotation> annotations = [];
        for (int i = 0; i < count; i++, _sample++)
        {
            NextFrame(annotations);
            _gaps.Add(_frame, annotations);
            for (int c = 0; c < _frame.Length; c++)
                samples[c][i] = _frame[c];
        }

        bool atEnd = _sample == Info.Samples;
        if (atEnd)
        {
            _gaps.Finish(annotations);
            if (!_rows.Next())
                AddMarkers(_sample - 1, annotations);
        }

        _stored.Merge(annotations, atEnd ? double.PositiveInfinity : _sample / _rateHz);
        return new SampleBlock(samples, annotations);
    }

    protected override void Dispose(bool disposing)
    {
        _stored.Dispose();
        _rows.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    // Our own annotations and blinks, and the events of BIDS.
    [GeneratedRegex(
        "^(?:onset|start)(?:_s)?,(?:duration|peak|end)(?:_s)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SpanHeadings();

    /// <summary>A table holds neither its start nor its converter's codes.</summary>
    private static RecordingInfo Described(RecordingInfo info, Provenance provenance) => info with
    {
        Provenance = provenance,
        Start = info.Start ?? provenance.Start,
        Channels = [.. info.Channels.Select(channel =>
            channel.Kind == ChannelKind.Eeg && provenance.Scale is { } scale ? channel with { Scale = scale } : channel)],
    };

    private void NextFrame(List<Annotation> annotations)
    {
        if (!_rowWaits)
        {
            _rowWaits = _rows.Next()
                ? true
                : throw new InvalidDataException("it grew shorter while it was read. Try again once nothing else writes to it.");
            _lostLeft = _survey.Timing.Lost.GetValueOrDefault(++_row);
        }

        if (_lostLeft-- > 0)
        {
            Array.Fill(_frame, double.NaN);
            return;
        }

        for (int c = 0; c < _frame.Length; c++)
            _frame[c] = _rows.Values[_survey.Kept[c]] * _survey.Factors[c];
        AddMarkers(_sample, annotations);
        _rowWaits = false;
    }

    private void AddMarkers(long sample, List<Annotation> annotations)
    {
        foreach (string marker in _rows.Markers)
            annotations.Add(new Annotation(sample / _rateHz, 0, marker));
    }
}
