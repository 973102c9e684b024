using System.Reflection;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Headband.Benchmarks;

/// <summary>Seconds of signal for each second of work, for benchmarks that have a <see cref="SignalSecondsAttribute"/>.</summary>
internal sealed class RealTimeColumn : IColumn
{
    private const double NanosecondsPerSecond = 1e9;

    public string Id => nameof(RealTimeColumn);

    public string ColumnName => "x real time";

    public string Legend => "Seconds of signal processed in a second";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => summary.BenchmarksCases.Any(benchmark => SignalSeconds(benchmark) is not null);

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) => GetValue(summary, benchmarkCase, summary.Style);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) =>
        (SignalSeconds(benchmarkCase) * NanosecondsPerSecond / summary[benchmarkCase]?.ResultStatistics?.Mean)
            ?.ToString("N0", style.CultureInfo) ?? "-";

    private static double? SignalSeconds(BenchmarkCase benchmark) =>
        benchmark.Descriptor.WorkloadMethod.GetCustomAttribute<SignalSecondsAttribute>()?.Seconds;
}
