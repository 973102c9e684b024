using Headband.Lab.Signals;
using Headband.Recordings;
using Headband.Recordings.Text;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>A CSV with a row for each 30 s: <c>start_s</c>, then columns such as <c>Pz-Oz_delta</c>.</summary>
internal static class BandTable
{
    private const string Start = "start_s";

    /// <summary>A week. Later times are clock times or milliseconds.</summary>
    public const double LatestSeconds = 7 * 24 * 3600;

    public static bool IsOne(string path)
    {
        using StreamReader reader = new(path);
        char[] head = new char[Start.Length + 2];
        return Companions.IsBandTable(path)
            || head.AsSpan(0, reader.ReadBlock(head)).TrimStart('"').StartsWith(Start, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The first row's time, and the chosen channels. A missing row or an empty cell is a missing epoch.</summary>
    public static (double StartSeconds, BandPowers[] Channels) Read(string path, Plan plan)
    {
        using SideTable table = new(path, [Start], plan.Reading);
        string[][] rows = [.. table.Rows().Select(row => row.Cells)];
        if (rows.Length == 0 || table.IndexOf(Start) != 0)
            throw Malformed($"the heading {Start} or the rows are missing");
        IGrouping<string, Column>[] channels = [.. table.Heading.Select(Column.Of).OfType<Column>()
            .OrderBy(column => column.Band).GroupBy(column => column.Channel)];
        if (channels.Length == 0)
            throw Malformed("no heading names a channel and a band");

        double[] times = [.. rows.Select((row, r) => Number(table, row[0], r) is { } time and < LatestSeconds
            ? time
            : throw Malformed($"row {r + 1} has no start in seconds from the night's beginning"))];
        int[] places = Array.ConvertAll(times, time => (int)Math.Round((time - times[0]) / BandPowers.EpochSeconds));
        for (int r = 1; r < times.Length; r++)
        {
            if (places[r] <= places[r - 1] || Math.Abs(times[r] - times[0] - (places[r] * BandPowers.EpochSeconds)) > 1)
                throw Malformed($"row {r + 1} does not start a multiple of 30 s after the one before");
        }

        EegChannels names = new(RecordingInfo.OfEeg(channels.Select(channel => channel.Key), 1));
        return (times[0],
            [.. names.Choose(plan.Channels, Path.GetFileName(path)).Select(c => Powers(table, channels[c], rows, places))]);
    }

    private static BandPowers Powers(SideTable table, IGrouping<string, Column> columns, string[][] rows, int[] places)
    {
        int[] bands = [.. columns.Select(column => column.Band)];
        if (!bands.Any(BandPowers.IsFast))
            throw Malformed($"{PlainText.OneLine(columns.Key)} has neither beta nor gamma, which tell waking");
        double[]?[] epochs = new double[places[^1] + 1][];
        for (int r = 0; r < rows.Length; r++)
        {
            double[] logs =
                [.. columns.Select(column => Math.Log(Number(table, rows[r].ElementAtOrDefault(column.Place), r) ?? 0))];
            epochs[places[r]] = logs.All(double.IsFinite) ? logs : null;
        }

        return new BandPowers(columns.Key, bands, epochs);
    }

    private static double? Number(SideTable table, string? cell, int row) =>
        NumberStyle.IsMissing(cell) ? null
        : table.Number(cell) is >= 0 and double value ? value
        : throw Malformed($"row {row + 1} has a cell that is no power. Give powers, not decibels");

    private static InvalidDataException Malformed(string what) => new(
        $"In this table of band powers {what}. It takes a row for each 30 s: {Start}, then CHANNEL_delta, _theta, _alpha, "
        + "_beta and _gamma.");

    private sealed record Column(int Place, string Channel, int Band)
    {
        public static Column? Of(string heading, int place)
        {
            int band = Array.FindIndex(
                BandPowers.Known, known => heading.EndsWith($"_{known.Name}", StringComparison.OrdinalIgnoreCase));
            return band < 0 ? null : new Column(place, heading[..heading.LastIndexOf('_')], band);
        }
    }
}
