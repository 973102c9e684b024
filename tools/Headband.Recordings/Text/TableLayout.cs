using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>What each column of a text file holds, and how it writes its numbers.</summary>
internal sealed partial record TableLayout(string Format, Device? Device, IReadOnlyList<Column> Columns)
{
    /// <summary>The EEG columns are named after the device's montage, not by the file.</summary>
    public bool HasDefaultNames { get; init; }

    /// <summary>A row with only a time and a marker is an event between two samples, not a missing sample.</summary>
    public bool HasEventRows { get; init; }

    /// <summary>The rate that a line above the table gives, or a column.</summary>
    public double? StatedRateHz { get; init; }

    public static TableLayout Of(
        TextSource source, TableHead head, ReadOptions options, ICollection<string> notes, CancellationToken cancellation)
    {
        int width = Math.Max(head.Width, head.Heading?.Length ?? 0);
        if (width > Limits.Channels)
        {
            throw new InvalidDataException(
                $"line {head.HeadingLine} names {width:N0} columns; the limit is {Limits.Channels}. Export fewer.");
        }

        ColumnContents[] contents = [.. Enumerable.Range(0, width).Select(i => new ColumnContents(head, i))];
        TableLayout? layout = DeviceLayouts.Recognize(head, contents, options);
        if (layout is null && head.Heading is null && head.Rows.All(row => row.Length > width))
            contents = [.. contents, new ColumnContents(head, width)];
        layout = StatedColumns.Apply(layout ?? PlainLayout.Recognize(head, contents, source.Encoding, notes), head, notes);
        IReadOnlyList<Column> columns = WithOneClock(
            options.Eeg is null ? layout.Columns : Chosen(layout.Columns, options.Eeg), contents);
        Lazy<NumberStyle> usual = new(() => UsualStyle(head, columns));
        layout = layout with
        {
            Columns = [.. columns.Select(column => column.Role == ColumnRole.LeftOut ? column : column with
            {
                Unit = column.Role == ColumnRole.Eeg && !Units.IsOfEeg(column.Unit) ? head.Facts.Unit : column.Unit,
                Style = options.DecimalMark is { } mark
                    ? new NumberStyle(mark, IsGrouped: true)
                    : NumberStyle.ProvenBy(head.Column(column.Index)) ?? usual.Value,
            })],
        };
        return ColumnCensus.Refine(layout, source, head, contents, notes, cancellation);
    }

    /// <summary>The counter, unless it is known to count something other than samples.</summary>
    public Column? SampleCounter => Device is null or { CounterModulus: > 0 } ? First(ColumnRole.Counter) : null;

    public CounterGaps NewCounter() => new(
        Device?.CounterModulus ?? 0, Device?.CounterModulus > 0 || DeviceCounterHeading().IsMatch(SampleCounter?.Name ?? ""));

    public Column? First(ColumnRole role) => Columns.FirstOrDefault(column => column.Role == role);

    private static Column[] Chosen(IReadOnlyList<Column> columns, IReadOnlyList<string> names)
    {
        HashSet<int> chosen = ChannelNames.Chosen(
            [.. columns.Select(column => new Channel(column.Name, 1) { Heading = column.Heading })], names);
        return [.. columns.Select(column =>
            chosen.Contains(column.Index) ? column with { Role = ColumnRole.Eeg, IsSettled = true }
            : column.Role == ColumnRole.Eeg ? column with { Role = ColumnRole.Other } : column)];
    }

    /// <summary>
    /// Of several time columns, the one with the most different values among those that rise; of several counters, the first.
    /// </summary>
    private static Column[] WithOneClock(IReadOnlyList<Column> columns, ColumnContents[] contents)
    {
        Column? time = columns.Where(column => column.Role == ColumnRole.Time && !contents[column.Index].IsWords
            && !contents[column.Index].IsEmpty)
            .MaxBy(column => (!contents[column.Index].Wraps,
                contents[column.Index].IsClockText ? 2 : contents[column.Index].Numbers.Distinct().Count()));
        Column? counter = columns.FirstOrDefault(column => column.Role == ColumnRole.Counter && !contents[column.Index].IsWords);
        return [.. columns.Select(column =>
            column.Role is ColumnRole.Time or ColumnRole.Counter && column != time && column != counter
                ? column with { Role = ColumnRole.LeftOut, IsSettled = column.Role == ColumnRole.Time }
                : column)];
    }

    /// <summary>The style for columns that prove none themselves.</summary>
    private static NumberStyle UsualStyle(TableHead head, IReadOnlyList<Column> columns)
    {
        string[][] used = [.. columns.Where(column => column.IsSignal).Select(column => head.Column(column.Index))];
        string[] signals = [.. used.SelectMany(cells => cells)];
        if (NumberStyle.ProvenBy(signals) is { } proven)
            return proven;
        NumberStyle? ofTime = NumberStyle.ProvenBy(
            columns.Where(column => column.Role == ColumnRole.Time).SelectMany(column => head.Column(column.Index)));
        if (ofTime is not null && !signals.Any(cell => cell.Contains(ofTime.Mark == '.' ? ',' : '.')))
            return ofTime;
        bool commaIsUsual = head.Separator is ';' or Cells.CommaSpace;
        char unusual = commaIsUsual ? '.' : ',';
        bool HasUnusual(string cell) => cell.Contains(unusual) && !double.IsNaN(NumberStyle.Roughly(cell));
        if (used.FirstOrDefault(cells => cells.Any(HasUnusual)) is not { } doubtful)
            return new NumberStyle(commaIsUsual ? ',' : '.', IsGrouped: false);

        // Semicolons with three decimals after a point are common. Were those thousands, some numbers would be too small to
        // have one.
        return commaIsUsual && doubtful.All(HasUnusual) ? new NumberStyle('.', IsGrouped: false) : throw new OptionException(
            $"{PlainText.Quote(doubtful.First(HasUnusual))} could be a fraction or thousands. "
            + "Give --decimal point or --decimal comma.");
    }

    [GeneratedRegex("count|pack|seq", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DeviceCounterHeading();
}
