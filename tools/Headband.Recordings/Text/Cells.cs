namespace Headband.Recordings.Text;

/// <summary>Splits lines into trimmed, unquoted cells, reusing its memory from line to line.</summary>
internal sealed class Cells(char separator)
{
    /// <summary>Any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>A comma and a space, as the OpenBCI GUI writes between numbers that have a decimal comma.</summary>
    public const char CommaSpace = '\u0001';

    /// <summary>The file has one column.</summary>
    public const char None = '\u0002';

    private const string Brackets = "[]()";

    private readonly char[] _text = new char[Limits.LineCharacters];
    private readonly List<(int Start, int Length)> _cells = [];

    public int Count => _cells.Count;

    /// <summary>The count without the empty cells at the end.</summary>
    public int Width { get; private set; }

    /// <summary>Empty beyond the last cell.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < _cells.Count ? _text.AsSpan(_cells[index].Start, _cells[index].Length).Trim() : [];

    public Cells Split(ReadOnlySpan<char> line)
    {
        _cells.Clear();
        Width = 0;
        bool hasBrackets = line.ContainsAny(Brackets);
        if (hasBrackets)
            line = WithoutOuterBrackets(line);
        if (separator == Blanks)
            line = line.Trim();
        for (int used = 0; ; used += _cells[^1].Length)
        {
            line = separator == Blanks ? line.TrimStart() : line.TrimStart(' ');
            int quoted = line is ['"', ..] ? Unquote(ref line, _text.AsSpan(used)) : 0;
            int end = separator switch
            {
                Blanks => line.IndexOfAny(' ', '\t'),
                CommaSpace => line.IndexOf(", "),
                _ => line.IndexOf(separator),
            };
            ReadOnlySpan<char> plain = end < 0 ? line : line[..end];
            plain.CopyTo(_text.AsSpan(used + quoted));
            _cells.Add((used, quoted + plain.Length));
            if (hasBrackets)
                BlankBrackets(_text.AsSpan(used, quoted + plain.Length));
            if (!this[Count - 1].IsEmpty)
                Width = Count;
            if (end < 0)
                return this;
            line = line[(end + 1)..];
        }
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>A row that a program printed as a list or a tuple, perhaps as one of a list of them.</summary>
    private static ReadOnlySpan<char> WithoutOuterBrackets(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> whole = line.Trim().TrimEnd(','), inner = whole.TrimStart("[(").TrimEnd("])");
        return whole is ['[', .., ']'] or ['(', .., ')'] && !inner.ContainsAny(Brackets) ? inner : line;
    }

    /// <summary>Frees a number at either end of a list within a row. One in its own parentheses may be negative.</summary>
    private static void BlankBrackets(Span<char> cell)
    {
        if (!cell.ContainsAny(Brackets) || cell.Trim() is ['(', .., ')']
            || double.IsNaN(NumberStyle.Roughly(cell.ToString().TrimStart(' ', '[', '(').TrimEnd(' ', ']', ')'))))
        {
            return;
        }

        foreach (char bracket in Brackets)
            cell.Replace(bracket, ' ');
    }

    private static int Unquote(ref ReadOnlySpan<char> line, Span<char> text)
    {
        int length = 0, at = 1;
        for (; at < line.Length; at++)
        {
            if (line[at] == '"' && (++at == line.Length || line[at] != '"'))
                break;
            text[length++] = line[at];
        }

        line = line[at..];
        return length;
    }
}
