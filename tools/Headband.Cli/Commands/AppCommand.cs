using System.CommandLine;
using System.Net;
using Headband.Client;
using Headband.Relay;
using Headband.Transports;

namespace Headband.Cli.Commands;

internal sealed class AppCommand : Command
{
    // A browser keeps the history by address, so the default port must never change.
    private const int DefaultPort = 8250;
    private const double FastestSpeed = 1000;

    private readonly SourceOptions _source;

    private readonly Option<int> _port = new("--port")
    {
        HelpName = "N",
        Description = "The port on this computer; 0 for any free one.",
        DefaultValueFactory = _ => DefaultPort,
    };

    private readonly Option<double> _speed = new("--speed")
    {
        HelpName = "N",
        Description = "Runs a simulated headband this many times faster than real time.",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<string> _files = new("--files")
    {
        HelpName = "DIR",
        Description = "A built app to serve in place of the one that came with this tool.",
    };

    public AppCommand()
        : base("app", "Serves the companion app to a browser on this computer, with a headband behind it.")
    {
        Add(_port);
        Add(_speed);
        Add(_files);
        _source = new SourceOptions(this, byDefault: "sim");
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult call, CancellationToken cancellation)
    {
        Source source = _source.From(call);
        (int port, double speed) = (call.GetValue(_port), call.GetValue(_speed));
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
            throw new UsageException($"There is no port {port}. Give --port a number from 0 to {IPEndPoint.MaxPort}.");
        if (speed is not (>= 1 and <= FastestSpeed))
            throw new UsageException($"Give --speed a number from 1 to {FastestSpeed}.");
        if (speed != 1 && !source.IsSimulated)
            throw new UsageException("A real headband cannot be hurried. Leave out --speed, or use --from sim.");

        AppFiles files = AppFiles.Load(call.GetValue(_files), Describe(source.Kind));
        IHeadbandTransport Open() => source.IsSimulated ? new PacedTransport(source.Open(), speed) : source.Open();
        await using PacketRelay relay = new(Open, reason => Console.Error.WriteLine($"headband: {reason}"));
        await using LocalServer server = new(port, files.Find, relay.ServeAsync);
        InputOptions.ShowNotes(source.Replay?.Notes ?? []);
        Console.WriteLine(server.Address);
        Console.Error.WriteLine("Open this address in a browser. Ctrl+C stops the server.");
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static string Describe(SourceKind kind) => kind switch
    {
        SourceKind.Simulator => "the simulator",
        SourceKind.Replay => "the recording",
        SourceKind.Serial => "the serial port",
        _ => "the computer’s headband",
    };
}
