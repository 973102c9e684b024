using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using Headband.Benchmarks;

IConfig config = DefaultConfig.Instance.AddColumn(new RealTimeColumn());
bool failed = BenchmarkSwitcher.FromAssembly(typeof(RealTimeColumn).Assembly).Run(args, config)
    .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success));
return failed ? 1 : 0;
