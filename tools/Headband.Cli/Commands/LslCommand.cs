using System.CommandLine;
using Headband.Client;
using Headband.Streaming;
using Headband.Streaming.Lsl;

namespace Headband.Cli.Commands;

internal sealed class LslCommand : Command
{
    private const int LongestName = 100;

    private readonly SourceOptions _source;
    private readonly Option<string> _name = new("--name")
    {
        HelpName = "NAME",
        Description = "The EEG stream's name; by default the headband's. The markers are NAME-markers.",
    };

    private readonly Option<bool> _raw = new("--raw")
    {
        Description = "Also offer the samples as they were measured, as NAME-raw.",
    };

    private readonly Option<bool> _network = new("--network")
    {
        Description = "Answer other computers too. LSL has no passwords, so anyone on the network can then read the EEG.",
    };

    public LslCommand()
        : base("lsl", "Offers the EEG and its markers to Lab Streaming Layer. Each line on standard input becomes a marker.")
    {
        Add(_name);
        Add(_raw);
        Add(_network);
        _source = new SourceOptions(this);
        SetAction((call, cancellation) => Task.Run(() => RunAsync(call, cancellation), CancellationToken.None));
    }

    // liblsl puts a name between apostrophes in its queries, and has no way to escape one.
    private static bool IsUsable(string name) =>
        name.Length is > 0 and <= LongestName && name == name.Trim()
            && !name.Any(letter => letter == '\'' || char.IsControl(letter));

    private async Task RunAsync(ParseResult call, CancellationToken cancellation)
    {
        Source source = _source.From(call);
        (string? name, bool network) = (call.GetValue(_name), call.GetValue(_network));
        if (name is not null && !IsUsable(name))
            throw new UsageException($"Give --name 1 to {LongestName} characters, with no apostrophe or outer space.");
        LslSettings settings = LslSettings.Load();

        await using HeadbandClient headband = await source.ConnectToStreamAsync(realTime: true, cancellation);
        StreamInfo stream = await headband.StartAsync(cancellation: cancellation);
        name ??= stream.Settings.Name.Replace('\'', '_').Trim() is var own && IsUsable(own) ? own : "Headband";
        await using LslHost host = new(
            StreamPublisher.Describe(name, stream, headband.Info, headband.IsSimulated, call.GetValue(_raw)),
            settings,
            network ? LslHost.Networks() : null);

        string audience = network ? "anyone on the network" : "this computer alone";
        Console.WriteLine($"Offering {string.Join(", ", host.Outlets.Select(outlet => outlet.Name))} to {audience}"
            + $"{(headband.IsSimulated ? ", from a simulated headband" : "")}. Ctrl-C ends it.");
        InputOptions.ShowNotes(source.Replay?.Notes ?? []);

        await PublishAsync(headband, stream, host, cancellation);
        if (!cancellation.IsCancellationRequested)
            Console.WriteLine("The stream has ended.");
    }

    private static async Task PublishAsync(
        HeadbandClient headband, StreamInfo stream, LslHost host, CancellationToken cancellation)
    {
        StreamPublisher publisher = new(stream, host.Outlets, new LslClock(() => headband.Now, () => LslClock.Now));
        MarkerInput typed = new(Console.OpenStandardInput(), () => headband.Now);
        LinkNews news = new(Console.Error.WriteLine);
        void PassTyped()
        {
            foreach ((DateTimeOffset time, string text) in typed.Take())
                publisher.Mark(time, text);
        }

        try
        {
            await foreach (StreamEvent next in headband.ReadAsync(cancellation))
            {
                publisher.Add(next);
                news.Add(next);
                PassTyped();
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is the ordinary end.
        }
        finally
        {
            PassTyped();
            foreach (Outlet outlet in host.Outlets.Where(outlet => outlet.Dropped > 0))
                Console.Error.WriteLine($"Slow inlets of {outlet.Name} lost {Wording.Count(outlet.Dropped, "sample")}.");
        }

        if (news.Problem(headband) is { } problem)
            throw new IOException(problem);
    }
}
