namespace Headband.Recordings.Text;

/// <summary>A file as lines of a table, a row a sample, however the file itself holds them. Each pass opens it anew.</summary>
internal class TextSource(FileStream file, TextEncoding encoding)
{
    private const int ReadBytes = 1 << 16;

    public TextEncoding Encoding => encoding;

    /// <summary>Comments that the file's format implies, and that count as if they stood above the table.</summary>
    public virtual IEnumerable<string> ImpliedPreamble => [];

    public string Path => file.Name;

    /// <summary>What a line of the table is in the file itself, for messages.</summary>
    public virtual string LineWord => "line";

    /// <summary>How far the current pass has come.</summary>
    public virtual double FractionRead => (double)file.Position / file.Length;

    protected FileStream File => file;

    public static TextSource Of(FileStream file, ReadOptions options, ICollection<string> notes)
    {
        TextEncoding encoding = TextEncoding.Of(file, options.Encoding);
        return SdCardLog.Recognize(file, encoding, options, notes) ?? TransposedTable.Recognize(file, encoding, options, notes)
            ?? new TextSource(file, encoding);
    }

    public virtual LineReader OpenLines() => new(OpenText());

    protected StreamReader OpenText()
    {
        file.Position = 0;
        return new StreamReader(file, encoding.Encoding, detectEncodingFromByteOrderMarks: false, ReadBytes, leaveOpen: true);
    }

    /// <summary>Reads lines that are made as they are needed.</summary>
    protected static LineReader LinesOf(IEnumerable<string> lines) => new(new MadeText(lines.GetEnumerator()));

    private sealed class MadeText(IEnumerator<string> lines) : TextReader
    {
        private ReadOnlyMemory<char> _rest;

        public override int ReadBlock(Span<char> buffer)
        {
            int count = 0;
            while (count < buffer.Length && (!_rest.IsEmpty || lines.MoveNext()))
            {
                ReadOnlyMemory<char> text = _rest.IsEmpty ? (lines.Current + "\n").AsMemory() : _rest;
                int taken = Math.Min(text.Length, buffer.Length - count);
                text.Span[..taken].CopyTo(buffer[count..]);
                _rest = text[taken..];
                count += taken;
            }

            return count;
        }

        protected override void Dispose(bool disposing)
        {
            lines.Dispose();
            base.Dispose(disposing);
        }
    }
}
