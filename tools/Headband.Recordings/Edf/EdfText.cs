using System.Text;
using System.Text.Unicode;
using Headband.Recordings.Text;

namespace Headband.Recordings.Edf;

/// <summary>
/// Decodes labels and annotations: in the code page of <c>--encoding</c>, else in UTF-8 as the standard asks, else in the
/// Latin-1 of older programs. That last is a guess, and is noted.
/// </summary>
internal sealed class EdfText(string? requested)
{
    /// <summary>A wide encoding was meant for some text file: an EDF's fields are bytes.</summary>
    private readonly Encoding? _named =
        requested is not null && TextEncoding.Named(requested) is { } named && named.GetByteCount("a") == 1 ? named : null;

    private string? _guess;

    /// <summary>For fields whose meaning does not hang on the code page, such as numbers and units.</summary>
    public static string Plainly(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        string text = _named?.GetString(bytes) ?? Plainly(bytes);
        if (_named is null ? !Utf8.IsValid(bytes) : text.Contains('\uFFFD'))
            _guess ??= text;
        return text;
    }

    public void Report(ICollection<string> notes)
    {
        if (_guess is null)
            return;
        notes.Add($"Some text is not {(_named is null ? "UTF-8 and is read as Latin-1" : _named.WebName)}: "
            + $"{PlainText.Quote(PlainText.OneLine(_guess))}. If that is garbled, name its code page, as in --encoding gbk.");
    }
}
