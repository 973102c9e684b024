using System.Globalization;
using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>What the lines above a table, or those of its companion file, say of it in keys and values.</summary>
internal sealed partial class HeaderFacts
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Keys in small letters and nothing else, so that <c>Channel 1</c> and <c>Channel 2</c> make one list.</summary>
    private readonly (string Key, string[] Values)[] _lists;

    public HeaderFacts(IEnumerable<string> header, char separator)
    {
        string[] lines = JsonLines.Unfold([.. header]);
        _lists = [.. lines.SelectMany(Entries).GroupBy(entry => entry.Key, entry => entry.Values)
            .Select(list => (list.Key, list.SelectMany(values => values).ToArray()))];
        RateHz = OwnFirst(lines, RateLine()).Select(match => RateIn(match, separator)).FirstOrDefault(rate => rate > 0);
        Unit = OwnFirst(lines, UnitLine()).Where(match => !IsOfAnotherSensor(match)).Select(match => match.Groups["unit"].Value)
            .FirstOrDefault(Units.IsOfEeg) ?? "";
        EegCount = Lists(EegCountKey()).Select(values => int.TryParse(values[0], out int count) ? count : (int?)null)
            .FirstOrDefault(count => count > 0);
    }

    public double? RateHz { get; }

    /// <summary>The EEG's unit, or empty.</summary>
    public string Unit { get; }

    public int? EegCount { get; }

    /// <summary>Lists that may name the columns, or some of them.</summary>
    public IEnumerable<string[]> Names => Lists(NamesKey()).Where(names => !names.Any(Separators.IsValue));

    /// <summary>Lists that give a sensor for each of some columns.</summary>
    public IEnumerable<string[]> Sensors =>
        Lists(SensorsKey()).Where(sensors => sensors.Any(sensor => ChannelNames.KindOf(sensor) is not null));

    /// <summary>Lists that give a unit for each of some columns.</summary>
    public IEnumerable<string[]> UnitLists => Lists(UnitsKey()).Where(units => units.Length > 1 && units.Any(Units.IsOfEeg));

    public bool IsEmpty => RateHz is null && Unit.Length == 0 && EegCount is null && !Names.Any() && !Sensors.Any();

    public static bool NamesRate(string heading) => RateLine().Match($"{heading} 1") is { Success: true, Index: 0 };

    private IEnumerable<string[]> Lists(Regex key) =>
        _lists.Where(list => list.Values.Length > 0 && key.IsMatch(list.Key)).Select(list => list.Values);

    /// <summary>
    /// A value runs up to the next key. On a line without a colon or an equals sign, the first cell is the key.
    /// </summary>
    private static IEnumerable<(string Key, string[] Values)> Entries(string line)
    {
        line = line.TrimStart('#', '%', '/', '"', ' ', '\t');
        MatchCollection keys = (Key().IsMatch(line) ? Key() : FirstCell()).Matches(line);
        return keys.Select((key, k) => (
            string.Concat(key.Groups["key"].Value.Where(char.IsAsciiLetter)).ToLowerInvariant(),
            Values(line[(key.Index + key.Length)..(k + 1 < keys.Count ? keys[k + 1].Index : line.Length)])));
    }

    private static string[] Values(string text)
    {
        const string Wrapping = " \"'[](){}";
        char[] separators = [',', ';', '\t', '|'];
        string[] values = text.Split(text.AsSpan().Trim(" ,;").ContainsAny(separators) ? separators : [' ', .. separators]);
        return [.. values.Select(value => value.AsSpan().Trim(Wrapping).ToString()).Where(value => value.Length > 0)];
    }

    /// <summary>An accelerometer's rate may stand above the EEG's.</summary>
    private static IEnumerable<Match> OwnFirst(string[] lines, Regex pattern) =>
        lines.SelectMany(line => pattern.Matches(line)).OrderBy(IsOfAnotherSensor);

    private static bool IsOfAnotherSensor(Match match) =>
        ChannelNames.KindOf(match.Result("$`").Split(',', ';', ':', '\t')[^1]) == ChannelKind.Other;

    private static double? RateIn(Match match, char separator)
    {
        string digits = match.Groups["rate"].Value;
        NumberStyle style = NumberStyle.ProvenBy([digits]) ?? new NumberStyle('.', IsGrouped: true);
        double rate = separator == ',' && style.Mark == ',' && !match.Groups["hz"].Success
            ? double.Parse(digits.Split(',')[0], CultureInfo.InvariantCulture)
            : style.TryParse(digits, out double value) ? value : 0;
        return match.Value.Contains("kHz", StringComparison.OrdinalIgnoreCase) ? 1000 * rate : rate;
    }

    [GeneratedRegex("""(?:^|[,;\t{])(?>[ "']*)(?<key>[A-Z][^:=,;\t"'{]{0,40}?)["']?\s*[:=]+""", AnyCase)]
    private static partial Regex Key();

    [GeneratedRegex("""^(?<key>[A-Z][^,;\t"]{0,40})"?[,;\t]""", AnyCase)]
    private static partial Regex FirstCell();

    [GeneratedRegex("^(?:eeg)?(?:(?:ch|chan|channel|electrode|signal|col|column)s?(?:names?|labels?|order|list)?"
        + "|names|labels?|montage|fields|header)$")]
    private static partial Regex NamesKey();

    [GeneratedRegex("^(?:(?:ch|chan|channel|signal|col|column|sensor)s?(?:types?|kinds?|sensor)|sensors?|types|kinds)$")]
    private static partial Regex SensorsKey();

    [GeneratedRegex("^(?:ch|chan|channel|signal|col|column)?s?units?$")]
    private static partial Regex UnitsKey();

    [GeneratedRegex("^(?:(?:numberof|num|n)?eeg(?:channels?|chans?)(?:count)?)$")]
    private static partial Regex EegCountKey();

    [GeneratedRegex(
        @"(?:(?<![A-Z0-9])(?:(?:sampl(?:e|ing)|data|eeg)[ _.-]?(?:rate|freq(?:uency)?)|sampling(?=\W?[:=])|s_?rate|sfreq|fs)"
        + """|^\W*rate)(?:[ _]*[(\[]?k?Hz[)\]]?)?[\s:=,;"'._>|-]+(?:eeg_)?(?<![\s:=]\.)"""
        + @"(?<rate>[0-9]{1,9}(?:[.,][0-9]+)?)(?<hz>\s*k?Hz)?",
        AnyCase)]
    private static partial Regex RateLine();

    [GeneratedRegex("""(?<![A-Z])units?[\s:=,;"'.\[]+(?<unit>[^\s,;|"'\]}]+)""", AnyCase)]
    private static partial Regex UnitLine();
}
