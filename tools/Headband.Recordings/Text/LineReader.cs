namespace Headband.Recordings.Text;

/// <summary>
/// Gives a file's lines from its start, whatever ends them, without allocating and never longer than the limit.
/// </summary>
internal sealed class LineReader(TextReader source) : IDisposable
{
    // What a byte-order mark, a crash or DOS leaves at the ends of a file.
    private const string Debris = "\uFEFF\0\u001A";

    private readonly char[] _buffer = new char[4 * Limits.LineCharacters];
    private int _start;
    private int _end;
    private bool _drained;

    /// <summary>The number of the last line given, from 1. A line end inside a quoted cell does not count.</summary>
    public long Number { get; private set; }

    /// <summary>False if the file stopped before the last line given had ended.</summary>
    public bool Terminated { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        Refill();
        ReadOnlySpan<char> rest = _buffer.AsSpan(_start, Math.Min(_end - _start, Limits.LineCharacters + 2));
        int length = LineLength(rest);
        if (length > Limits.LineCharacters)
        {
            throw new InvalidDataException(
                $"line {Number + 1} is longer than {Limits.LineCharacters:N0} characters, which is the limit. "
                + "Save it with a row for each sample and a column for each channel.");
        }

        line = rest[..length].Trim(Debris);
        if (rest.IsEmpty)
            return false;
        Terminated = length < rest.Length;
        _start += length + (rest[length..].StartsWith("\r\n") ? 2 : Terminated ? 1 : 0);
        Number++;
        return true;
    }

    public void Dispose() => source.Dispose();

    private static int LineLength(ReadOnlySpan<char> text)
    {
        for (int at = 0; ; at++)
        {
            int found = text[at..].IndexOfAny('\r', '\n', '"');
            if (found < 0)
                return text.Length;
            at += found;
            if (text[at] != '"')
                return at;

            // A quote that opens a cell, or is doubled inside one, hides line ends up to its partner. A stray one does not.
            int partner = text[(at + 1)..].IndexOf('"');
            if (partner >= 0 && (at == 0 || IsBoundary(text[at - 1]))
                && (at + partner + 2 == text.Length || IsBoundary(text[at + partner + 2])))
            {
                at += partner + 1;
            }
        }
    }

    private static bool IsBoundary(char c) => c is ',' or ';' or '\t' or '|' or '"' or '\r' or '\n' or '\uFEFF';

    private void Refill()
    {
        if (_drained || _end - _start > Limits.LineCharacters + 2)
            return;
        _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        _end += source.ReadBlock(_buffer.AsSpan(_end));
        _drained = _end < _buffer.Length;
    }
}
