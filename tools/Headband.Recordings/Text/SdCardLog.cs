using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>
/// What a Cyton writes to its SD card: a row a sample in hexadecimal, with a counter, 8 or 16 converter codes and now and then
/// the accelerometer. It is given out line for line as the OpenBCI GUI's text.
/// </summary>
internal sealed partial class SdCardLog(FileStream file, TextEncoding encoding, int channels, bool assumesRate)
    : TextSource(file, encoding)
{
    private const int SniffedBytes = 2048;
    private const int LongestLine = 256;
    private const int UsualRateHz = 250;

    /// <summary>At gain 24, as the GUI reckons it.</summary>
    private const double MicrovoltsPerCode = 4.5e6 / 24 / SampleScale.Max24;

    public override IEnumerable<string> ImpliedPreamble =>
        ["%OpenBCI", $"%Number of channels = {channels}", assumesRate ? $"%Sample Rate = {UsualRateHz} Hz" : "%"];

    public static TextSource? Recognize(FileStream file, TextEncoding encoding, ReadOptions options, ICollection<string> notes)
    {
        byte[] bytes = new byte[SniffedBytes];
        string[] lines = encoding.Encoding.GetString(bytes, 0, RandomAccess.Read(file.SafeFileHandle, bytes, 0))
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Match[] rows = [.. lines.Select(line => Row().Match(line)).Where(row => row.Success)];
        if (3 * rows.Length < lines.Length || !rows.Any(row => row.ValueSpan.ContainsAnyInRange('A', 'F')))
            return null;
        notes.Add("It is an OpenBCI SD card log, which gives neither gain nor rate. The gain is taken for 24"
            + (options.RateHz is null ? $" and the rate for {UsualRateHz} Hz; if the board ran at another, give --rate." : "."));
        return new SdCardLog(file, encoding, rows[^1].Groups["code"].Captures.Count, options.RateHz is null);
    }

    public override LineReader OpenLines() => LinesOf(WrittenLines().Select(InDecimal));

    private static int Hex(Capture digits) => int.Parse(digits.ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    /// <summary>The board makes the file at its full length first, so erased flash or older data follows the log.</summary>
    private IEnumerable<string> WrittenLines()
    {
        using StreamReader text = OpenText();
        StringBuilder line = new();
        for (int c; (c = text.Read()) is > 0 and not ('\u00FF' or '\uFFFD') && line.Length < LongestLine;)
        {
            if (c != '\n')
            {
                line.Append((char)c);
                continue;
            }

            string whole = line.ToString().Trim('\r', '\uFEFF');
            if (whole.StartsWith("%Total time", StringComparison.Ordinal))
                yield break;
            yield return whole;
            line.Clear();
        }

        yield return line.ToString();
    }

    private string InDecimal(string line)
    {
        if (line is [] or ['%', ..] || Stamp().IsMatch(line))
            return "%";
        Match row = Row().Match(line);
        CaptureCollection codes = row.Groups["code"].Captures;
        return codes.Count != channels ? "damaged" : string.Join(',', codes
            .Select(code => (Hex(code) << 8 >> 8) * MicrovoltsPerCode).Prepend(Hex(row.Groups["counter"]))
            .Select(value => value.ToString("F6", CultureInfo.InvariantCulture)));
    }

    [GeneratedRegex("^(?<counter>[0-9A-F]{2})(?:(?:,(?<code>[0-9A-F]{6})){8}){1,2}(?:,[0-9A-F]{0,4})*$")]
    private static partial Regex Row();

    // The board's clock, on the line after %START AT or %STOP AT.
    [GeneratedRegex("^[0-9A-F]{8}$")]
    private static partial Regex Stamp();
}
