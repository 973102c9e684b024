using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>
/// Settles the columns that their names and first rows leave open. An event may come only after an hour, so where a column
/// starts out empty, still or in words, the whole file is looked through.
/// </summary>
internal static partial class ColumnCensus
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>What comes evenly and this often is a slower sensor. A speller's codes can come nearly as fast.</summary>
    private const int LongestSensorPeriodRows = 32;
    private const int LongestPeriodOfWholeNumbers = 4;

    public static TableLayout Refine(
        TableLayout layout, TextSource source, TableHead head, ColumnContents[] contents, ICollection<string> notes,
        CancellationToken cancellation)
    {
        Column[] columns = [.. layout.Columns];
        Claim[] claims = Claims(columns, head);
        int[] eeg = Witnesses(columns, claims, contents);
        if (eeg.Length == 0)
            return layout;
        string[][] sampleRows = [.. head.Rows.Where(row => eeg.Any(c => !NumberStyle.IsMissing(row.ElementAtOrDefault(c))))];
        Dictionary<int, ColumnTally> tallies = columns
            .Where(column => IsOpen(column, claims[column.Index], contents, sampleRows))
            .ToDictionary(column => column.Index, column => new ColumnTally(column));
        if (tallies.Count > 0)
            Count(source, head, eeg, [.. tallies], cancellation);

        double? rateHz = null;
        foreach ((int c, ColumnTally tally) in tallies.Where(entry => entry.Value.Filled > 0))
        {
            if (tally.Constant is > 0 and double rate && HeaderFacts.NamesRate(columns[c].Name))
                (rateHz, columns[c]) = (rate, columns[c] with { Role = ColumnRole.LeftOut });
            else
                columns[c] = Settled(columns[c], claims[c], tally, head.IsOurs);
        }

        LeaveOutMarkerDetails(columns, tallies);
        NoteMarkers(layout.Columns, columns, notes);

        Column[] signals = Array.FindAll(columns, column => column.IsSignal);
        foreach (int s in EegJudge.Rejects([.. signals.Select(column => (
            column.Name, column.Role == ColumnRole.Eeg ? claims[column.Index] : Claim.None,
            tallies.GetValueOrDefault(column.Index)?.Traits ?? TraitsOf(column, contents)))], allAreVoltages: false, notes))
        {
            columns[signals[s].Index] = signals[s] with { Role = ColumnRole.Other };
        }

        return layout with { Columns = columns, StatedRateHz = layout.StatedRateHz ?? rateHz };
    }

    /// <summary>A device's layout may name a column that the rows lack.</summary>
    private static SignalTraits TraitsOf(Column column, ColumnContents[] contents) =>
        contents.ElementAtOrDefault(column.Index)?.Traits ?? new SignalTraits();

    private static Claim[] Claims(Column[] columns, TableHead head) => [.. EegJudge
        .Claims([.. columns.Select(column => column.Name)], c => columns[c].Role == ColumnRole.Eeg)
        .Zip(columns, (claim, column) =>
            claim == Claim.None ? claim
            : column.IsSettled ? Claim.Certain
            : head.Heading is null || (claim == Claim.Unknown && column.Unit.Length > 0) ? Claim.Likely
            : claim)];

    /// <summary>The best-filled of the surest EEG columns. A row without any of them holds no EEG.</summary>
    private static int[] Witnesses(Column[] columns, Claim[] claims, ColumnContents[] contents)
    {
        int Numbers(int c) => contents.ElementAtOrDefault(c)?.Numbers.Length ?? 0;
        int[] eeg = [.. Enumerable.Range(0, columns.Length).Where(c => claims[c] != Claim.None && Numbers(c) > 0)];
        int[] full = Array.FindAll(eeg, c => 2 * Numbers(c) >= eeg.Max(Numbers));
        return Array.FindAll(full, c => claims[c] == full.Max(other => claims[other]));
    }

    private static bool IsOpen(Column column, Claim claim, ColumnContents[] contents, string[][] sampleRows)
    {
        if (column.IsSettled || column.Role == ColumnRole.Time)
            return false;
        if (sampleRows.Count(row => !NumberStyle.IsMissing(row.ElementAtOrDefault(column.Index))) <= 0.9 * sampleRows.Length)
            return true;
        return claim != Claim.Certain && column.Role is ColumnRole.Eeg or ColumnRole.Other or ColumnRole.LeftOut
            && contents[column.Index] is { IsWords: true } or { Traits.IsMechanical: true } or { Traits.IsConstant: true };
    }

    private static void Count(
        TextSource source, TableHead head, int[] eeg, KeyValuePair<int, ColumnTally>[] tallies, CancellationToken cancellation)
    {
        using LineReader lines = source.OpenLines();
        Cells cells = new(head.Separator);
        Predicate<int> isFilled = c => !NumberStyle.IsMissing(cells[c]);
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            cancellation.ThrowIfCancellationRequested();
            if (lines.Number < head.FirstRowLine || TableHead.IsComment(line) || cells.Split(line).Width == 0)
                continue;
            bool hasEeg = Array.Exists(eeg, isFilled);
            foreach ((int c, ColumnTally tally) in tallies)
                tally.Add(cells[c], hasEeg);
        }
    }

    /// <summary>In a table written here, the annotations lie beside it already, and every column stays a channel.</summary>
    private static Column Settled(Column column, Claim claim, ColumnTally tally, bool isOurs)
    {
        if (claim == Claim.Certain && !(tally.IsRare && tally.IsSparse && !tally.HasFractions))
            return column;
        bool isGauge = ChannelNames.IsGauge(column.Name);
        Column marker = column with { Role = ColumnRole.Marker, IsApart = tally.IsApart, Rest = tally.Rest ?? 0 };
        if (column.Role == ColumnRole.Marker)
            return tally.IsSparse ? marker with { Rest = null } : marker;
        if (tally.IsWords)
            return tally.IsSparse || tally.IsHeld ? marker : column with { Role = ColumnRole.LeftOut, IsApart = tally.IsApart };

        if (tally.IsSparse && (tally.HasWords || !(isGauge || IsSlowerSensor(column, tally))))
            return marker with { Rest = null };
        if (tally.IsApart)
            return column with { Role = ColumnRole.LeftOut, IsApart = true };
        if (tally.Rest is not null && tally.HasWords)
            return marker;
        if (!column.IsSignal)
            return column;

        // Its pulses have a length, which an annotation at their start does not tell, so the channel stays as well.
        if (tally is { IsSparse: false, Rest: not null, HasFractions: false } && !isGauge && !isOurs)
            return column with { Role = ColumnRole.Other, AlsoMarks = true, Rest = tally.Rest };
        return tally.IsSparse ? column with { Role = ColumnRole.Other } : column;
    }

    private static bool IsSlowerSensor(Column column, ColumnTally tally) => column.Role != ColumnRole.Status
        && tally.Period is { } period && (column.Role == ColumnRole.Other, tally.HasFractions) switch
        {
            (true, true) => true,
            (false, false) => period <= LongestPeriodOfWholeNumbers,
            _ => period <= LongestSensorPeriodRows && tally.Constant is null,
        };

    /// <summary>Beside an event's code, some programs give its number, type or time. Those are no events of their own.</summary>
    private static void LeaveOutMarkerDetails(Column[] columns, Dictionary<int, ColumnTally> tallies)
    {
        ILookup<bool, int> byIsDetail = tallies.Keys.ToLookup(c => !tallies[c].HasWords
            && DetailHeading().IsMatch(columns[c].Name) && (tallies[c].IsSparse || columns[c].Role == ColumnRole.Marker));
        long[] events = [.. byIsDetail[false].Where(c => columns[c].Role == ColumnRole.Marker).Select(c => tallies[c].Filled)];
        foreach (int detail in byIsDetail[true].Where(c => events.Contains(tallies[c].Filled)))
            columns[detail] = columns[detail] with { Role = ColumnRole.LeftOut };
    }

    private static void NoteMarkers(IReadOnlyList<Column> before, Column[] after, ICollection<string> notes)
    {
        string[] found = [.. after.Where(column => column.Marks && !before[column.Index].Marks)
            .Select(column => column.Name.Length > 0 ? column.Name : $"Column {column.Index + 1}")];
        if (found.Length > 0)
            notes.Add($"These columns hold events, which become annotations: {PlainText.List(found)}.");
    }

    [GeneratedRegex("(?:index|idx|number|count|type|date|time|onset|latency|duration)$", AnyCase)]
    private static partial Regex DetailHeading();
}
