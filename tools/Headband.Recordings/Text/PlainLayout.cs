using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>
/// Tells the columns of any other table apart: by their headings where those say something, else by their contents.
/// </summary>
internal static partial class PlainLayout
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A head-worn accelerometer reads at most a few g, and EEG reaches tens of microvolts.</summary>
    private const double LargestAcceleration = 4;
    private const double SmallestEegPeak = 20;

    public static TableLayout Recognize(
        TableHead head, ColumnContents[] contents, TextEncoding encoding, ICollection<string> notes)
    {
        if (head.Rows.Count > 2 && contents.Any(column => column.NamesElectrodes && !column.IsScarce))
        {
            throw new InvalidDataException("each of its rows names one channel. "
                + "Pivot it, so that it has a row for each sample and a column for each channel.");
        }

        if (head.Heading is not { } heading)
            return new TableLayout(FormatOf(head), null, Unheaded(contents, head.Width));

        // R leaves out the heading of its row numbers.
        if (heading.Length == head.Width - 1 && contents[0].IsCounter && !CounterHeading().IsMatch(heading[0])
            && !TimeHeading().IsMatch(heading[0]))
        {
            heading = ["", .. heading];
        }

        if (heading.Length < head.Width)
        {
            throw new InvalidDataException(
                $"line {head.HeadingLine} names {heading.Length} columns, but the rows have {head.Width}. Give each a name; "
                + "if the numbers have decimal commas, separate them with semicolons or give --decimal comma.");
        }

        if (heading.Length > head.LongestRow && heading.Skip(head.LongestRow).Any(name => name.Length > 0))
        {
            notes.Add($"Line {head.HeadingLine} names {heading.Length} columns, but the first rows have {head.LongestRow}. "
                + "The names are matched to them from the left.");
        }

        Column[] columns = [.. heading.Select((text, i) => Headed(
            i, PlainText.Unguard(PlainText.OneLine(text)), head.UnitRow?.ElementAtOrDefault(i)?.Trim('(', ')', '[', ']'),
            contents[i]))];
        foreach (Column column in columns.Where(column => column.IsSignal))
            encoding.Certain(column.Name, head.HeadingLine);
        bool isMuse =
            $" {string.Join(' ', heading)} ".Contains($" timestamps {Device.Muse.Montage} ", StringComparison.OrdinalIgnoreCase);
        return new TableLayout(isMuse ? "muse-lsl" : FormatOf(head), isMuse ? Device.Muse : null, columns);
    }

    private static string FormatOf(TableHead head) => head.Separator == '\t' ? "TSV" : "CSV";

    /// <summary>Beyond the width are the cells that most rows leave empty after a last separator.</summary>
    private static Column[] Unheaded(ColumnContents[] contents, int width)
    {
        ColumnRole[] roles = [.. contents.Select((column, i) => ByContents(column, i, width)
            ?? (column.IsEmpty || i >= width ? ColumnRole.LeftOut : ColumnRole.Eeg))];
        int[] signals = [.. Enumerable.Range(0, roles.Length).Where(i => roles[i] == ColumnRole.Eeg)];
        if (signals.Length > 3 && signals[^3..].Max(i => contents[i].Peak) is > 0 and <= LargestAcceleration
            && signals[..^3].Min(i => contents[i].Peak) > SmallestEegPeak)
        {
            Array.ForEach(signals[^3..], i => roles[i] = ColumnRole.LeftOut);
        }

        return [.. roles.Select((role, i) => new Column(
            i, role == ColumnRole.Eeg ? ChannelNames.Numbered(Array.IndexOf(signals, i)) : i < width ? $"Column {i + 1}" : "",
            role))];
    }

    private static Column Headed(int index, string heading, string? unitBelow, ColumnContents contents)
    {
        Match split = NameAndUnit().Match(heading);
        string name = split.Success ? split.Groups["name"].Value : heading;
        string unit = split.Success ? split.Groups["unit"].Value : unitBelow ?? "";
        bool isVoltage = Units.MicrovoltsIn(unit) is not null;
        ChannelKind? kind = ChannelNames.KindOf(name) ?? ChannelNames.KindOf(heading);

        // A single letter such as T or N could as well be a channel's name.
        bool isTelling = name.Length > 1 || contents.MostlyRises;

        // "Stimulus time" is no clock.
        bool timesEvents = contents.IsRare && !name.StartsWith("time", StringComparison.OrdinalIgnoreCase);
        ColumnRole role =
            isTelling && !timesEvents && TimeHeading().IsMatch(name) ? ColumnRole.Time
            : isTelling && CounterHeading().IsMatch(name) ? ColumnRole.Counter
            : MarkerHeading().IsMatch(name) ? ColumnRole.Marker
            : kind == ChannelKind.Eeg || (kind is null && (isVoltage || NumberedHeading().IsMatch(name))) ? ColumnRole.Eeg
            : ByContents(contents, index, 2) is { } seen && (kind is null || seen != ColumnRole.Counter) ? seen
            : contents.IsEmpty && heading.Length == 0 ? ColumnRole.LeftOut
            : kind == ChannelKind.Status ? ColumnRole.Status
            : kind == ChannelKind.Other || unit.Length > 0 ? ColumnRole.Other
            : ColumnRole.Eeg;

        // Brackets after an electrode that hold no voltage are part of its name.
        return role == ColumnRole.Eeg && !Units.IsOfEeg(unit)
            ? new Column(index, heading, role)
            : new Column(index, name, role) { Unit = Units.MicrovoltsIn(unit) == 1 ? Units.Microvolts : unit, Heading = heading };
    }

    private static ColumnRole? ByContents(ColumnContents contents, int index, int width) =>
        contents.IsWords ? ColumnRole.LeftOut
        : contents is { IsRare: false } and ({ IsClockText: true } or { IsEpoch: true }) ? ColumnRole.Time
        : width == 1 || contents.IsScarce ? null
        : contents.IsCounter ? ColumnRole.Counter
        : contents.IsRisingTime && (index < 2 || index == width - 1) ? ColumnRole.Time
        : null;

    // Fp1 (uV), Fp1 [uV], Fp1_uV, time in ms.
    [GeneratedRegex(
        @"^(?<name>.+?)(?:\s*[(\[\uFF08]\s*(?<unit>[^()\[\]]*?)\s*[)\]\uFF09]|(?:\s+in\s+|\s*[_/,]\s*|\s+)"
        + @"(?<unit>[u\u00B5\u03BC\u039C\uFFFDmn]?V|[u\u00B5mn]?s|m?sec|(?:milli|micro)?(?:seconds|volts)))$",
        AnyCase)]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(
        @"^(?:t|ts|[mu]s|millis|micros|secs?|(?:milli)?seconds|elapsed|date|"
        + @"(?:\w*[ _.]|date|unix|lsl|original)?time[ _]?(?:s|ms|stamps?)?(?:[ _:].*)?)$",
        AnyCase)]
    private static partial Regex TimeHeading();

    [GeneratedRegex(
        @"^(?:#|n|i|no\.?|nr\.?|id|idx|row|unnamed: ?0|"
        + @"(?:eeg\.)?(?:samples?|packet|package|frame|seq(?:uence)?|index|count(?:er)?)"
        + @"(?:[ _]?(?:index|idx|id|no\.?|nr|num(?:ber)?|count(?:er)?|#))?)$",
        AnyCase)]
    private static partial Regex CounterHeading();

    [GeneratedRegex(
        @"^(?:markers?|events?|annotations?|labels?|comments?|notes?)(?:[ _]?(?:\d+|id|code|name|channel))?$", AnyCase)]
    private static partial Regex MarkerHeading();

    [GeneratedRegex(@"^(?:ch(?:an(?:nel)?)?|e|electrode)?[ _.-]*\d+$", AnyCase)]
    private static partial Regex NumberedHeading();
}
