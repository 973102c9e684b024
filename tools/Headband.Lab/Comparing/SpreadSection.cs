using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Comparing;

/// <summary>One figure's spread over recordings, with du Toit's box plots and t-tests and Egambaram's Welch ANOVA.</summary>
internal static class SpreadSection
{
    /// <summary>Adds nothing unless some method has the figure for two recordings or more.</summary>
    public static void Add(Html page, IReadOnlyList<Trial> trials, Metric metric)
    {
        Sample[] samples = [.. trials[0].Runs
            .Select((run, m) => new Sample(run.Contender.Name, trials.Select(trial => trial.Runs[m].Head[metric]).ToArray()))];
        if (samples.All(sample => sample.Known.Length < 2))
            return;
        page.AddHeading($"Spread of {metric.Heading}", $"A dot is a recording. {BoxPlot.Explanation}");
        BoxPlot.Add(page, $"Spread of {metric.Heading}", samples, metric == Metric.Gain ? 0 : null);
        if (PairedTest.Among(samples) is not [_, ..] tests)
            return;

        page.Add($"<p>");
        if (WelchAnova.Of(samples) is { } anova)
        {
            page.Add($"Welch's ANOVA of the {anova.Between + 1} methods whose figure varies: ");
            page.Add($"F({anova.Between}, {anova.Within:0.0}) = {anova.F:0.00}, ");
            page.Add($"p {(anova.P < 0.001 ? "" : "=")} {Significance.P(anova.P)}. ");
        }

        page.Add($"By paired t-tests over the recordings, at 5 % after Holm's correction for the number of pairs:</p>");
        Significance.Add(page, tests, Significance.Conclusions(tests), metric.Decimals);
    }
}
