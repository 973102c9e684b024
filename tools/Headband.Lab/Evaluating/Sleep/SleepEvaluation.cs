using System.Text.Json.Nodes;
using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>
/// The result of <see cref="SleepJudge"/>. A night's figure is the mean over its channels and the random starts.
/// </summary>
internal sealed class SleepEvaluation(Plan plan, Log log, IReadOnlyList<Night> nights, IReadOnlyList<SleepOutcome> outcomes)
    : Evaluation(plan, log)
{
    public IReadOnlyList<SleepOutcome> Outcomes => outcomes;

    /// <summary>A single night has no spread but that of its starts, which is the one that the thesis tests.</summary>
    public override IReadOnlyList<Standing> Standings { get; } = [.. outcomes.Select(outcome =>
    {
        double[] Values(Func<Confusion, double> figure) => outcome.Nights is [var only]
            ? ByStart(only, figure)
            : [.. outcome.Nights.Select(night => ByStart(night, figure).Average())];
        return new Standing(outcome.Contender, Values(Accuracy), Values(Kappa));
    })];

    public override double Chance => Confusion.Chance([.. outcomes[0].Nights.Select(night => night[0].Likeliest)]);

    public override string Description =>
        $"Asleep or awake, by a two-state hidden Markov model on each of {string.Join(", ", Channels)}, from {Staging.Starts} "
        + $"random starts. Nights: {nights.Count}. Scored epochs: {outcomes[0].Nights.Sum(night => night[0].Likeliest.Total)}.";

    public override IEnumerable<string> Conclusions => nights.Count > 1 ? base.Conclusions
        : ["With one night the spread is only that of the random starts. A ranking takes several nights."];

    public override (string[] Headings, Cell[][] Rows) Table =>
        TableWith("Accuracy of the likeliest start", outcomes.Select(outcome => Likeliest(outcome, Accuracy)));

    protected override string Title => "Cleaning judged by sleep staging";

    protected override string Units => nights.Count > 1 ? "nights" : "starts";

    private IEnumerable<string> Channels =>
        outcomes.SelectMany(outcome => outcome.Nights).SelectMany(night => night).Select(channel => channel.Name).Distinct();

    private IEnumerable<string> FigureHeadings =>
        outcomes.SelectMany(outcome => new[] { $"{outcome.Contender.Name}, accuracy", $"{outcome.Contender.Name}, kappa" });

    protected override void AddDetails(Html page)
    {
        page.AddHeading("By channel", "After ± is the deviation over the random starts, averaged over nights.");
        page.AddTable("By channel", ["Channel", .. FigureHeadings], Channels.Select(Cell[] (name) =>
            [name, .. outcomes
                .SelectMany(outcome => new[] { OfChannel(outcome, name, Accuracy), OfChannel(outcome, name, Kappa) })]));
        if (nights.Count > 1)
        {
            page.AddHeading("By night");
            page.AddTable("By night", ["Night", .. FigureHeadings], nights.Select(Cell[] (night, n) =>
                [night.Name, .. Standings
                    .SelectMany(one => new[] { Cell.Number(one.Accuracies[n]), Cell.Number(one.Kappas[n]) })]));
        }

        ConfusionTiles.Add(page, "Epochs of all nights and channels, by the likeliest start.", Staging.Classes, outcomes.Select(
            outcome => (outcome.Contender.Name,
                Confusion.Sum(outcome.Nights.SelectMany(night => night, (_, one) => one.Likeliest)))));
        page.AddHeading("Hypnograms",
            "The labels, and below them the likeliest start on each channel, high when awake. The model never sees the labels: "
            + "the state with more beta and gamma is called awake.");
        foreach ((int n, Night night) in nights.Index())
        {
            page.Add($"<details {(n == 0 ? "open" : "")}><summary><b>{night.Name}</b></summary>");
            Hypnogram.Add(page, night.Stages, [.. outcomes.SelectMany(outcome => outcome.Nights[n],
                (outcome, channel) => ($"{outcome.Contender.Name}, {channel.Name}", channel.Awake))]);
            page.Add($"</details>\n");
        }
    }

    protected override void AddDetails(JsonObject root) =>
        (root["classes"], root["channels"]) = (Texts(Staging.Classes), Texts(Channels));

    protected override void AddDetails(JsonObject result, int place)
    {
        result["likeliest_accuracy"] = Likeliest(outcomes[place], Accuracy);
        result["likeliest_kappa"] = Likeliest(outcomes[place], Kappa);
        result["nights"] = List(nights.Zip(outcomes[place].Nights, (night, channels) =>
        {
            JsonObject entry = Figures(night.Name, channels);
            entry["channels"] = List(channels.Select(channel =>
            {
                JsonObject one = Figures(channel.Name, [channel]);
                (one["accuracy_sd"], one["confusion"]) =
                    (Estimate.Of(ByStart([channel], Accuracy)).Deviation, Counts(channel.Likeliest));
                return one;
            }));
            return entry;
        }));
    }

    private static double Accuracy(Confusion confusion) => confusion.Accuracy;

    private static double Kappa(Confusion confusion) => confusion.Kappa;

    private static double? Likeliest(SleepOutcome outcome, Func<Confusion, double> figure) =>
        outcome.Nights.Average(night => night.Average(channel => figure(channel.Likeliest)));

    private static double[] ByStart(ChannelOutcome[] channels, Func<Confusion, double> figure) =>
        [.. Enumerable.Range(0, Staging.Starts).Select(start => channels.Average(channel => figure(channel.Starts[start])))];

    private static JsonObject Figures(string name, ChannelOutcome[] channels) => new()
    {
        ["name"] = name,
        ["accuracy"] = ByStart(channels, Accuracy).Average(),
        ["kappa"] = ByStart(channels, Kappa).Average(),
    };

    private static string OfChannel(SleepOutcome outcome, string name, Func<Confusion, double> figure)
    {
        Estimate[] all = [.. outcome.Nights.SelectMany(night => night).Where(channel => channel.Name == name)
            .Select(channel => Estimate.Of(ByStart([channel], figure)))];
        return all.Length == 0 ? "–"
            : $"{Cell.Number(all.Average(one => one.Mean))} ± {Cell.Number(all.Average(one => one.Deviation))}";
    }
}
