using System.Globalization;
using Headband.Recordings;

namespace Headband.Lab;

/// <summary>A span in which an artifact is known to be. A labels file is a CSV of them: start_s,end_s,kind.</summary>
internal sealed record Label(double StartSeconds, double EndSeconds, string Kind)
{
    public const string Blink = "blink";

    /// <summary>A span in which a detection is neither right nor wrong.</summary>
    public const string Ignore = "ignore";

    private static readonly string[] Columns = ["start_s", "end_s", "kind"];

    public static void Write(Stream stream, IEnumerable<Label> labels)
    {
        using StreamWriter writer = new(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', Columns));
        foreach (Label label in labels)
        {
            writer.WriteLine(
                FormattableString.Invariant($"{label.StartSeconds:0.000},{label.EndSeconds:0.000},{PlainText.Cell(label.Kind)}"));
        }
    }

    /// <summary>Finds the columns by their headings, so a file may have others too.</summary>
    public static List<Label> Read(string path)
    {
        InvalidDataException Malformed(string what) =>
            new($"{Path.GetFileName(path)}: {what}. A labels file has the columns {string.Join(',', Columns)}.");
        List<string[]> rows = Csv.Rows(path, Malformed);
        string[] headings = Array.ConvertAll(rows.FirstOrDefault() ?? [], heading => heading.ToLowerInvariant());
        int[] at = Array.ConvertAll(Columns, column => Array.IndexOf(headings, column));
        if (at.Contains(-1))
            throw Malformed("a heading is missing");

        return [.. rows.Skip(1).Select((cells, i) => cells.Length > at.Max() && cells[at[2]].Length > 0
            && Seconds(cells[at[0]]) is { } start && Seconds(cells[at[1]]) is { } end && end >= start
            ? new Label(start, end, PlainText.OneLine(cells[at[2]]).ToLowerInvariant())
            : throw Malformed($"label {i + 1} is not a start and a later end, with a point for decimals, and a kind"))];
    }

    private static double? Seconds(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;
}
