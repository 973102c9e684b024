using System.CommandLine;
using Headband.Recordings;

namespace Headband.Cli;

/// <summary><c>--from</c>, and the options that describe a simulated headband and its file.</summary>
internal sealed class SourceOptions
{
    private const double ShortestPulseSeconds = 0.04;
    private const double LongestPulseSeconds = 3600;

    private readonly Option<string> _from;
    private readonly Option<double?> _pulse = new("--pulse")
    {
        HelpName = "SECONDS",
        Description = "Turns a simulated headband's trigger on, and pulses its first input so often.",
    };

    private readonly InputOptions _reading;

    /// <summary>Adds the options to the command. <c>--from</c> is required, unless it has a default.</summary>
    public SourceOptions(Command command, string? byDefault = null)
    {
        _from = new Option<string>("--from")
        {
            Description = $"The headband: {Source.Forms}.",
            HelpName = "SOURCE",
            Required = byDefault is null,
            DefaultValueFactory = byDefault is null ? null : _ => byDefault,
        };
        command.Options.Insert(0, _from);
        command.Add(_pulse);
        _reading = new InputOptions(command, withFrontal: true);
    }

    public string Text(ParseResult call) => call.GetRequiredValue(_from);

    public Source From(ParseResult call)
    {
        Source source = Source.Parse(Text(call)) with { Reading = _reading.From(call), Frontal = _reading.Frontal(call) };
        if (call.GetValue(_pulse) is double seconds)
        {
            source = source.IsSimulated && seconds is >= ShortestPulseSeconds and <= LongestPulseSeconds
                ? source with { PulseFrames = (int)Math.Round(seconds * Hal.Ads1299.RateHz) }
                : throw new UsageException(
                    $"--pulse takes {ShortestPulseSeconds} to {LongestPulseSeconds} seconds, and a simulated source.");
        }

        return source.Kind == SourceKind.Replay || (source.Frontal is null && source.Reading == new ReadOptions())
            ? source
            : throw new UsageException(
                "--frontal, --rate and the like describe a sim:FILE. Set up a headband with 'headband config'.");
    }
}
