using Headband.Client;
using Headband.Recordings;
using Headband.Relay;
using Headband.Simulator;
using Headband.Transports;

namespace Headband.Cli;

internal enum SourceKind
{
    Simulator,
    Replay,
    Serial,
    Ble,
    Browser,
}

/// <summary>Where a command gets its headband: one of the <see cref="Forms"/>.</summary>
/// <param name="Kind">What stands before the colon.</param>
/// <param name="Argument">The file, the port or the name; null if there is none.</param>
internal sealed record Source(SourceKind Kind, string? Argument)
{
    public const string Forms = "sim, sim:FILE, serial:PORT, ble[:NAME] or browser";

    public bool IsSimulated => Kind is SourceKind.Simulator or SourceKind.Replay;

    public bool IsBluetooth => Kind is SourceKind.Ble or SourceKind.Browser;

    /// <summary>The files that no output may overwrite.</summary>
    public string[] Inputs => Kind == SourceKind.Replay ? [Argument!] : [];

    /// <summary>What a replayed file leaves open, such as its rate.</summary>
    public ReadOptions? Reading { get; init; }

    /// <summary>A replayed file's frontal pair, if its names do not show it.</summary>
    public string? Frontal { get; init; }

    /// <summary>How often a simulated headband's first trigger input is pulsed, if at all.</summary>
    public int? PulseFrames { get; init; }

    /// <summary>The file under the electrodes, with its length and its notes for the user, once it has been opened.</summary>
    public ReplayedRecording? Replay { get; private set; }

    public static Source Parse(string? text) => (text ?? "").Split(':', 2) switch
    {
        ["sim"] => new(SourceKind.Simulator, null),
        ["sim", { Length: > 0 } file] => new(SourceKind.Replay, file),
        ["serial", { Length: > 0 } port] => new(SourceKind.Serial, port),
        ["ble"] => new(SourceKind.Ble, null),
        ["ble", { Length: > 0 } name] => new(SourceKind.Ble, name),
        ["browser"] => new(SourceKind.Browser, null),
        ["serial", ..] => throw new UsageException("The source names no port. Write serial:/dev/ttyUSB0 or serial:COM3."),
        _ when File.Exists(text) =>
            throw new UsageException($"'{text}' is a file, not a source. To replay it, write sim:{text}."),
        _ => throw new UsageException($"'{text}' is no source. Use {Forms}."),
    };

    /// <summary>A transport that is not yet connected.</summary>
    /// <param name="realTime">Holds a simulated headband back to real time; otherwise it runs as fast as it is read.</param>
    public IHeadbandTransport Open(bool realTime = false) => Kind switch
    {
        SourceKind.Serial => new SerialTransport(Argument!),
        SourceKind.Ble when !OperatingSystem.IsLinux() =>
            throw new UsageException("The ble source needs Linux and BlueZ. Use --from browser, with Chrome or Edge."),
        SourceKind.Ble => new BleTransport(Argument, Passkey.Ask),
        SourceKind.Browser => new BrowserTransport(PageOpener.Show),
        _ when realTime => new PacedTransport(Simulate()),
        _ => Simulate(),
    };

    /// <summary>The headband behind <c>sim</c> or <c>sim:FILE</c>, built as given.</summary>
    /// <param name="link">The link that it offers.</param>
    /// <param name="defects">What is wrong with it.</param>
    /// <param name="fixtureKilohms">A fixture in place of the wearer: one resistor for all leads, or one for each.</param>
    public SimulatedHeadband Simulate(LinkKind link = LinkKind.Ble, Defect[]? defects = null, double[]? fixtureKilohms = null)
    {
        ISignalSource? signal = Kind == SourceKind.Replay ? Replay = ReplayedRecording.Open(Argument!, Reading, Frontal)
            : fixtureKilohms is [_, ..] ? Defect.Fixture
            : null;
        SimulatorOptions options = new() { Source = signal, Link = link, PulseFrames = PulseFrames, SaysSimulated = true };
        int leads = Math.Min(signal?.ChannelNames.Count ?? int.MaxValue, options.Chip.Channels);
        if (fixtureKilohms?.Length > 1 && fixtureKilohms.Length != leads)
            throw new UsageException($"--fixture-kohms takes one value, or one for each of the {leads} leads.");
        return Defect.Board(
            defects ?? [], options, fixtureKilohms is [double each] ? Enumerable.Repeat(each, leads) : fixtureKilohms);
    }

    public async Task<HeadbandClient> ConnectAsync(bool realTime, CancellationToken cancellation)
    {
        HeadbandClient client = await HeadbandClient.ConnectAsync(Open(realTime), cancellation);
        Passkey.StopPrompting();
        return client;
    }

    /// <summary>Connects, unless that would lead to the end of another program's stream.</summary>
    public async Task<HeadbandClient> ConnectToStreamAsync(bool realTime, CancellationToken cancellation)
    {
        HeadbandClient client = await ConnectAsync(realTime, cancellation);
        try
        {
            // A browser shares one Bluetooth connection among its pages.
            if (!IsSimulated)
                await client.RequireUnusedAsync(hasLinkAlone: Kind != SourceKind.Browser, cancellation);
            return client;
        }
        catch
        {
            await client.DisposeAsync();
            throw;
        }
    }
}
