using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>
/// The start of a text file, taken apart: what stands above the table, its heading if it has one, and its first rows.
/// </summary>
internal sealed partial class TableHead
{
    private const int MostLines = 1000;
    private const int MostCharacters = 1 << 18;

    public TableHead(TextSource source, ReadOptions options, ICollection<string> notes)
    {
        List<(long Number, string Text)> all = ReadLines(source);
        if (all.Count == 0)
            throw new InvalidDataException("it is empty. Record or export it again.");
        Separator = Separators.Find([.. all.Select(line => line.Text).Where(text => !IsComment(text))], options.DecimalMark);
        Cells cells = new(Separator);
        Line[] lines = [.. all.Where(line => !IsComment(line.Text)).Select(line => new Line(line.Number, cells.Split(line.Text)))
            .Where(line => line.Width > 0)];
        Line[] numeric = [.. lines.Where(line => line.Values > 0).OrderBy(line => line.Values)];
        if (numeric.Length == 0)
            throw NoSamples();
        Line typical = numeric[numeric.Length / 2];
        int first = FindFirstRow(lines, typical, notes);
        if (first == lines.Length)
            throw NoSamples();

        FirstRowLine = lines[first].Number;
        Rows = [.. lines[first..].Where(line => line.Values > 0).Select(line => line.Texts)];
        if (Rows.Count == 0)
            throw NoSamples();
        int[] widths = [.. lines[first..].Where(line => line.Values > 0).Select(line => line.Width).Order()];
        Width = widths[widths.Length * 9 / 10];
        LongestRow = Rows.Max(row => row.Length);
        WordyLines = lines.Count(line => line.Words > line.Values);
        if (Width > Limits.Channels)
        {
            throw new InvalidDataException($"it has {Width:N0} columns; the limit is {Limits.Channels}. "
                + "Save it with a row for each sample and a column for each channel.");
        }

        if (Heading is not null && IsStatement(all.Find(line => line.Number == HeadingLine).Text, Heading.Length))
            Heading = null;
        Preamble = [.. all.Where(line => line.Number < (Heading is null ? FirstRowLine : HeadingLine)).Select(line => line.Text)];
        if (Heading is null && Preamble.Count > 0 && CommentedHeading(Preamble[^1], cells) is { } names)
            (Heading, HeadingLine) = (names, all[Preamble.Count - 1].Number);
        Preamble = [.. Preamble, .. source.ImpliedPreamble];
        Facts = new HeaderFacts([.. Preamble, .. IsOurs ? [] : Companion(source.Path, notes)], Separator);
        Heading ??= Facts.Names.FirstOrDefault(NamesEveryColumn);
        if (Heading?.Length > LongestRow)
            Heading = Rejoined(Heading);
    }

    public char Separator { get; }

    /// <summary>The comments and titles above the table.</summary>
    public IReadOnlyList<string> Preamble { get; }

    public HeaderFacts Facts { get; }

    /// <summary>Whether it is headed as the tables that are written here.</summary>
    public bool IsOurs => Heading?[0] == TableSink.TimeHeading;

    public string[]? Heading { get; private set; }

    public long HeadingLine { get; private set; }

    /// <summary>A second heading row that holds units.</summary>
    public string[]? UnitRow { get; private set; }

    /// <summary>Whether pandas has put its row numbers before columns that have no names.</summary>
    public bool HasIndexColumn { get; private set; }

    public long FirstRowLine { get; }

    /// <summary>The first rows that hold values.</summary>
    public IReadOnlyList<string[]> Rows { get; }

    /// <summary>How many columns nearly all of those rows stay within.</summary>
    public int Width { get; }

    /// <summary>The most cells in any of them, empty ones included.</summary>
    public int LongestRow { get; }

    /// <summary>How many of the first lines are mostly words, comments apart.</summary>
    public int WordyLines { get; }

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart(" \"") is ['%' or '#', ..] and var text && !NotCommentPattern().IsMatch(text);

    public static InvalidDataException NoSamples() =>
        new("it has no rows of samples, only a header or other text. Record or export it again.");

    /// <summary>The cells of one column in the first rows, without the missing ones.</summary>
    public string[] Column(int index) =>
        [.. Rows.Where(row => index < row.Length && !NumberStyle.IsMissing(row[index])).Select(row => row[index])];

    private static List<(long, string)> ReadLines(TextSource source)
    {
        using LineReader reader = source.OpenLines();
        List<(long, string)> lines = [];
        int characters = 0;
        while (lines.Count < MostLines && characters < MostCharacters && reader.TryRead(out ReadOnlySpan<char> line))
        {
            if (line.IsWhiteSpace())
                continue;
            lines.Add((reader.Number, line.ToString()));
            characters += line.Length;
        }

        return lines;
    }

    /// <summary>The lines of NAME.info or NAME.json, in which some recorders keep the header.</summary>
    private string[] Companion(string path, ICollection<string> notes)
    {
        foreach (string extension in (string[])[".info", ".json"])
        {
            FileInfo file = new(Path.ChangeExtension(path, extension));
            if (file.FullName != path && file is { Exists: true, Length: <= MostCharacters }
                && File.ReadAllLines(file.FullName) is var lines && !new HeaderFacts(lines, Separator).IsEmpty)
            {
                notes.Add($"{file.Name} is read as its header.");
                return lines;
            }
        }

        return [];
    }

    /// <summary>
    /// The heading is the last line above the first full row that is mostly words. Without one, the rows reach up as far as
    /// they look like rows.
    /// </summary>
    private int FindFirstRow(Line[] lines, Line typical, ICollection<string> notes)
    {
        bool LooksLikeRow(Line line) => line.Values > 0 && (line.Words <= typical.Words || line.Values > line.Words + 1)
            && 2 * line.Texts.Length >= typical.Width;

        int first = Array.FindIndex(lines, line => LooksLikeRow(line) && 3 * line.Values >= 2 * typical.Values
            && !line.IsNumberedHeading(typical));
        if (first < 0)
            first = Array.IndexOf(lines, typical);
        int heading = first == 0
            ? -1
            : Array.FindLastIndex(lines, first - 1, line => line.IsHeading(typical) || line.IsNumberedHeading(typical));
        if (heading < 0)
        {
            while (first > 0 && (LooksLikeRow(lines[first - 1]) || lines[first - 1].Values + lines[first - 1].Words == 0
                || lines[first - 1].Values > 1))
            {
                first--;
            }

            return first;
        }

        int names = heading > 0 && lines[heading].IsUnits && lines[heading - 1].IsHeading(typical) ? heading - 1 : heading;
        if (lines[names].Words > 0)
        {
            (Heading, HeadingLine) = (lines[names].Texts, lines[names].Number);
            UnitRow = names < heading ? lines[heading].Texts : null;
        }
        else
        {
            notes.Add($"Line {lines[names].Number} only numbers the columns, and is left out.");
            HasIndexColumn = lines[names].Texts[0].Length == 0;
        }

        return heading + 1 + lines.Skip(heading + 1).TakeWhile(line => line.IsRule).Count();
    }

    /// <summary>Mends names that an unquoted separator has split: within brackets, or before a unit.</summary>
    private string[] Rejoined(string[] heading)
    {
        List<string> names = [];
        foreach (string part in heading)
        {
            if (names is [.., string last] && (last.Count("([{".Contains) > last.Count(")]}".Contains)
                || Units.MicrovoltsIn(part) is not null || part is "s" or "ms"))
            {
                names[^1] = $"{last}{Separator}{part}";
            }
            else
            {
                names.Add(part);
            }
        }

        return names.Count >= Width ? [.. names] : heading;
    }

    private bool NamesEveryColumn(string[] names) => names.Length >= Width && names.Length <= LongestRow;

    /// <summary>Whether a line of words is a key and its values, such as <c>labels: Fp1, Fp2</c>, and so no heading.</summary>
    private bool IsStatement(string line, int cells) => new HeaderFacts([line], Separator) is var facts
        && (facts.Names.Any(NamesEveryColumn) || (cells < Width && !facts.IsEmpty));

    /// <summary>NumPy writes the heading as a comment.</summary>
    private string[]? CommentedHeading(string comment, Cells cells) =>
        IsComment(comment) && !IsStatement(comment, Width) && cells.Split(comment.TrimStart('#', '%', ' ')).Width == Width
            && cells.ToArray().Any(name => ChannelNames.Electrode(name) is not null)
            ? cells.ToArray()
            : null;

    // A spreadsheet's error value, or the heading of a counter.
    [GeneratedRegex("""^#(?:N/?[AV]|[A-Z/0]+[!?]|"?[,;\t|]+"?\w)""")]
    private static partial Regex NotCommentPattern();

    private sealed class Line
    {
        public Line(long number, Cells cells)
        {
            (Number, Texts, Width) = (number, cells.ToArray(), cells.Width);
            Values = Texts.Count(Separators.IsValue);
            Words = Texts.Count(text => !NumberStyle.IsMissing(text)) - Values;
        }

        public long Number { get; }

        public string[] Texts { get; }

        public int Width { get; }

        public int Values { get; }

        public int Words { get; }

        /// <summary>Dashes under a heading: an underline, or a row of units that gives none.</summary>
        public bool IsRule => Texts.All(text => !text.AsSpan().ContainsAnyExcept("-=_ "));

        public bool IsUnits =>
            2 * Texts.Count(text => Units.MicrovoltsIn(text.Trim('(', ')', '[', ']')) is not null) >= Math.Max(1, Words);

        public bool IsHeading(Line typical) => Words > Values && Words > typical.Words && 2 * Words >= typical.Width
            && (Words > 1 || typical.Width == 1 || Texts.Any(text => ChannelNames.Electrode(text) is not null));

        /// <summary>Such as <c>time,1,2,3</c>, or the <c>0,1,2</c> that pandas puts above unnamed columns of fractions.</summary>
        public bool IsNumberedHeading(Line typical)
        {
            string[] numbers = [.. Texts.Where(Separators.IsValue)];
            int from = numbers is ["1", ..] ? 1 : 0;
            return numbers.Length > 1 && 2 * Width > typical.Width
                && numbers.Select((text, i) => text == $"{from + i}").All(counts => counts)
                && (Words > typical.Words
                    || typical.Texts.Count(text => text.AsSpan().ContainsAny('.', ',')) >= numbers.Length - 1);
        }
    }
}
