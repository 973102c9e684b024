using System.CommandLine;
using Headband.Client;
using Headband.Transports;

namespace Headband.Cli.Commands;

internal sealed class BridgeCommand : Command
{
    private readonly SourceOptions _source;
    private readonly Option<string> _port = new("--port")
    {
        Description = "Where the Cyton appears: a new path, such as /tmp/cyton. On Windows, an existing serial port.",
        HelpName = "PATH",
        Required = true,
    };

    public BridgeCommand()
        : base("bridge", "Presents the cleaned stream as an OpenBCI Cyton, for BrainFlow and the tools built on it.")
    {
        Add(_port);
        _source = new SourceOptions(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult call, CancellationToken cancellation)
    {
        Source source = _source.From(call);
        string port = call.GetRequiredValue(_port);
        if (string.IsNullOrWhiteSpace(port))
            throw new UsageException("The port's name is empty. Give a path, such as /tmp/cyton.");

        await using HeadbandClient headband = await source.ConnectToStreamAsync(realTime: true, cancellation);
        using var bridge = CytonBridge.Open(port);
        string fed = headband.IsSimulated ? ", fed by a simulated headband" : "";
        Console.WriteLine($"A Cyton is at {port}{fed}. Ctrl-C ends it.");
        InputOptions.ShowNotes(source.Replay?.Notes ?? []);

        LinkNews news = new(Console.Error.WriteLine);
        bridge.LossHidden += frames => Console.Error.WriteLine(
            $"{frames:N0} samples were lost, but a Cyton counts only to 255, so the host sees a loss of {frames % 256}. "
            + "Use 'headband record' where time matters.");
        try
        {
            await bridge.RunAsync(headband, news.Add, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is the ordinary end of a bridge.
        }

        if (news.Problem(headband) is { } problem)
            throw new IOException(problem);
        if (!cancellation.IsCancellationRequested)
            Console.WriteLine("The stream has ended.");
    }
}
