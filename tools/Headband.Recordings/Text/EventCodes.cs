using System.Text.RegularExpressions;

namespace Headband.Recordings.Text;

/// <summary>Several events in one cell, such as OpenViBE's <c>768:786</c> or a printed list.</summary>
internal static partial class EventCodes
{
    /// <summary>The numbers in a cell that lists some, else null. A time of day with a leading zero is no list.</summary>
    public static string[]? In(string cell) => List().Match(cell) is { Success: true } match
        ? [.. match.Groups["code"].Captures.Select(code => code.Value)]
        : null;

    [GeneratedRegex(@"^[\[(]?(?<code>-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?)"
        + @"(?:(?:\s*[:;|]\s*|,?\s+)(?<code>-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?))+[\])]?$")]
    private static partial Regex List();
}
