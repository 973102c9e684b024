using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>
/// The columns of the programs that come with amplifiers. Only EEG, time, the counter and markers are taken from them.
/// Columns that someone has added before or after those are judged by their contents, as in any other table.
/// </summary>
internal static partial class DeviceLayouts
{
    private const int DaisyEndByteColumn = 20;

    public static TableLayout? Recognize(TableHead head, ColumnContents[] contents, ReadOptions options) =>
        OpenBci(head, contents) ?? MindMonitor(head) ?? BrainFlow(head, contents, options);

    /// <summary>Every generation has a counter, then the EEG. What follows varies, and so does what the header tells.</summary>
    private static TableLayout? OpenBci(TableHead head, ColumnContents[] contents)
    {
        int[] headed = [.. Enumerable.Range(0, head.Heading?.Length ?? 0).Where(i => ExgHeading().IsMatch(head.Heading![i]))];
        if (headed.Length == 0 && (head.Heading is not null || !head.Preamble.Any(OpenBciTitle().IsMatch)))
            return null;
        int afterCounter = contents.Skip(1).TakeWhile(column => !column.IsEpoch && !column.IsClockText && !column.IsWords)
            .Count();
        string? stated = head.Preamble.Select(line => ChannelCount().Match(line))
            .FirstOrDefault(match => match.Success)?.Groups[1].Value;
        int count = headed.Length > 0 ? headed.Length : int.TryParse(stated, out int number) && number > 0 ? number
            : afterCounter >= 16 ? 16 : afterCounter >= 8 ? 8 : Math.Min(4, afterCounter);
        if (count > Limits.Channels)
        {
            throw new InvalidDataException(
                $"its header claims {count} channels; the limit is {Limits.Channels}. Export it again.");
        }

        string board = head.Preamble.FirstOrDefault(line => line.Contains("%Board", StringComparison.OrdinalIgnoreCase))
            ?? "Cyton";
        Device device = count switch
        {
            8 when board.Contains("Cyton", StringComparison.OrdinalIgnoreCase) => Device.Cyton,
            16 when board.Contains("Cyton", StringComparison.OrdinalIgnoreCase) => Device.Daisy,
            4 => Device.Ganglion,
            _ => new Device("board", count, []),
        };
        int[] eeg = headed.Length > 0 ? headed : [.. Enumerable.Range(1, count)];
        int lastTime = Array.FindLastIndex(contents, column => column.IsEpoch || column.IsClockText);
        return Counted("OpenBCI", device, head, contents, eeg, Math.Max(0, eeg.FirstOrDefault() - 1),
            lastTime < 0 ? int.MaxValue : lastTime + 1);
    }

    /// <summary>No names, and the host's time in seconds last but for the marker. The time's place tells the board.</summary>
    private static TableLayout? BrainFlow(TableHead head, ColumnContents[] contents, ReadOptions options)
    {
        if (contents.Length < 3 || head.Heading?.Count(Separators.IsValue) < head.Heading?.Length / 2.0)
            return null;
        int shift = head.HasIndexColumn || contents[0].IsWords || (contents[1].IsPacketNumber && !contents[2].IsPacketNumber)
            ? 1
            : 0;
        bool HasMarker(int time) => time + 1 < contents.Length && contents[time + 1].IsMostlyZero;
        bool EndsAsBrainFlow(int time) => HasMarker(time)
            ? time == contents.Length - 2
            : time == contents.Length - 1 && time is 13 or 22 or 30 && head.Separator == '\t';

        int[] times = [.. Enumerable.Range(2, contents.Length - 2).Where(i => contents[i].IsEpoch)];
        foreach (int time in times)
        {
            if (BoardWith(time - shift, contents[shift..]) is { } device && (EndsAsBrainFlow(time)
                || (HasMarker(time) && (contents[shift].IsPacketNumber || device == Device.Unicorn))))
            {
                return Counted("BrainFlow", device, head, contents,
                    [.. Enumerable.Range(shift + (device == Device.Unicorn ? 0 : 1), device.Channels)], shift, time + 1);
            }
        }

        if (times is not [.., int last] || !EndsAsBrainFlow(last))
            return null;
        return options.Eeg is null
            ? throw new OptionException(
                $"it looks like BrainFlow's file for a board with {contents.Length} columns, which is not known. "
                + "Give the EEG columns, counted from 1, as in --eeg 2,3,4,5.")
            : Counted("BrainFlow", new Device("board", 0, []), head, contents, [], shift, last + 1);
    }

    private static Device? BoardWith(int timeColumn, ColumnContents[] contents) => timeColumn switch
    {
        22 => Device.Cyton,
        30 => contents[DaisyEndByteColumn].Numbers.All(double.IsInteger) ? Device.Daisy : Device.Synthetic,
        13 or 23 => Device.Ganglion,
        5 or 6 => Device.Muse,
        17 => Device.Unicorn,
        33 => Device.FreeEeg32,
        _ => null,
    };

    /// <summary>The device's own columns run from its counter to before <paramref name="end"/>, and then its marker.</summary>
    private static TableLayout Counted(
        string format, Device device, TableHead head, ColumnContents[] contents, int[] eeg, int counter, int end)
    {
        int Find(Predicate<ColumnContents> test) => Enumerable.Range(0, contents.Length)
            .FirstOrDefault(i => i > counter && !eeg.Contains(i) && test(contents[i]), -1);

        int epoch = Find(column => column.IsEpoch), time = epoch >= 0 ? epoch : Find(column => column.IsClockText);
        bool hasMarker = epoch >= 0 && epoch + 1 < contents.Length && !contents[epoch + 1].IsClockText
            && !contents[epoch + 1].IsEpoch;
        return new TableLayout(
            format, device, [.. Enumerable.Range(0, Math.Max(contents.Length, eeg.LastOrDefault() + 1)).Select(i =>
        {
            string? heading = head.Heading?.ElementAtOrDefault(i);
            ColumnRole role = eeg.Contains(i) ? ColumnRole.Eeg : i == counter ? ColumnRole.Counter : i == time ? ColumnRole.Time
                : hasMarker && i == epoch + 1 ? ColumnRole.Marker : ColumnRole.LeftOut;
            string name = role == ColumnRole.Eeg ? device.NameOf(Array.IndexOf(eeg, i)) : heading ?? $"Column {i + 1}";
            bool isAdded = role == ColumnRole.LeftOut && (i < counter || i >= end);
            return new Column(i, name, isAdded && i >= end && !contents[i].IsWords ? ColumnRole.Other : role)
            {
                Heading = heading,
                Unit = role == ColumnRole.Eeg ? Units.Microvolts : "",
                IsSettled = !isAdded,
            };
        })])
        {
            HasDefaultNames = device.Montage.Length > 0,
        };
    }

    private static TableLayout? MindMonitor(TableHead head)
    {
        const string Raw = "RAW_";
        if (head.Heading?.Any(heading => MindMonitorHeading().IsMatch(heading)) != true)
            return null;
        return new TableLayout("Mind Monitor", Device.Muse,
            [.. head.Heading.Select((heading, i) => heading.ToUpperInvariant().Replace(' ', '_').Replace('-', '_') switch
        {
            "TIMESTAMP" or "TIME_STAMP" => new Column(i, heading, ColumnRole.Time),
            "ELEMENTS" => new Column(i, heading, ColumnRole.Marker) { IsSettled = true },
            string name when name.StartsWith(Raw, StringComparison.Ordinal) =>
                new Column(i, name[Raw.Length..], ColumnRole.Eeg)
                {
                    Heading = heading,
                    Unit = Units.Microvolts,
                    IsSettled = true,
                },
            _ => new Column(i, heading, ColumnRole.LeftOut) { IsSettled = ChannelNames.KindOf(heading) is not null },
        })])
        {
            HasEventRows = true,
        };
    }

    [GeneratedRegex(@"^\W*%\s*(OpenBCI|OBCI)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OpenBciTitle();

    [GeneratedRegex(@"^EXG[\s_.]*Channel[\s_.]*\d+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ExgHeading();

    [GeneratedRegex(@"Number of channels\s*=\s*([0-9]+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ChannelCount();

    [GeneratedRegex("^(RAW|Delta)[ _-]TP9$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MindMonitorHeading();
}
