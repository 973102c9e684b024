namespace Headband.Lab.Evaluating;

/// <summary>How often each true class, a row, was given each answer, a column.</summary>
internal sealed record Confusion(int[][] Counts)
{
    public int Total => Counts.Sum(row => row.Sum());

    public double Accuracy => (double)Counts.Select((row, c) => row[c]).Sum() / Total;

    /// <summary>
    /// Cohen's: how far accuracy is from what unrelated answers would score, towards 1. With one class it is 0.
    /// </summary>
    public double Kappa
    {
        get
        {
            double chance = Counts.Select((row, c) => (double)row.Sum() * Counts.Sum(other => other[c])).Sum() / Total / Total;
            return chance < 1 ? (Accuracy - chance) / (1 - chance) : 0;
        }
    }

    public static Confusion Of(int classes, IEnumerable<(int Truth, int Answer)> pairs)
    {
        int[][] counts = [.. Enumerable.Range(0, classes).Select(_ => new int[classes])];
        foreach ((int truth, int answer) in pairs)
            counts[truth][answer]++;
        return new Confusion(counts);
    }

    public static Confusion Sum(IEnumerable<Confusion> all) => all.Aggregate((a, b) =>
        new Confusion([.. a.Counts.Zip(b.Counts, (x, y) => x.Zip(y, (first, second) => first + second).ToArray())]));

    /// <summary>The mean accuracy of giving one answer always, whichever does best.</summary>
    public static double Chance(IReadOnlyList<Confusion> all) =>
        Enumerable.Range(0, all[0].Counts.Length).Max(c => all.Average(one => (double)one.Counts[c].Sum() / one.Total));
}
