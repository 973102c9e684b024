using System.Text;

namespace Headband.Recordings.Text;

/// <summary>How a text file's bytes are to be read.</summary>
/// <param name="Encoding">What a byte-order mark, <c>--encoding</c> or the pattern of zero bytes says; else UTF-8.</param>
/// <param name="IsAssumed">Nothing said so. Numbers read the same in every code page, but names may not.</param>
internal sealed record TextEncoding(Encoding Encoding, bool IsAssumed)
{
    private const int SniffedBytes = 512;
    private const int StrayControlBytes = 2;
    private const char Undecodable = '\uFFFD';

    public static TextEncoding Of(FileStream file, string? requested)
    {
        byte[] buffer = new byte[SniffedBytes];
        ReadOnlySpan<byte> start = buffer.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, buffer, 0)).TrimEnd((byte)0);
        Encoding? marked = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => requested is null ? UnmarkedUtf16(start) : Named(requested),
        };
        if (marked is null && start.ToArray().Count(b => b < '\t') > StrayControlBytes)
            throw new InvalidDataException("it is neither EDF, BDF nor text. Export it as one of those.");
        return new TextEncoding(marked ?? Encoding.UTF8, IsAssumed: marked is null);
    }

    /// <summary>
    /// Passes text that will be kept, such as a name or a marker, unless reading it takes a guess at the code page.
    /// </summary>
    public string Certain(string text, long line) => IsAssumed && text.Contains(Undecodable)
        ? throw new OptionException(
            $"line {line} is not UTF-8: {PlainText.Quote(text)}. "
            + "Name its code page, as in --encoding windows-1252, or save it as UTF-8.")
        : text;

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = stackalloc int[2];
        for (int i = 0; i < start.Length; i++)
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        int most = start.Length / 4, few = start.Length / 32;
        return zeros[1] > most && zeros[0] <= few ? Encoding.Unicode : zeros[0] > most
            && zeros[1] <= few ? Encoding.BigEndianUnicode : null;
    }

    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out int codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new OptionException(
                $"{PlainText.Quote(name)} is no known code page. Give --encoding a name such as windows-1252 or shift_jis.");
        }
    }
}
