using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Headband.Client;
using Headband.Simulator;

namespace Headband.Benchmarks;

/// <summary>The whole simulated path: wearer, chip, firmware, BLE and client, from power-on to the last block.</summary>
[MemoryDiagnoser]
[SimpleJob(RunStrategy.Monitoring, warmupCount: 2, iterationCount: 3)]
public class SimulatorBenchmarks
{
    private const int Seconds = 60;

    [Params(CaptureKind.Polling, CaptureKind.Ring)]
    public CaptureKind Capture { get; set; }

    [Benchmark]
    [SignalSeconds(Seconds)]
    public async Task<EegBlock> Stream()
    {
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(
            new SimulatedHeadband(new SimulatorOptions { Capture = Capture }));
        await client.StartAsync();
        return await client.ReadAsync().OfType<EegBlock>().FirstAsync(
            block => block.FirstIndex >= Seconds * SyntheticWearer.RateHz);
    }
}
