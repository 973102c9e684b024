namespace Headband.Recordings.Text;

/// <summary>
/// Reads a table's rows of samples from its start. A row that cannot be read for certain stops it, with the line's number.
/// </summary>
internal sealed class RowReader : IDisposable
{
    private readonly LineReader _lines;
    private readonly Cells _cells;
    private readonly TextEncoding _encoding;
    private readonly TableLayout _layout;
    private readonly string _lineWord;
    private readonly long _firstLine;
    private readonly Column[] _signals;
    private readonly Column[] _markers;
    private readonly Column[] _apart;
    private readonly Column[] _eeg;
    private readonly string[] _heldMarkers;
    private readonly Column? _time;
    private readonly Column? _counter;
    private readonly int _leastCells;
    private readonly int _usualCells;
    private double _stamp;
    private double _count;

    public RowReader(TextSource source, TableHead head, TableLayout layout, double microvoltsPerUnit)
    {
        (_lines, _cells, _encoding, _layout) = (source.OpenLines(), new Cells(head.Separator), source.Encoding, layout);
        (_firstLine, _time, _counter) = (head.FirstRowLine, layout.First(ColumnRole.Time), layout.First(ColumnRole.Counter));
        _lineWord = source.LineWord;
        _signals = [.. layout.Columns.Where(column => column.IsSignal)];
        _markers = [.. layout.Columns.Where(column => column.Marks)];
        _apart = [.. layout.Columns.Where(column => column.IsApart)];
        _eeg = [.. layout.Columns.Where(column => column.Role == ColumnRole.Eeg)];
        _heldMarkers = [.. _markers.Select(_ => "")];
        _leastCells = _eeg.Where(column => column.IsSettled || column.Index < head.LongestRow)
            .Max(column => (int?)column.Index + 1) ?? 1;
        _usualCells = head.Rows.Take(Math.Max(1, head.Rows.Count - 1)).Min(row => row.Length);
        Values = new double[_signals.Length];
        FalseSamples = new FalseSamples(head, layout, microvoltsPerUnit);
    }

    /// <summary>The current row's value for each signal column, NaN where it is missing.</summary>
    public double[] Values { get; }

    public double Time => _stamp;

    public double Counter => _count;

    /// <summary>The markers that begin at the current row, or after the last.</summary>
    public List<string> Markers { get; } = [];

    public long Line => _lines.Number;

    public FalseSamples FalseSamples { get; }

    /// <summary>The line from which a cut-off last row or a footer was left out.</summary>
    public long? TailLine { get; private set; }

    /// <summary>How many rows of bare separators stood between samples.</summary>
    public long EmptyRows { get; private set; }

    /// <summary>How many rows held something other than a sample or an event.</summary>
    public long OtherRows { get; private set; }

    public bool Next()
    {
        Markers.Clear();
        Exception? doubt = null;
        int emptyRows = 0;
        while (_lines.TryRead(out ReadOnlySpan<char> line))
        {
            if (Line < _firstLine || TableHead.IsComment(line))
                continue;
            if (_cells.Split(line).Width == 0)
            {
                emptyRows += _cells.Count >= _usualCells ? 1 : 0;
                continue;
            }

            if ((_layout.HasEventRows && IsEventRow()) || (_apart.Length > 0 && IsApartRow()))
            {
                OtherRows += Array.Exists(_apart, column => !column.Marks && IsFilled(column)) ? 1 : 0;
                ReadMarkers();
                continue;
            }

            // What may be the file's ragged end is an error only if samples follow it.
            if (NoRowBecause() is { } reason)
            {
                doubt ??= new InvalidDataException($"{_lineWord} {Line} {reason}. Repair or delete that {_lineWord}.");
                TailLine ??= Line;
                continue;
            }

            if (doubt is not null)
                throw doubt;
            ReadValues();
            ReadMarkers();
            if (!FalseSamples.IsSample(Values, ref _count, ref _stamp))
                continue;
            EmptyRows += emptyRows;
            return true;
        }

        return false;
    }

    public void Dispose() => _lines.Dispose();

    private static bool IsFalse(ReadOnlySpan<char> cell) => cell.Equals("false", StringComparison.OrdinalIgnoreCase);

    private bool IsEventRow() =>
        _layout.Columns.All(column => column.Role is ColumnRole.Time or ColumnRole.Marker || _cells[column.Index].IsEmpty);

    private bool IsFilled(Column column) => !NumberStyle.IsMissing(_cells[column.Index]);

    private bool IsApartRow() => !_eeg.Any(IsFilled) && _apart.Any(IsFilled);

    private string? NoRowBecause()
    {
        if (_cells.Count < _leastCells || (!_lines.Terminated && _cells.Count < _usualCells))
            return $"has {_cells.Count} cells where the rows have {Math.Max(_leastCells, _usualCells)}";
        Column first = _layout.Columns[0];
        if (first.Role is ColumnRole.Marker or ColumnRole.LeftOut || NumberStyle.IsMissing(_cells[0])
            || _cells[0].ContainsAnyInRange('0', '9') && !char.IsLetter(_cells[0][0]))
        {
            return null;
        }

        return first.IsSignal && _cells.ToArray().Any(Separators.IsValue)
            ? null
            : $"starts with {PlainText.Quote(_cells[0])} where a number belongs";
    }

    private void ReadValues()
    {
        // A device may add auxiliary values to some rows. In any other table, a cell too many shifts the rest.
        if (_cells.Width > _layout.Columns.Count && (_layout.Device is null || _time is not null))
        {
            throw new InvalidDataException(
                $"{_lineWord} {Line} has {_cells.Width} cells where the rows have {_layout.Columns.Count}. "
                + $"Repair or delete that {_lineWord}.");
        }

        for (int s = 0; s < _signals.Length; s++)
        {
            Values[s] = Read(_signals[s]);
            if (Math.Abs(Values[s]) > Limits.Magnitude)
            {
                throw new InvalidDataException($"{_lineWord} {Line} has {Values[s]:G4} for {_signals[s].Name}; "
                    + $"the limit is {Limits.Magnitude:0e0}. Repair or empty that cell.");
            }
        }

        bool timeMayBeCut = !_lines.Terminated && _time?.Index == _cells.Count - 1;
        _stamp = _time is null || timeMayBeCut ? double.NaN : Read(_time);
        _count = _counter is null ? double.NaN : _counter.Parse(_cells[_counter.Index]);
    }

    private double Read(Column column)
    {
        ReadOnlySpan<char> cell = _cells[column.Index];
        double value = column.Parse(cell);
        if (!double.IsNaN(value) || NumberStyle.IsMissing(cell))
            return value;
        string found = $"{_lineWord} {Line} has {PlainText.Quote(cell)} for {column.Name}";
        throw double.IsNaN(NumberStyle.Roughly(cell.ToString()))
            ? new InvalidDataException($"{found}, which is no number. Repair that cell, or empty it to mark a gap.")
            : new OptionException($"{found}, but the decimal mark so far is '{column.Style.Mark}'. "
                + "Repair that cell, or give --decimal point or --decimal comma.");
    }

    /// <summary>A column rests empty, false or at a number, and a marker that is held over several rows counts once.</summary>
    private void ReadMarkers()
    {
        for (int m = 0; m < _markers.Length; m++)
        {
            ReadOnlySpan<char> cell = _cells[_markers[m].Index];
            if (cell.SequenceEqual(_heldMarkers[m]))
                continue;
            _heldMarkers[m] = cell.ToString();
            double number = _markers[m].Parse(cell);
            if (number == _markers[m].Rest || NumberStyle.IsMissing(cell) || IsFalse(cell))
                continue;
            Markers.AddRange(!double.IsNaN(number) ? [PlainText.Seconds(number)]
                : EventCodes.In(_heldMarkers[m]) ?? [_encoding.Certain(PlainText.OneLine(_heldMarkers[m]), Line)]);
        }
    }
}
