using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using Headband.Cleaning;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Benchmarks;

/// <summary>
/// What <c>headband clean</c> does, from one BDF on disk to another, on eight channels with blinks. Each length runs in a
/// process of its own, so the peak memory is its own. The 80 hours need 3.6 GB in the temporary folder.
/// </summary>
[SimpleJob(RunStrategy.ColdStart, launchCount: 1, warmupCount: 0, iterationCount: 1)]
[Config(typeof(WithPeakMemory))]
public class FileBenchmarks
{
    private const int Hour = 3600;
    private const int LoopSeconds = 60;

    private string _folder = "";

    private string Input => Path.Combine(_folder, "in.bdf");

    [GlobalSetup(Target = nameof(Clean8Hours))]
    public void Write8Hours() => WriteInput(8 * Hour);

    [GlobalSetup(Target = nameof(Clean80Hours))]
    public void Write80Hours() => WriteInput(80 * Hour);

    [Benchmark]
    [SignalSeconds(8 * Hour)]
    public void Clean8Hours() => Clean();

    [Benchmark]
    [SignalSeconds(80 * Hour)]
    public void Clean80Hours() => Clean();

    [GlobalCleanup]
    public void ReportAndDelete()
    {
        PrintedColumn.PrintPeakMemory();
        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>A minute of the synthetic wearer over and over, with its drift taken out so that no join is a step.</summary>
    private void WriteInput(int seconds)
    {
        _folder = Directory.CreateTempSubdirectory("headband-").FullName;
        WearerOptions wearer = new();
        double[][] minute = SyntheticWearer.Record(LoopSeconds, wearer).Signal;
        foreach (double[] channel in minute)
        {
            double drift = channel[^1] - channel[0];
            for (int i = 0; i < channel.Length; i++)
                channel[i] -= drift * i / channel.Length;
        }

        using RecordingWriter writer = RecordingWriter.Create(
            Input, RecordingInfo.OfEeg(wearer.ChannelNames, SyntheticWearer.RateHz));
        for (int written = 0; written < seconds; written += LoopSeconds)
            writer.Write(new SampleBlock(minute, []));
        writer.Complete();
    }

    private void Clean()
    {
        using RecordingReader source = RecordingReader.Open(Input);
        using CleaningReader cleaning = new(source, FrontalPair.Find(source.Info));
        using RecordingWriter writer = RecordingWriter.Create(Path.Combine(_folder, "out.bdf"), source.Info, Input);
        using BlinkTable events = new(Path.Combine(_folder, "events.csv"), Input);
        cleaning.BlinkFound += events.Add;
        foreach (SampleBlock block in cleaning.Blocks())
            writer.Write(block);
        writer.Complete();
        events.Commit();
    }

    private sealed class WithPeakMemory : ManualConfig
    {
        public WithPeakMemory() => AddColumn(PrintedColumn.PeakMemory);
    }
}
