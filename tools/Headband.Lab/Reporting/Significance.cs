using Headband.Lab.Numerics;

namespace Headband.Lab.Reporting;

/// <summary>Says which methods differ by more than their spread, and shows the tests.</summary>
internal static class Significance
{
    /// <summary>A longer table starts folded.</summary>
    private const int MostShown = 10;

    public static string P(double? p) => p < 0.001 ? "< 0.001" : Cell.Number(p);

    public static string Range(Estimate estimate, int decimals = 3) => estimate.Interval is var (low, high)
        ? $"{Cell.Number(low, decimals)} to {Cell.Number(high, decimals)}"
        : "–";

    /// <summary>A sentence for each method that is above another, or one that says that none is.</summary>
    public static IEnumerable<string> Conclusions(IEnumerable<PairedTest> tests) => tests.Where(test => test.IsSignificant)
        .GroupBy(test => test.Higher, test => test.Lower, (higher, lower) => $"{higher} is above {string.Join(", ", lower)}.")
        .DefaultIfEmpty("No two methods differ significantly, so these figures support no ranking.");

    public static void Add(Html page, PairedTest[] tests, IEnumerable<string> conclusions, int decimals)
    {
        page.Add($"<ul>");
        foreach (string conclusion in conclusions)
            page.Add($"<li>{conclusion}</li>");
        page.Add($"</ul><details {(tests.Length <= MostShown ? "open" : "")}><summary>Every pair</summary>");
        page.AddTable(
            "Paired tests", ["Pair", "Mean difference", "95 % interval", "t", "p", "p, Holm"],
            tests.Select(test => new Cell[]
            {
                $"{test.Higher} − {test.Lower}", Cell.Number(test.Difference.Mean, decimals), Range(test.Difference, decimals),
                Cell.Number(test.T, 2), P(test.P), new(P(test.HolmP), test.IsSignificant),
            }));
        page.Add($"</details>\n");
    }
}
