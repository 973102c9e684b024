using System.Globalization;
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
        layout ??= PlainLayout.Recognize(head, contents, source.Encoding, notes);
        IReadOnlyList<Column> columns = WithOneClock(
            options.Eeg is null ? layout.Columns : Chosen(layout.Columns, options.Eeg), contents);
        string unit = head.Preamble.Select(line => UnitLine().Match(line).Groups[1].Value)
            .FirstOrDefault(text => Units.MicrovoltsIn(text) is not null) ?? "";
        Lazy<NumberStyle> usual = new(() => UsualStyle(head, columns));
        layout = layout with
        {
            StatedRateHz = head.Preamble.Select(line => RateIn(line, head.Separator)).FirstOrDefault(rate => rate > 0),
            Columns = [.. columns.Select(column => column.Role == ColumnRole.LeftOut ? column : column with
            {
                Unit = column.Role == ColumnRole.Eeg && Units.MicrovoltsIn(column.Unit) is null ? unit : column.Unit,
                Style = options.DecimalMark is { } mark
                    ? new NumberStyle(mark, IsGrouped: true)
                    : NumberStyle.ProvenBy(head.Column(column.Index)) ?? usual.Value,
            })],
        };
        return ColumnCensus.Refine(layout, source, head, contents, notes, cancellation);
    }

    public static bool NamesRate(string heading) => RateLine().Match($"{heading} 1") is { Success: true, Index: 0 };

    public Column? First(ColumnRole role) => Columns.FirstOrDefault(column => column.Role == role);

    private static Column[] Chosen(IReadOnlyList<Column> columns, IReadOnlyList<string> names)
    {
        HashSet<int> chosen = ChannelNames.Chosen(
            [.. columns.Select(column => new Channel(column.Name, 1) { Heading = column.Heading })], names);
        return [.. columns.Select(column =>
            chosen.Contains(column.Index) ? column with { Role = ColumnRole.Eeg, IsSettled = true }
            : column.Role == ColumnRole.Eeg ? column with { Role = ColumnRole.Other } : column)];
    }

    /// <summary>Of several time columns, the one with the most different values; of several counters, the first.</summary>
    private static Column[] WithOneClock(IReadOnlyList<Column> columns, ColumnContents[] contents)
    {
        Column? time = columns.Where(column => column.Role == ColumnRole.Time && !contents[column.Index].IsWords
            && !contents[column.Index].IsEmpty)
            .MaxBy(column => contents[column.Index].IsClockText ? 2 : contents[column.Index].Numbers.Distinct().Count());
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

    private static double? RateIn(string line, char separator)
    {
        Match match = RateLine().Match(line);
        if (!match.Success)
            return null;
        string digits = match.Groups["rate"].Value;
        NumberStyle style = NumberStyle.ProvenBy([digits]) ?? new NumberStyle('.', IsGrouped: true);
        double rate = separator == ',' && style.Mark == ',' && !match.Groups["hz"].Success
            ? double.Parse(digits.Split(',')[0], CultureInfo.InvariantCulture)
            : style.TryParse(digits, out double value) ? value : 0;
        return match.Value.Contains("kHz", StringComparison.OrdinalIgnoreCase) ? 1000 * rate : rate;
    }

    [GeneratedRegex(
        @"(?:(?<![A-Z0-9])(?:(?:sampl(?:e|ing)|data|eeg)[ _.-]?(?:rate|freq(?:uency)?)|s_?rate|sfreq|fs)|^\W*rate)"
        + """(?:[ _]*[(\[]?k?Hz[)\]]?)?[\s:=,;"'._>|-]+(?:eeg_)?(?<![\s:=]\.)(?<rate>[0-9]{1,9}(?:[.,][0-9]+)?)(?<hz>\s*k?Hz)?""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RateLine();

    [GeneratedRegex("""\bunits?[\s:=,;".]+([^\s,;"]+)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitLine();
}
