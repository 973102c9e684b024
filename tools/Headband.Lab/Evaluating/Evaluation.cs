using System.Text.Json;
using System.Text.Json.Nodes;
using Headband.Lab.Comparing;
using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Evaluating;

/// <summary>One method's figures, a value for each person or night.</summary>
internal sealed record Standing(Contender Contender, double[] Accuracies, double[] Kappas)
{
    public string Name => Contender.Name;

    public Estimate Accuracy => Estimate.Of(Accuracies) with { Bounds = (0, 1) };

    public Estimate Kappa => Estimate.Of(Kappas) with { Bounds = (-1, 1) };
}

/// <summary>What is said of both evaluations alike: the means, their spread and the tests, as a table, a page and JSON.</summary>
internal abstract class Evaluation(Plan plan, Log log)
{
    public Log Log => log;

    public abstract IReadOnlyList<Standing> Standings { get; }

    /// <summary>The accuracy of always giving the commonest answer.</summary>
    public abstract double Chance { get; }

    /// <summary>What was evaluated, in a sentence.</summary>
    public abstract string Description { get; }

    public PairedTest[] Tests => PairedTest.Among(Samples);

    public virtual IEnumerable<string> Conclusions => Standings.Count > 1 ? Significance.Conclusions(Tests) : [];

    /// <summary>The summary: headings, and a row for each method.</summary>
    public abstract (string[] Headings, Cell[][] Rows) Table { get; }

    protected abstract string Title { get; }

    /// <summary>What a standing has a value for, in the plural.</summary>
    protected abstract string Units { get; }

    protected Sample[] Samples => [.. Standings.Select(one => new Sample(one.Name, one.Accuracies))];

    public void WritePage(Stream stream)
    {
        Html page = new(Title);
        page.Add($"<p>{Description} Seed {plan.Seed}.</p>\n");
        page.AddList("Options", Standings.Where(one => one.Contender.Options.Count > 0)
            .Select(one => (one.Name, one.Contender.OptionsText)));
        page.AddList("Left out", log.Failures);
        page.AddHeading("Results",
            $"Means over {Units}. Always giving the commonest answer scores {Cell.Number(Chance)}, and kappa 0.");
        page.AddTable("Results", Table.Headings, Table.Rows);
        page.AddHeading("Spread of accuracy", $"The dots are {Units}, and the dashed line is chance. {BoxPlot.Explanation}");
        BoxPlot.Add(page, "Spread of accuracy", Samples, Chance);
        if (Standings.Count > 1)
        {
            page.AddHeading("Do the methods differ?",
                $"Paired t-tests of accuracy over {Units}, at 5 % after Holm's correction for the number of pairs.");
            Significance.Add(page, Tests, Conclusions, decimals: 3);
        }

        AddDetails(page);
        page.AddList("Notes", log.Notes);
        page.WriteTo(stream);
    }

    public string ToJson()
    {
        JsonObject root = new()
        {
            ["results"] = List(Standings.Select(ResultOf)),
            ["chance"] = Chance,
            ["spread_over"] = Units,
            ["tests"] = List(Tests.Select(test => new JsonObject
            {
                ["higher"] = test.Higher,
                ["lower"] = test.Lower,
                ["difference"] = test.Difference.Mean,
                ["interval"] = Interval(test.Difference),
                ["t"] = test.T,
                ["p"] = test.P,
                ["p_holm"] = test.HolmP,
            })),
            ["seed"] = plan.Seed,
            ["failures"] = List(log.Failures.Select(one => new JsonObject { ["what"] = one.Subject, ["why"] = one.Text })),
        };
        AddDetails(root);
        return root.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
    }

    protected static JsonArray List(IEnumerable<JsonNode?> items) => [.. items];

    protected static JsonArray Texts(IEnumerable<string> texts) => List(texts.Select(text => (JsonNode)text));

    protected static JsonArray Counts(Confusion confusion) =>
        List(confusion.Counts.Select(row => List(row.Select(count => (JsonNode)count))));

    /// <summary>The figures that both evaluations have, and one more for each method.</summary>
    protected (string[] Headings, Cell[][] Rows) TableWith(string heading, IEnumerable<double?> figures) => (
        ["Method", "Accuracy", "SD", "95 % interval", "Kappa", "95 % interval", heading],
        [.. Standings.Zip(figures, (one, figure) => new Cell[]
        {
            one.Name, Cell.Number(one.Accuracy.Mean), Cell.Number(one.Accuracy.Deviation), Significance.Range(one.Accuracy),
            Cell.Number(one.Kappa.Mean), Significance.Range(one.Kappa), Cell.Number(figure),
        })]);

    protected abstract void AddDetails(Html page);

    protected abstract void AddDetails(JsonObject root);

    /// <summary>Adds to the entry of <c>results</c> for the standing at that place.</summary>
    protected abstract void AddDetails(JsonObject result, int place);

    private static JsonArray? Interval(Estimate estimate) => estimate.Interval is var (low, high) ? [low, high] : null;

    private JsonObject ResultOf(Standing standing, int place)
    {
        JsonObject result = new()
        {
            ["method"] = standing.Name,
            ["accuracy"] = standing.Accuracy.Mean,
            ["kappa"] = standing.Kappa.Mean,
            ["accuracy_sd"] = standing.Accuracy.Deviation,
            ["accuracy_interval"] = Interval(standing.Accuracy),
            ["kappa_interval"] = Interval(standing.Kappa),
            ["options"] = standing.Contender.OptionsText,
        };
        AddDetails(result, place);
        return result;
    }
}
