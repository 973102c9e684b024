using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using Headband.Lab.Comparing;
using Headband.Lab.Evaluating;
using Headband.Lab.Evaluating.Sleep;
using Headband.Lab.Evaluating.Tasks;
using Headband.Lab.Tests.Evaluating;
using Headband.Recordings;
using Headband.Testing;

namespace Headband.Benchmarks;

/// <summary>What <c>headband evaluate</c> does for one method, once, in a process of its own.</summary>
[SimpleJob(RunStrategy.ColdStart, launchCount: 1, warmupCount: 0, iterationCount: 1)]
[Config(typeof(WithFigures))]
public class EvaluateBenchmarks
{
    private const int NightSeconds = 8 * 3600;
    private const string TenMinutes = "WWWWNNNNNNNNNNNNNNNN";

    private static readonly PrintedColumn Data = new("Data", "What was evaluated");
    private static readonly PrintedColumn Accuracy = new("Accuracy", "The mean over people, or of the one night");
    private static readonly PrintedColumn Processor = new("CPU s", "Processor time, which a busy machine changes little");
    private static readonly string[] Posterior = ["PO3", "POz", "PO4", "O1", "Oz", "O2"];

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"headband-{Guid.NewGuid():N}");
    private string[] _paths = [];
    private TimeSpan _before;
    private Evaluation _result = null!;

    /// <summary>The real study if it is beside the checkout, or else a synthetic one of its size.</summary>
    [GlobalSetup(Target = nameof(Task))]
    public void FindStudy()
    {
        Directory.CreateDirectory(_folder);
        bool real = Directory.Exists(Repository.Shared("data/task"));
        for (int run = 0; run < 36 && !real; run++)
        {
            Recording made = Synthetic.Run(29, run, "Fp1", "Fp2", "Cz", "P3", "Pz", "P4", "O1", "Oz", "O2");
            (made with { Info = RecordingInfo.OfEeg(["Fp1", "Fp2", "Cz", .. Posterior], made.Info.RateHz) })
                .Save(Path.Combine(_folder, $"{run % 3}-{run}.bdf"));
        }

        Start(real ? Repository.Shared("data/task") : _folder, real ? "eegmmidb" : "synthetic");
    }

    [GlobalSetup(Target = nameof(Sleep8Hours))]
    public void WriteNight()
    {
        string path = Path.Combine(Directory.CreateDirectory(_folder).FullName, "night.bdf");
        Recording loop = Synthetic.Night(TenMinutes).Mixed;
        int loops = NightSeconds / (int)loop.Info.Seconds;
        using (RecordingWriter writer = RecordingWriter.Create(path, loop.Info))
        {
            for (int i = 0; i < loops; i++)
                writer.Write(new SampleBlock(loop.Samples, []));
            writer.Complete();
        }

        Synthetic.Label(path, string.Concat(Enumerable.Repeat(TenMinutes, loops)));
        Start(_folder, "synthetic");
    }

    [Benchmark]
    [Arguments("none")]
    [Arguments("device")]
    public void Task(string method)
    {
        Plan plan = PlanOf(method) with { Channels = Posterior };
        _result = new TaskJudge(plan).Run(new Study(plan, classes: null));
    }

    [Benchmark]
    [Arguments("device")]
    [Arguments("wavelet-ica")]
    [SignalSeconds(NightSeconds)]
    public void Sleep8Hours(string method) => _result = new SleepJudge(PlanOf(method)).Run();

    [GlobalCleanup]
    public void ReportAndDelete()
    {
        Accuracy.Print($"{_result.Standings[0].Accuracy.Mean:0.000}");
        Processor.Print($"{(Process.GetCurrentProcess().TotalProcessorTime - _before).TotalSeconds:0}");
        PrintedColumn.PrintPeakMemory();
        Directory.Delete(_folder, recursive: true);
    }

    private void Start(string folder, string data)
    {
        _paths = [.. Directory.GetFiles(folder, "*.bdf").Order(StringComparer.Ordinal)];
        Data.Print(data);
        _before = Process.GetCurrentProcess().TotalProcessorTime;
    }

    private Plan PlanOf(string method) => new(_paths, Contender.Parse(method, [], new NoCleaning()));

    private sealed class WithFigures : ManualConfig
    {
        public WithFigures() => AddColumn(Data, Accuracy, Processor, PrintedColumn.PeakMemory)
            .WithBuildTimeout(TimeSpan.FromMinutes(15));
    }
}
