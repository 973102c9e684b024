using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Headband.Cleaning;
using Headband.Lab;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Benchmarks;

/// <summary>
/// Each published method on eight channels of the synthetic wearer, blinking and clenching, with its default options.
/// </summary>
[MemoryDiagnoser]
[SimpleJob(RunStrategy.Monitoring, warmupCount: 2, iterationCount: 3)]
public class LabBenchmarks
{
    private const int Seconds = 150;

    private OfflineInput _input = null!;
    private IOfflineMethod _method = null!;

    public static IEnumerable<string> Names => LabMethods.All.Select(method => method.Name);

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Record()
    {
        WearerOptions wearer = new() { ClenchesPerMinute = 2 };
        _input = new OfflineInput(
            SyntheticWearer.Record(Seconds, wearer).Signal, wearer.ChannelNames, SyntheticWearer.RateHz, new FrontalPair(0, 1),
            new Dictionary<string, string>());
        _method = LabMethods.All.Single(method => method.Name == Name);
    }

    [Benchmark]
    [SignalSeconds(Seconds)]
    public OfflineResult Clean() => _method.Clean(_input, CancellationToken.None);
}
