namespace Headband.Recordings.Text;

/// <summary>
/// Reads a table that goes with a recording, such as its annotations or labels, with the recordings' own encodings, separators
/// and numbers. It is found by its heading, so titles, comments and a spreadsheet's <c>sep=</c> line may stand above.
/// </summary>
internal sealed class SideTable : IDisposable
{
    private const int MostTitles = 100;
    private const int RowsToProveStyle = 1000;

    private readonly FileStream _file;
    private readonly TextSource _source;
    private readonly char _separator;
    private readonly long _headingLine;
    private readonly NumberStyle? _style;

    /// <param name="path">The file.</param>
    /// <param name="columns">Headings that the table must have, in any case. Without them <see cref="Heading"/> is empty.</param>
    /// <param name="options">Of these, the encoding and the decimal mark count.</param>
    public SideTable(string path, string[] columns, ReadOptions options)
    {
        _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            _source = new TextSource(_file, TextEncoding.Of(_file, options.Encoding));
            (Heading, _separator, _headingLine) = FindHeading(columns);
            _style = options.DecimalMark is { } mark
                ? new NumberStyle(mark, IsGrouped: true)
                : NumberStyle.ProvenBy(Rows().Take(RowsToProveStyle).SelectMany(row => row.Cells));
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public string[] Heading { get; }

    public int IndexOf(string column) =>
        Array.FindIndex(Heading, text => text.Equals(column, StringComparison.OrdinalIgnoreCase));

    /// <summary>The rows below the heading that hold more than the unit s, without the empty cells at their ends.</summary>
    public IEnumerable<(long Line, string[] Cells)> Rows()
    {
        using LineReader lines = _source.OpenLines();
        Cells cells = new(_separator);
        while (Heading.Length > 0 && lines.TryRead(out ReadOnlySpan<char> line))
        {
            bool isUnits = lines.Number == _headingLine + 1 && line.TrimStart("\"([") is ['s', not (>= 'a' and <= 'z'), ..];
            if (lines.Number > _headingLine && !isUnits && !TableHead.IsComment(line) && cells.Split(line).Width > 0)
                yield return (lines.Number, cells.ToArray()[..cells.Width]);
        }
    }

    /// <summary>NaN if the cell is no number.</summary>
    /// <exception cref="OptionException">It could be read two ways.</exception>
    public double Number(string? cell)
    {
        if (_style is not null && _style.TryParse(cell, out double value))
            return value;
        double number = NumberStyle.Decimal(cell);
        return _style is null && _separator == ',' && !double.IsNaN(number) && cell!.Contains(',')
            ? throw new OptionException($"{PlainText.Quote(cell)} in {Path.GetFileName(_file.Name)} could be a fraction or "
                + "thousands. Give --decimal point or --decimal comma.")
            : number;
    }

    /// <summary>A cell's text on one line, as it was before it was guarded from spreadsheets.</summary>
    public string Text(string? cell, long line) =>
        PlainText.Unguard(_source.Encoding.Certain(PlainText.OneLine(cell ?? ""), line));

    public void Dispose() => _file.Dispose();

    private (string[], char, long) FindHeading(string[] columns)
    {
        using LineReader lines = _source.OpenLines();
        while (lines.Number < MostTitles && lines.TryRead(out ReadOnlySpan<char> read))
        {
            string line = read.TrimStart("#% ").ToString();
            foreach (char separator in Separators.Candidates)
            {
                Cells cells = new Cells(separator).Split(line);
                if (cells.Width > 1 && !columns.Except(cells.ToArray(), StringComparer.OrdinalIgnoreCase).Any())
                    return (cells.ToArray()[..cells.Width], separator, lines.Number);
            }
        }

        return ([], Cells.None, 0);
    }
}
