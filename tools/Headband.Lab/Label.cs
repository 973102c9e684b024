using Headband.Recordings;
using Headband.Recordings.Text;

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
    public static List<Label> Read(string path, ReadOptions options)
    {
        InvalidDataException Malformed(string what) =>
            new($"{Path.GetFileName(path)}: {what}. A labels file has the columns {string.Join(',', Columns)}.");
        using SideTable table = new(path, Columns, options);
        int[] at = Array.ConvertAll(Columns, table.IndexOf);
        if (at.Contains(-1))
            throw Malformed("a heading is missing");

        return [.. table.Rows().Select(row => row.Cells.Length > at.Max() && row.Cells.Length <= table.Heading.Length
            && (table.Number(row.Cells[at[0]]), table.Number(row.Cells[at[1]])) is var (start, end) && end >= start
            && table.Text(row.Cells[at[2]], row.Line) is [_, ..] kind
            ? new Label(start, end, kind.ToLowerInvariant())
            : throw Malformed($"line {row.Line} is not a start, a later end and a kind"))];
    }
}
