using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Headband.Rig;

/// <summary>One run of the suite.</summary>
/// <param name="SerialNumber">The board's, or null if it never answered.</param>
/// <param name="FirmwareVersion">Likewise.</param>
/// <param name="Started">When the run began.</param>
/// <param name="Checks">Every check, in the order run.</param>
public sealed record RigReport(
    string? SerialNumber, string? FirmwareVersion, DateTimeOffset Started, IReadOnlyList<CheckResult> Checks)
{
    internal bool IsSimulated { get; init; }

    public int Count(Verdict verdict) => Checks.Count(check => check.Verdict == verdict);

    /// <summary>Writes JUnit XML, with what was measured as each case's output.</summary>
    public void WriteJUnit(Stream stream, string source)
    {
        XElement suite = new(
            "testsuite",
            new XAttribute("name", "headband rig"),
            new XAttribute("tests", Checks.Count),
            new XAttribute("failures", Count(Verdict.Fail)),
            new XAttribute("errors", 0),
            new XAttribute("skipped", Count(Verdict.Skip)),
            new XAttribute("time", Seconds(Checks.Sum(check => check.Duration.TotalSeconds))),
            new XAttribute("timestamp", Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)),
            new XElement(
                "properties",
                Property("source", source),
                Property("serial", SerialNumber),
                Property("firmware", FirmwareVersion)),
            Checks.Select(TestCase));
        new XDocument(new XElement("testsuites", suite)).Save(stream);
    }

    private static XElement TestCase(CheckResult check) => new(
        "testcase",
        new XAttribute("classname", "headband.rig"),
        new XAttribute("name", check.Name),
        new XAttribute("time", Seconds(check.Duration.TotalSeconds)),
        check.Verdict == Verdict.Pass
            ? null
            : new XElement(check.Verdict == Verdict.Fail ? "failure" : "skipped", new XAttribute("message", Legal(check.Advice))),
        check.Measured.Length == 0 ? null : new XElement("system-out", Legal($"{check.Measured} (limit: {check.Limit})")));

    private static XElement? Property(string name, string? value) =>
        value is null ? null : new XElement("property", new XAttribute("name", name), new XAttribute("value", Legal(value)));

    private static string Seconds(double seconds) => seconds.ToString("F3", CultureInfo.InvariantCulture);

    // XML has no way to write most control characters, escaped or not.
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "?"));
}
