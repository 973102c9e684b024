using System.Text.RegularExpressions;
using Headband.Simulator;

namespace Headband.Board.Tests;

/// <summary>A test of the real <c>Main</c>. It also fails on any misuse of a library or the converter, or a crash.</summary>
[Collection(nameof(Bench))]
public abstract class BenchTest(string board) : IDisposable
{
    internal const string S3DevKit = "S3DevKit";
    internal const string Wrover = "Wrover";
    internal const string YuEeg = "YuEeg";

    private Bench? _bench;

    internal Bench Bench => _bench ?? throw new InvalidOperationException("Boot first.");

    internal SerialHost Serial { get; private set; } = null!;

    internal bool CrashIsExpected { get; set; }

    internal ObjectionKind? ExpectedObjection { get; set; }

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Bench.Dispose();
        Assert.Empty(Bench.Complaints);
        Assert.DoesNotContain(Bench.Chip.Objections, objection => objection.Kind != ExpectedObjection);
        Assert.Equal(CrashIsExpected, Bench.Log.Any(line => line.Contains("crashed", StringComparison.Ordinal)));
    }

    internal void Boot(Image image = Image.Stock, ISignalSource? wearer = null, Action<BenchBoard>? rewire = null)
    {
        BenchBoard wiring = new(board);
        rewire?.Invoke(wiring);
        _bench?.Dispose();
        _bench = new Bench(wiring, image, wearer);
        Serial = new SerialHost(Bench);
        Run(2);
    }

    internal void Run(double seconds) => Bench.Run(TimeSpan.FromSeconds(seconds));

    internal void CyclePower()
    {
        Bench.CyclePower();
        Run(2);
    }

    /// <summary>As a builder reads it: from the next line on the board's own USB port.</summary>
    internal int Passkey()
    {
        int seen = Bench.Log.Count;
        Match Line() => Regex.Match(string.Join('\n', Bench.Log.Skip(seen)), @": passkey (\d{6})\b");
        Assert.True(Bench.RunUntil(() => Bench.Log.Count > seen && Line().Success, TimeSpan.FromSeconds(5)), "No passkey came.");
        return int.Parse(Line().Groups[1].Value, provider: null);
    }

    internal BleHost Paired(int? mtu = 185)
    {
        int passkey = Passkey();
        BleHost host = new BleHost(Bench).Connect(mtu);
        Assert.Equal(Security.Authenticated, host.Phone.Pair(passkey));
        return host;
    }
}
