using System.Diagnostics;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Headband.Benchmarks;

/// <summary>Brings a line that the benchmark's process prints into the table.</summary>
internal sealed class PrintedColumn(string name, string legend) : IColumn
{
    public static PrintedColumn PeakMemory { get; } = new("Peak MB", "The most memory that the whole process held");

    public string Id => name;

    public string ColumnName => name;

    public string Legend => legend;

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 1;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    private string Prefix => $"// {name}: ";

    public static void PrintPeakMemory() => PeakMemory.Print($"{Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000}");

    public void Print(string value) => Console.WriteLine(Prefix + value);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) => summary[benchmarkCase]?.ExecuteResults
        .SelectMany(result => result.StandardOutput)
        .FirstOrDefault(line => line.StartsWith(Prefix, StringComparison.Ordinal))?[Prefix.Length..] ?? "-";
}
