namespace Headband.Recordings.Text;

/// <summary>
/// A table with a row for each channel, as EEGLAB, MATLAB and NumPy write it, given out with a row for each sample. Each of the
/// file's rows is read through a small buffer of its own, so they can be of any length.
/// </summary>
internal sealed class TransposedTable(
    FileStream file, TextEncoding encoding, char separator, string[] titles, TransposedTable.Row[] rows)
    : TextSource(file, encoding)
{
    private const int MostTitles = 100;
    private const int SniffedBytes = 2048;

    /// <summary>No cap has this many electrodes. A narrower table must also be several times as wide as it is long.</summary>
    private const int ImplausibleChannels = 300;
    private const int LeastSamples = 64;
    private const int LeastSamplesPerChannel = 4;

    private double _fractionRead;

    public override string LineWord => "column";

    public override double FractionRead => _fractionRead;

    public override IEnumerable<string> ImpliedPreamble => titles;

    public static TextSource? Recognize(FileStream file, TextEncoding encoding, ReadOptions options, ICollection<string> notes)
    {
        if (encoding.Encoding.GetByteCount("a") > 1 || FindLines(file) is not [_, ..] lines)
            return null;
        string[] starts = [.. lines.Select(line => StartOf(file, encoding, line))];
        char separator = Separators.Find([.. starts.Where(start => !TableHead.IsComment(start))], options.DecimalMark);
        if (separator is Cells.None or Cells.CommaSpace)
            return null;
        Cells cells = new(separator);
        string[][] firstCells = [.. starts.Select(start => TableHead.IsComment(start) ? [] : cells.Split(start).ToArray())];
        int first = Array.FindIndex(firstCells, row => row.Count(Separators.IsValue) >= LeastSamples / 4);
        int[] wide = [.. Enumerable.Range(0, lines.Count).Where(i => first >= 0 && i >= first
            && firstCells[i].Length >= LeastSamples / 2 && firstCells[i].Any(cell => cell.Length > 0))];
        if (wide.Length is 0 or > Limits.Channels)
            return null;

        // R and MATLAB make up a name for every sample, but a short recording has a heading too.
        bool isHeaded = firstCells[..first].Any(row => row.Count(cell => cell.Length > 0) >= LeastSamples / 2);
        CellCursor counter = new(file, encoding, separator, lines[first]);
        int samples = 0, enough = Math.Max(isHeaded ? ImplausibleChannels : LeastSamples,
            Math.Min(LeastSamplesPerChannel * wide.Length, Math.Max(ImplausibleChannels, wide.Length + 1)));
        while (samples < enough && counter.Next() is not null)
            samples++;
        if (samples < enough)
            return null;

        bool HasName(int line) => !Separators.IsValue(firstCells[line][0]);
        bool named = wide.Any(HasName);
        notes.Add($"Its {wide.Length} rows are far longer than they are many, so each is read as a channel.");
        return new TransposedTable(
            file, encoding, separator, starts[..wide[0]], [.. wide.Select(i => new Row(lines[i], named && !HasName(i)))]);
    }

    public override LineReader OpenLines() => LinesOf(Columns());

    /// <summary>Where the lines lie, or null as soon as they are too many to be channels.</summary>
    private static List<(long Start, long End)>? FindLines(FileStream file)
    {
        List<(long, long)> lines = [];
        byte[] buffer = new byte[1 << 16];
        long start = 0, at = 0;
        for (int count; (count = RandomAccess.Read(file.SafeFileHandle, buffer, at)) > 0;)
        {
            int length = buffer.AsSpan(0, count).IndexOfAny("\r\n"u8);
            at += length < 0 ? count : length + 1;
            if (length < 0)
                continue;
            if (at - 1 > start)
                lines.Add((start, at - 1));
            start = at;
            if (lines.Count > Limits.Channels + MostTitles)
                return null;
        }

        return at > start ? [.. lines, (start, at)] : lines;
    }

    private static string StartOf(FileStream file, TextEncoding encoding, (long Start, long End) line)
    {
        byte[] bytes = new byte[Math.Min(SniffedBytes, line.End - line.Start)];
        RandomAccess.Read(file.SafeFileHandle, bytes, line.Start);
        return encoding.Encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    private IEnumerable<string> Columns()
    {
        CellCursor[] cursors = [.. rows.Select(row => new CellCursor(File, Encoding, separator, row.Place))];
        string?[] cells = [.. rows.Zip(cursors, (row, cursor) => row.LacksName ? "" : cursor.Next())];
        while (cells.Any(cell => cell is not null))
        {
            yield return string.Join(separator == Cells.Blanks ? '\t' : separator, cells);
            for (int r = 0; r < cells.Length; r++)
                cells[r] = cursors[r].Next();
            _fractionRead = cursors[0].FractionRead;
        }
    }

    /// <summary>One of the file's rows. Above named channels, the row of times may start without a cell for a name.</summary>
    internal sealed record Row((long Start, long End) Place, bool LacksName);

    /// <summary>Gives the cells of one line in turn, as they are written.</summary>
    private sealed class CellCursor(FileStream file, TextEncoding encoding, char separator, (long Start, long End) line)
    {
        private const int LongestCell = 1024;

        private readonly byte[] _buffer = new byte[4096];
        private readonly byte[] _cell = new byte[LongestCell];
        private long _position = line.Start;

        public double FractionRead => (double)(_position - line.Start) / (line.End - line.Start);

        public string? Next()
        {
            int length = 0;
            for (bool quoted = false; _position < line.End;)
            {
                int at = (int)((_position - line.Start) % _buffer.Length);
                if (at == 0)
                    RandomAccess.Read(file.SafeFileHandle, _buffer, _position);
                _position++;
                byte next = _buffer[at];
                quoted ^= next == '"';
                if (quoted || !(next == separator || (separator == Cells.Blanks && next == '\t')))
                    _cell[length < LongestCell ? length++ : throw TooLong()] = next;
                else if (separator == Cells.Blanks && _cell.AsSpan(0, length).Trim("[]"u8).IsEmpty)
                    length = 0;
                else
                    return Decode(length);
            }

            return length > 0 ? Decode(length) : null;
        }

        private static InvalidDataException TooLong() =>
            new($"it has a cell of more than {LongestCell} characters among its numbers. Repair it, or export the file again.");

        private string Decode(int length) => encoding.Encoding.GetString(_cell, 0, length).TrimStart('\uFEFF');
    }
}
