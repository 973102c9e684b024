using System.Globalization;
using System.Text;

namespace Headband.Recordings.Edf;

/// <summary>
/// Time-stamped annotation lists: onset, optionally 0x15 and a duration, then texts each closed by 0x14, then 0x00.
/// </summary>
internal static class Tal
{
    public const int LongestRecordTimeBytes = 24;

    private const byte DurationMark = 0x15;
    private const byte TextMark = 0x14;

    /// <summary>With empty text, this is the list that opens a record and gives its time.</summary>
    public static byte[] Encode(double onset, double duration, string text) => Encoding.UTF8.GetBytes(
        $"{(Math.Round(onset, 7) < 0 ? "" : "+")}{PlainText.Seconds(onset)}"
        + (duration > 0 ? "\u0015" + PlainText.Seconds(duration) : "")
        + $"\u0014{text}\u0014\0");

    /// <summary>Adds the annotations in one signal's bytes, and gives the record's time if they open with it.</summary>
    public static double? Parse(ReadOnlySpan<byte> bytes, EdfText coding, List<Annotation> annotations, ref int damaged)
    {
        double? recordOnset = null;
        bytes = bytes.TrimEnd((byte)0);
        foreach (Range range in bytes.Split((byte)0))
        {
            ReadOnlySpan<byte> list = bytes[range];
            if (list.IsEmpty)
                continue;
            int timeEnd = list.IndexOf(TextMark);
            if (timeEnd < 0 || !TryParseTime(list[..timeEnd], out double onset, out double duration))
            {
                damaged++;
                continue;
            }

            ReadOnlySpan<byte> texts = list[(timeEnd + 1)..];
            if (range.Start.Value == 0 && texts is [] or [TextMark, ..])
                recordOnset ??= onset;
            foreach (Range text in texts.Split(TextMark))
            {
                if (!texts[text].IsEmpty && PlainText.OneLine(coding.Decode(texts[text])) is { Length: > 0 } line)
                    annotations.Add(new Annotation(onset, duration, line));
            }
        }

        return recordOnset;
    }

    private static bool TryParseTime(ReadOnlySpan<byte> time, out double onset, out double duration)
    {
        static bool TryParse(ReadOnlySpan<byte> text, out double value) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                && Math.Abs(value) <= Limits.Magnitude;

        duration = 0;
        int mark = time.IndexOf(DurationMark);
        return TryParse(mark < 0 ? time : time[..mark], out onset)
            && (mark < 0 || mark == time.Length - 1 || (TryParse(time[(mark + 1)..], out duration) && duration >= 0));
    }
}
