using System.CommandLine;
using System.Globalization;

namespace Headband.Cli;

/// <summary><c>--fixture-kohms</c>: one resistance for every lead, or one for each.</summary>
internal sealed class FixtureOption : Option<string>
{
    private const double MostKilohms = 100_000;

    public FixtureOption(string description)
        : base("--fixture-kohms") => (Description, HelpName) = (description, "N|N,N,...");

    /// <summary>The values in the order of the channels; none if the option was left out.</summary>
    public double[] From(ParseResult call) => [.. call.GetValue(this)?.Split(',').Select(Parse) ?? []];

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double kilohms)
        && kilohms is > 0 and <= MostKilohms
            ? kilohms
            : throw new UsageException("--fixture-kohms takes kilohms above 0: one value, or one a lead, as 10,18,33,62.");
}
