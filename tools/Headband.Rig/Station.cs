using Headband.Client;
using Headband.Protocol;

namespace Headband.Rig;

/// <summary>The board under test, and the streams that several checks share.</summary>
internal sealed class Station(
    HeadbandClient client, SeverableTransport link, IHeadbandTransport? cable, RigOptions options, CancellationToken cancellation)
{
    // Long enough for seven periods of the square wave, and for the rate to be known to 0.1 %.
    private static readonly TimeSpan TestSignalLength = TimeSpan.FromSeconds(8);

    private Task<Take>? _testSignal;
    private Task<Soak>? _soak;

    public HeadbandClient Client => client;

    public StatusLog Statuses { get; } = new();

    public SeverableTransport Link => link;

    public IHeadbandTransport? Cable => cable;

    public RigOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    public Task<Take> RecordAsync(StreamMode mode, TimeSpan length) => Take.RecordAsync(client, mode, length, cancellation);

    public Task<Take> TestSignalAsync() => _testSignal ??= RecordAsync(StreamMode.TestSignal, TestSignalLength);

    public Task<Soak> SoakAsync() => _soak ??= Soak.RunAsync(client, options.Soak, cancellation);
}
