namespace Headband.Recordings.Text;

/// <summary>
/// A first pass over every row, which finds what no header of a text file tells: length, ranges, rate and gaps.
/// </summary>
internal sealed class TableSurvey
{
    private const int RowsBetweenReports = 4096;

    /// <summary>Fewer rows than channels are in doubt from this many channels on.</summary>
    private const int ManyChannels = 33;

    private readonly Func<RowReader> _openRows;
    private readonly Column[] _columns;
    private readonly SignalTraits[] _traits;
    private readonly long _rows;
    private long _emptyCells;

    public TableSurvey(
        TextSource source, TableHead head, TableLayout layout, ReadOptions options, ICollection<string> notes,
        IProgress<double>? progress, CancellationToken cancellation)
    {
        _openRows = () => new RowReader(source, head, layout, options.MicrovoltsPerUnit ?? 1);
        _columns = [.. layout.Columns.Where(column => column.IsSignal)];
        _traits = [.. _columns.Select(_ => new SignalTraits())];
        TimeStamps? stamps = NewStamps(head, layout);
        CounterGaps counter = layout.NewCounter();
        using RowReader rows = _openRows();
        bool counterCountsSamples = layout.SampleCounter is not null;
        for (; rows.Next(); _rows++)
        {
            Measure(rows.Values);
            stamps?.Add(_rows, rows.Time, rows.Line);
            counter.Add(_rows, counterCountsSamples ? rows.Counter : double.NaN);
            if (_rows % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(source.FractionRead);
            }
        }

        Kept = [.. Enumerable.Range(0, _columns.Length).Where(s => !_traits[s].IsEmpty)];
        if (Kept.Length == 0)
            throw TableHead.NoSamples();
        if (layout.Device is null && options.Eeg is null)
            CheckShape(head);
        Timing = new TableTiming(
            layout, stamps, () => ReadStamps(NewStamps(head, layout)!, cancellation), counter, options, notes);
        double lost = Timing.Lost.Values.Sum(count => (double)count);
        Limits.CheckGaps(lost / Timing.RateHz, Kept.Length * Timing.RateHz);
        CheckUnit(options);
        (Channel Channel, double Factor)[] sized = EegSize.Settle(
            [.. Channels().Zip(Kept.Select(s => _traits[s]))], head.IsOurs || layout.Device?.CounterModulus > 0, options, notes);
        Factors = [.. sized.Select(signal => signal.Factor)];
        Info = new RecordingInfo([.. sized.Select((signal, c) => signal.Channel with
        {
            Scale = SampleScale.For(
                signal.Channel, _traits[Kept[c]].Range.Low * Factors[c], _traits[Kept[c]].Range.High * Factors[c]),
        })])
        {
            Format = layout.Format,
            Samples = _rows + (long)lost,
            Start = stamps?.Start,
        };
        Report(rows, layout, notes);
    }

    public RecordingInfo Info { get; }

    public TableTiming Timing { get; }

    /// <summary>For each channel, its place among the signal columns. Those that are empty throughout are no channel.</summary>
    public int[] Kept { get; }

    /// <summary>For each channel, what brings its column to the channel's unit.</summary>
    public double[] Factors { get; }

    private TimeStamps? NewStamps(TableHead head, TableLayout layout)
    {
        if (layout.First(ColumnRole.Time) is not { } time)
            return null;
        using RowReader rows = _openRows();
        List<double> first = [];
        while (first.Count < head.Rows.Count && rows.Next())
            first.Add(rows.Time);
        return new TimeStamps(time, [.. first.Where(double.IsFinite)], head.Column(time.Index).Any(cell => cell.Contains(':')),
            deviceCounts: layout.Device?.CounterModulus > 0);
    }

    private IEnumerable<(long Row, double Seconds)> ReadStamps(TimeStamps stamps, CancellationToken cancellation)
    {
        using RowReader rows = _openRows();
        for (long row = 0; row < _rows && rows.Next(); row++)
        {
            cancellation.ThrowIfCancellationRequested();
            stamps.Add(row, rows.Time, rows.Line);
            if (!double.IsNaN(rows.Time))
                yield return (row, stamps.Last);
        }
    }

    /// <summary>Comes before any advice on the rate, which would only turn such a file into nonsense.</summary>
    private void CheckShape(TableHead head)
    {
        if (head.Heading?.Any(name => ChannelNames.Electrode(name) is not null) == true)
            return;
        if (Kept.Length >= ManyChannels && _rows < Kept.Length)
        {
            throw new InvalidDataException($"it would have {Kept.Length} channels of {_rows} samples, so its rows are probably "
                + "channels. Save it as UTF-8, or with a row for each sample and a column for each channel.");
        }

        if (_rows < Limits.LowestEegRateHz && head.WordyLines > _rows)
        {
            throw new InvalidDataException($"it is mostly text, with numbers on {_rows} of its lines: a header, a log or a "
                + "summary. Open the file that holds the samples.");
        }
    }

    private void Measure(double[] values)
    {
        for (int s = 0; s < values.Length; s++)
        {
            _traits[s].Add(values[s]);
            if (double.IsNaN(values[s]) && _columns[s].Role == ColumnRole.Eeg)
                _emptyCells++;
        }
    }

    private void CheckUnit(ReadOptions options)
    {
        if (options is { Unit: null, AnySignal: false } && EegSize.IsTooSmall(
            _traits.Where((_, s) => _columns[s] is { Role: ColumnRole.Eeg, Unit.Length: 0 }), out double span))
        {
            throw new OptionException(
                $"it gives no unit, and its values span only {span:G2}, too little for microvolts. Give --unit V, mV or uV.");
        }
    }

    private Channel[] Channels()
    {
        string[] names = ChannelNames.Unique(Kept.Select(s => _columns[s].Name));
        return [.. Kept.Select((s, c) => new Channel(names[c], Timing.RateHz)
        {
            Kind = _columns[s].Role switch
            {
                ColumnRole.Eeg => ChannelKind.Eeg,
                ColumnRole.Status => ChannelKind.Status,
                _ => ChannelKind.Other,
            },
            Unit = _columns[s].Unit,
            Heading = _columns[s].Heading,
        })];
    }

    private void Report(RowReader rows, TableLayout layout, ICollection<string> notes)
    {
        if (layout.HasDefaultNames)
            notes.Add($"The channels are named after the {layout.Device!.Name}'s default montage: {layout.Device.Montage}.");
        Column[] empty = [.. _columns.Where((_, s) => _traits[s].IsEmpty)];
        if (empty.Length > 0)
            notes.Add($"These columns are empty and are left out: {PlainText.List(empty.Select(column => column.Name))}.");
        if (layout.Columns.Where(column => column is { Role: ColumnRole.LeftOut, Name.Length: > 0 }
            && (layout.Device is null || !column.IsSettled)).ToList() is [_, ..] unused)
        {
            notes.Add($"These columns hold no EEG and are left out: {PlainText.List(unused.Select(column => column.Name))}.");
        }

        FalseSamples falseSamples = rows.FalseSamples;
        if (falseSamples.Placeholders > 0)
            notes.Add($"The rows of zeros at the start ({falseSamples.Placeholders:N0}) are placeholders, and are left out.");
        if (falseSamples.ZeroedRows > 0)
            notes.Add($"Rows with zeros in place of a lost sample ({falseSamples.ZeroedRows:N0}) are kept as annotated gaps.");
        if (falseSamples.Repeats > 0)
            notes.Add($"Rows that repeat the last one's sample number ({falseSamples.Repeats:N0}) are left out.");
        if (rows.EmptyRows > 0 && layout.First(ColumnRole.Time) is null && layout.First(ColumnRole.Counter) is null)
            notes.Add($"Empty rows ({rows.EmptyRows:N0}) are skipped. If they stand for lost samples, write NaN in their cells.");
        if (rows.OtherRows + falseSamples.Impedances is > 0 and long others)
            notes.Add($"Rows that hold other readings, such as impedances or motion, are left out ({others:N0}).");
        if (rows.TailLine is { } line)
            notes.Add($"The file ends in a cut-off row or in text, from line {line}; that is left out.");
        if (Timing.Lost.Count > 0)
        {
            notes.Add("Time or the counter jumps; "
                + $"the lost samples ({Timing.Lost.Values.Sum():N0}) are kept as annotated gaps ({Timing.Lost.Count:N0}).");
        }

        long cells = _emptyCells - falseSamples.ZeroedCells - (_rows * empty.Count(column => column.Role == ColumnRole.Eeg));
        if (cells > 0)
            notes.Add($"Empty EEG cells ({cells:N0}) are kept as annotated gaps.");
    }
}
