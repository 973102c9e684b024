namespace Headband.Recordings.Text;

/// <summary>Gives a table's columns the names, sensors and units that its <see cref="HeaderFacts"/> state.</summary>
internal static class StatedColumns
{
    public static TableLayout Apply(TableLayout layout, TableHead head, ICollection<string> notes)
    {
        HeaderFacts facts = head.Facts;
        Column[] columns = [.. layout.Columns];
        int[] signals = [.. columns.Where(column => layout.Device is null ? column.IsSignal : column.Role == ColumnRole.Eeg)
            .Select(column => column.Index)];
        string[]? names = head.Heading is not null && layout.Device is null ? null : facts.Names.FirstOrDefault(list =>
            list.Length == signals.Length || (list.Length < signals.Length && layout.Device is null && AreElectrodes(list)));
        if (names is not null || (head.Heading is null && layout.Device is null && facts.EegCount <= signals.Length))
            Name(columns, signals, names, facts.EegCount ?? names!.Length);

        if (facts.UnitLists.Select(list => Spread(list, columns, signals, facts)).FirstOrDefault(list => list is not null)
            is { } units)
        {
            foreach ((int c, string unit) in units.Where(entry => columns[entry.Key].Unit.Length == 0))
            {
                bool isOther = columns[c].Role == ColumnRole.Eeg && !Units.IsOfEeg(unit);
                columns[c] = columns[c] with { Unit = unit, Role = isOther ? ColumnRole.Other : columns[c].Role };
            }
        }

        if (facts.Sensors.Select(list => Spread(list, columns, signals, facts)).FirstOrDefault(list => list is not null)
            is { } sensors)
        {
            Assign(columns, signals, sensors, notes);
        }

        return layout with
        {
            StatedRateHz = facts.RateHz,
            HasDefaultNames = layout.HasDefaultNames && names is null,
            Columns = columns,
        };
    }

    private static bool AreElectrodes(string[] names) =>
        names.Length > 1 && 2 * names.Count(name => ChannelNames.Electrode(name) is not null) > names.Length;

    /// <summary>The EEG comes first, and other sensors after it.</summary>
    private static void Name(Column[] columns, int[] signals, string[]? names, int eegCount)
    {
        for (int s = 0; s < signals.Length; s++)
        {
            Column column = columns[signals[s]];
            string name = names?.ElementAtOrDefault(s) is { } stated ? PlainText.OneLine(stated) : column.Name;
            columns[signals[s]] = s < eegCount && ChannelNames.KindOf(name) is null or ChannelKind.Eeg
                ? column with { Name = name, IsSettled = true }
                : column with { Name = name, Role = ColumnRole.Other };
        }
    }

    /// <summary>
    /// Where sensors are listed, a column without one is no EEG, even if it is called O1 as a digital output is.
    /// </summary>
    private static void Assign(Column[] columns, int[] signals, Dictionary<int, string> sensors, ICollection<string> notes)
    {
        bool namesEeg = sensors.Values.Any(sensor => ChannelNames.KindOf(sensor) == ChannelKind.Eeg);
        List<string> others = [];
        foreach (int c in signals)
        {
            ChannelKind? kind = sensors.TryGetValue(c, out string? sensor) ? ChannelNames.KindOf(sensor) : ChannelKind.Other;
            if (kind == ChannelKind.Eeg)
            {
                columns[c] = columns[c] with { Role = ColumnRole.Eeg, IsSettled = true };
            }
            else if (columns[c].Role == ColumnRole.Eeg && (kind is not null || namesEeg))
            {
                // With a unit that is not the EEG's, it stays apart in every file that it is written to, whatever its name.
                string unit = columns[c].Unit.Length > 0 ? columns[c].Unit : Units.Arbitrary;
                columns[c] = kind == ChannelKind.Status
                    ? columns[c] with { Role = ColumnRole.Status }
                    : columns[c] with { Role = ColumnRole.Other, Unit = unit };
                others.Add(sensor is null ? columns[c].Name : $"{columns[c].Name} ({PlainText.OneLine(sensor)})");
            }
        }

        if (others.Count > 0)
            notes.Add($"By the header these are no EEG, and pass through as other channels: {PlainText.List(others)}.");
    }

    /// <summary>A list's values by column: those of a list of names as long as it, or all columns, or the signals.</summary>
    private static Dictionary<int, string>? Spread(string[] values, Column[] columns, int[] signals, HeaderFacts facts)
    {
        int[] Named(string[] names)
        {
            List<int> found = [];
            foreach (string name in names)
                found.Add(Array.FindIndex(columns, column => column.Name == name && !found.Contains(column.Index)));
            return [.. found];
        }

        IEnumerable<int[]> choices = facts.Names.Where(names => names.Length == values.Length).Select(Named)
            .Append([.. columns.Select(column => column.Index)]).Append(signals);
        return choices.FirstOrDefault(places => places.Length == values.Length && !places.Contains(-1))?
            .Zip(values).ToDictionary(pair => pair.First, pair => pair.Second);
    }
}
