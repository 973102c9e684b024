using System.Globalization;
using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>How a column writes its numbers.</summary>
/// <param name="Mark">The decimal mark: point or comma.</param>
/// <param name="IsGrouped">The other of the two is known to group thousands, so that 1.234 can be read as 1234.</param>
internal sealed partial record NumberStyle(char Mark, bool IsGrouped)
{
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
    private static readonly NumberStyle[] Plain = [new('.', IsGrouped: false), new(',', IsGrouped: false)];
    private static readonly NumberStyle[] Lenient = [new('.', IsGrouped: true), new(',', IsGrouped: true)];

    /// <summary>Empty, or one of the words that spreadsheets, R and pandas write for no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[^1]) && MissingPattern().IsMatch(cell));

    /// <summary>
    /// The cell as a number in whichever style fits, or NaN. Good enough to tell a file's layout, not to read it.
    /// </summary>
    public static double Roughly(string cell) =>
        Lenient[0].TryParse(cell, out double value) || Lenient[1].TryParse(cell, out value) ? value : double.NaN;

    /// <summary>A number without thousands, so that a point or a comma is its decimal mark. NaN if it is none.</summary>
    public static double Decimal(ReadOnlySpan<char> cell) =>
        Plain[0].TryParse(cell, out double value) || Plain[1].TryParse(cell, out value) ? value : double.NaN;

    /// <summary>The style that the cells prove, or null if they could be read either way, as 1.234 can.</summary>
    public static NumberStyle? ProvenBy(IEnumerable<string> cells)
    {
        int[] votes = [0, 0];
        bool grouped = false;
        foreach (string cell in cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')))
        {
            int mark = cell.AsSpan().LastIndexOfAny('.', ',');
            int style = cell[mark] == '.' ? 0 : 1;
            if (!Lenient[style].TryParse(cell, out _) || Lenient[1 - style].TryParse(cell, out _))
                continue;
            votes[style]++;
            grouped |= cell.Contains(Lenient[1 - style].Mark);
        }

        return votes.Max() == 0 ? null : new NumberStyle(votes[0] >= votes[1] ? '.' : ',', grouped);
    }

    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        NumberFormatInfo format = Mark == '.' ? NumberFormatInfo.InvariantInfo : CommaFormat;
        if (double.TryParse(cell, NumberStyles.Float, format, out value))
            return double.IsFinite(value) && cell[^1] != ',';
        if (!cell.ContainsAnyInRange('0', '9'))
            return false;

        // The slow way: a typeset minus, a spreadsheet's text guard, thousands in groups.
        string text = cell.ToString().Replace('\u2212', '-').Replace('\u2013', '-').TrimStart('\'');
        if (GroupedPattern().Match(text) is { Success: true } match && match.Groups["by"].Value[0] is char by && by != Mark
            && (IsGrouped || by is not ('.' or ',') || text.Contains(Mark)))
        {
            text = match.Groups["whole"].Value.Replace(by.ToString(), "", StringComparison.Ordinal)
                + text[match.Groups["whole"].Length..];
        }

        return double.TryParse(text, NumberStyles.Float, format, out value) && double.IsFinite(value) && text[^1] != ',';
    }

    [GeneratedRegex(@"^(?:[+-]?nan|#?n/?a|<na>|#nv|null|none|nil|missing|[-.?\u2013\u2014]|--)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingPattern();

    [GeneratedRegex(
        @"^(?<whole>[+-]?[1-9][0-9]{0,2}(?<by>[., '\u00A0\u202F\u2009\u2019])[0-9]{3}(?:\k<by>[0-9]{3})*)(?:$|[.,][0-9]+$)")]
    private static partial Regex GroupedPattern();
}
