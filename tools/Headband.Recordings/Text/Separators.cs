using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>Finds what stands between a table's cells.</summary>
internal static partial class Separators
{
    private const int LinesTried = 24;

    // A tie goes to the earlier one: a comma may be a decimal mark, and a tab never is.
    public static readonly char[] Candidates = ['\t', ';', '|', ',', Cells.Blanks];

    /// <summary>The one that turns most of the lines into values.</summary>
    public static char Find(IReadOnlyList<string> lines, char? decimalMark)
    {
        string[] tried = [.. lines.TakeLast(LinesTried)];
        if (tried.Count(CommaSpacePattern().IsMatch) > tried.Length / 2)
            return Cells.CommaSpace;
        bool commaIsMark = decimalMark == ',' && !tried.Any(line => line.Contains('"'));
        return Candidates.Where(candidate => candidate != ',' || !commaIsMark).Append(Cells.None)
            .MaxBy(candidate => Score(tried, candidate));
    }

    public static bool IsValue(string cell) => !double.IsNaN(NumberStyle.Roughly(cell)) || !double.IsNaN(ClockText.Seconds(cell));

    private static double Score(string[] lines, char separator)
    {
        Cells cells = new(separator);
        return lines.Select(line => cells.Split(line).ToArray()).Where(row => row.Length > 1 || separator == Cells.None)
            .Sum(row => (double)row.Count(IsValue) / Math.Max(1, row.Count(cell => !NumberStyle.IsMissing(cell))));
    }

    [GeneratedRegex(@"^-?\d+(,\d+)?(, -?\d+,\d+){2}")]
    private static partial Regex CommaSpacePattern();
}
