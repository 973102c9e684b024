using System.Globalization;
using System.Text.RegularExpressions;

namespace Headband.Recordings;

/// <summary>Makes sense of channel labels as amplifiers write them.</summary>
public static partial class ChannelNames
{
    /// <summary>
    /// The electrode that a label names, in capitals and in today's terms: <c>EEG Fp1-LE</c> and <c>Fp1.</c> give FP1,
    /// T3 gives T7. Null if it names none.
    /// </summary>
    public static string? Electrode(string label) => ElectrodePattern().Match(label).Groups[1].Value.ToUpperInvariant() switch
    {
        "" => null,
        "T3" => "T7",
        "T4" => "T8",
        "T5" => "P7",
        "T6" => "P8",
        string site => site,
    };

    /// <summary>
    /// Finds a channel by its label in any case, by its electrode, or by its number from 1. Gives -1 if none fits.
    /// </summary>
    public static int IndexOf(IReadOnlyList<Channel> channels, string name)
    {
        name = name.Trim();
        string? electrode = Electrode(name);
        Predicate<Channel>[] tests =
        [
            channel => channel.Name == name,
            channel => name.Equals(channel.Name, StringComparison.OrdinalIgnoreCase),
            channel => name.Equals(channel.Heading, StringComparison.OrdinalIgnoreCase),
            channel => electrode is not null && channel.Kind == ChannelKind.Eeg && Electrode(channel.Name) == electrode,
        ];
        int index = tests.Select(channels.ToList().FindIndex).FirstOrDefault(found => found >= 0, -1);
        return index < 0 && int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1
            && number <= channels.Count
            ? number - 1
            : index;
    }

    /// <summary>What the label alone says that a channel is, or null if it does not say.</summary>
    internal static ChannelKind? KindOf(string label) =>
        StatusPattern().IsMatch(label) ? ChannelKind.Status
        : IsGauge(label) || OtherPattern().IsMatch(label) ? ChannelKind.Other
        : Electrode(label) is not null || label.StartsWith("EEG", StringComparison.OrdinalIgnoreCase) ? ChannelKind.Eeg
        : null;

    /// <summary>Whether the label names a reading, such as a battery's or a contact's, that is no event however rare.</summary>
    internal static bool IsGauge(string label) => GaugePattern().IsMatch(label);

    /// <summary>Names the unnamed, and numbers duplicates as MNE does: F1, F1 become F1-0, F1-1.</summary>
    internal static string[] Unique(IEnumerable<string> labels)
    {
        string[] names = [.. labels.Select((label, c) => PlainText.OneLine(label) is { Length: > 0 } name ? name : Numbered(c))];
        HashSet<string> taken = [.. names];
        ILookup<string, int> places = Enumerable.Range(0, names.Length).ToLookup(c => names[c]);
        foreach (IGrouping<string, int> twins in places.Where(group => group.Count() > 1))
        {
            int suffix = 0;
            foreach (int c in twins)
            {
                do
                {
                    names[c] = $"{twins.Key}-{suffix++}";
                }
                while (!taken.Add(names[c]));
            }
        }

        return names;
    }

    internal static string Numbered(int index) => $"Ch{index + 1}";

    /// <summary>Which of the channels <c>--eeg</c> names.</summary>
    internal static HashSet<int> Chosen(IReadOnlyList<Channel> channels, IReadOnlyList<string> names) =>
        [.. names.Select(name => Require(channels, name, "--eeg"))];

    internal static int Require(IReadOnlyList<Channel> channels, string name, string option) =>
        IndexOf(channels, name) is >= 0 and int index ? index : throw new OptionException(
            $"{option} names {PlainText.Quote(name)}, but the channels are "
            + $"{PlainText.List(channels.Select(channel => channel.Name))}. "
            + "Use those names, or numbers from 1.");

    [GeneratedRegex(
        @"^\W*(?:(?:EEG|RAW|POL|(?:CH|CHAN|CHANNEL)\s*\d+|[A-H]?\d+(?=\s*[:=_]))[\W_]*)?"
        + @"(?<site>(?:FP|AF|FT|FC|TP|CP|PO|[FCTPOIN])(?:10|[1-9]|Z)|[AM][12])(?![A-Z0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ElectrodePattern();

    [GeneratedRegex(
        @"(?<![A-Z])(?:STATUS|D?TRIG(?:GERS?)?|TRG|STIM?)(?![A-Z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatusPattern();

    [GeneratedRegex(
        @"EOG|E[CK]G|EMG|^EXG\s?\d$|^REF(?![A-Z])|(?<![A-Z])(?:ACCEL|GYRO|MAGNET|RESP|TEMP|"
        + @"THOR|ABDO?|PLET|PULSE|PHOTIC|SNOR|ANALOG|DIGITAL|EVENT|MARKER|"
        + @"COUNTER|TIMESTAMP|OTHER|NOT USED|OPTICS|DELTA|THETA|ALPHA|BETA|GAMMA|"
        + @"(?:[LR]OC|ACC[XYZ]?|GYR[XYZ]?|MAG[XYZ]?|AUX|MISC|DIG|DC|PPG|GSR|EDA|ERGO?|"
        + @"CHIN|LEG|(?:AIR)?FLOW|CHEST|LIGHT|SOUND|POSITION)(?![A-Z]))|^[AGM]?[XYZ]$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherPattern();

    [GeneratedRegex(
        "(?<![A-Z])(?:BATT|IMPED|QUALITY|INTERPOLATED|VALIDATION|HEADBANDON|"
        + "(?:TEMP(?:ERATURE)?|HR|HSI|(?:RAW)?CQ|EQ|PM|POW|MOT|S[AP]O2|RSSI)(?![A-Z]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex GaugePattern();
}
