using System.CommandLine;
using Headband.Recordings;

namespace Headband.Cli.Commands;

internal sealed class InfoCommand : Command
{
    private readonly Argument<string> _input = new("IN")
    {
        Description = "The recording: EDF, BDF, or text such as OpenBCI's or CSV.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly InputOptions _reading;

    public InfoCommand()
        : base("info",
            "Shows a recording's origin, channels, rate, length and annotations, and which channels are railed or flat.")
    {
        Add(_input);
        Add(_json);
        _reading = new InputOptions(this);
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        using RecordingReader reader = _reading.Open(call.GetRequiredValue(_input), call, cancellation);
        RecordingSummary summary;
        using (ProgressDisplay progress = ProgressDisplay.Start("Reading"))
            summary = new RecordingSummary(reader, progress, cancellation);
        if (reader.Info.Provenance.RateNote(reader.Info.RateHz) is { } rate)
            reader.Notes.Add(rate);
        InfoReport report = new(reader.Info, summary, [.. reader.Notes]);
        Console.WriteLine(call.GetValue(_json) ? report.ToJson() : report.ToText());
    }
}
