using Headband.Lab.Comparing;
using Headband.Lab.Methods;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Lab.Separation;
using Headband.Lab.Signals;
using Headband.Recordings;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace Headband.Lab.Tests.Published;

/// <summary>
/// Repeats the ranking by artifact of section 5.2 on real EEG, and prints the rows of docs/using/lab-results.md.
/// </summary>
public class DuToitTests(ITestOutputHelper output)
{
    private const int SetLength = 30 * Made.Rate;
    private const int SetsPerPerson = 2;

    /// <summary>The published winner wins here too, or comes this close.</summary>
    private const double CloseDb = 1;

    private static readonly SeparationMethod[] Methods = [new InfomaxMethod(), new SobiMethod(), new BssCcaMethod()];

    [TheoryNeeding(Need.Shared)]
    [InlineData("Veog Heog", "bss-cca")]
    [InlineData("Emg", "infomax")]
    [InlineData("Ecg", "sobi")]
    [InlineData("Veog Heog Emg Ecg", "infomax")]
    public void Ranking_by_artifact(string artifacts, string publishedWinner)
    {
        Recipe recipe = new([.. artifacts.Split(' ').Select(Enum.Parse<ArtifactKind>)]);
        (double[] Best, double[] Automatic, double Threshold)[] sets =
            [.. CleanSets().Select((clean, seed) => Gains(clean, recipe with { Seed = seed }))];

        double[] best = [.. Methods.Select((_, m) => sets.Select(set => set.Best[m]).Mean())];
        double[] automatic = [.. Methods.Select((_, m) => sets.Select(set => set.Automatic[m]).Mean())];
        string Row(double[] gains) => string.Join(" | ", Methods.Zip(gains, (method, gain) => $"{method.Name} {gain:0.0}"));
        output.WriteLine($"| {artifacts}, by truth | {Row(best)} |");
        output.WriteLine(
            $"| {artifacts}, automatic | {Row(automatic)} | auto-threshold {sets.Average(set => set.Threshold):0.0} |");
        Assert.All(best, gain => Assert.InRange(gain, 3, 40));
        Assert.InRange(best.Max() - best[Array.FindIndex(Methods, method => method.Name == publishedWinner)], 0, CloseDb);
    }

    private static IEnumerable<double[][]> CleanSets() => Directory.GetFiles(Repository.Shared("data/blink-free"), "*.bdf")
        .Order(StringComparer.Ordinal)
        .Select(path => Recording.Load(path).Samples)
        .SelectMany(person =>
            Enumerable.Range(0, SetsPerPerson).Select(i => Rows.Slice(person, new Interval(i * SetLength, (i + 1) * SetLength))));

    private static (double[] Best, double[] Automatic, double Threshold) Gains(double[][] clean, Recipe recipe)
    {
        double[][] mixed = Mixer.Mix(Recording.OfEeg(Made.Names, Made.Rate, clean), recipe).Mixed.Samples;
        Scorer scorer = new(mixed, clean, Made.Names, Made.Rate);
        Job job = new(new Eeg(Made.Names, Made.Rate, mixed, [0, 1], Methods[0].Band), Made.Options());
        double[][] artifact = [.. scorer.Input.Zip(scorer.Truth!, (input, truth) => Series.Minus(input, truth))];

        double[] best = new double[Methods.Length], automatic = new double[Methods.Length];
        foreach ((int m, SeparationMethod method) in Methods.Index())
        {
            (Components components, double[][] fitted) = method.Fit(job);
            double Gain(IEnumerable<int> chosen) => Series.Decibels(
                artifact.Sum(row => Series.Energy(row))
                / artifact.Zip(components.Contribution(chosen, scorer.Input),
                    (row, removed) => Series.Energy(Series.Minus(row, removed))).Sum());

            // The thesis chose components by eye. The truth stands in for that: a component goes if that alone helps.
            best[m] = Gain(Enumerable.Range(0, components.Count).Where(i => Gain([i]) > 0));
            automatic[m] = Gain(ComponentChoice.Automatic.Choose(ComponentTraits.Of(components, fitted, job.Eeg), job));
        }

        return (best, automatic, scorer.Score(Made.Input(mixed).Clean("auto-threshold")).Head[Metric.Gain]!.Value);
    }
}
