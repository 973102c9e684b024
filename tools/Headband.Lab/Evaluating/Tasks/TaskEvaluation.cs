using System.Text.Json.Nodes;
using Headband.Lab.Reporting;

namespace Headband.Lab.Evaluating.Tasks;

/// <summary>The result of <see cref="TaskJudge"/>.</summary>
internal sealed class TaskEvaluation(Plan plan, Log log, Study study, int passes, IReadOnlyList<TaskOutcome> outcomes)
    : Evaluation(plan, log)
{
    public IReadOnlyList<TaskOutcome> Outcomes => outcomes;

    public override IReadOnlyList<Standing> Standings { get; } = [.. outcomes.Select(outcome => new Standing(
        outcome.Contender, [.. outcome.Chosen.Select(one => one.Accuracy)], [.. outcome.Chosen.Select(one => one.Kappa)]))];

    public override double Chance => Confusion.Chance(outcomes[0].Chosen);

    public override string Description
    {
        get
        {
            IEnumerable<string> counts =
                study.Classes.Zip(Confusion.Sum(outcomes[0].Chosen).Counts, (name, row) => $"{row.Sum()} {name}");
            return $"EEGNet on {string.Join(", ", study.Channels)}, with each of {study.People.Length} people left out in turn. "
                + $"Passes: {passes}. Epochs: {string.Join(", ", counts)}.";
        }
    }

    public override (string[] Headings, Cell[][] Rows) Table =>
        TableWith("Frontal pair alone", outcomes.Select(outcome => Mean(outcome.Frontal, one => one.Accuracy)));

    protected override string Title => "Cleaning judged by EEGNet";

    protected override string Units => "people";

    protected override void AddDetails(Html page)
    {
        page.AddHeading("Accuracy by person");
        AddPeople(page, outcome => outcome.Chosen);
        page.AddList("Whose recordings",
            study.People.Select(person => (person.Key, string.Join(", ", person.Select(one => one.Name)))));
        if (study.HasFrontal)
        {
            page.AddHeading("The frontal pair alone",
                "The pair is taken against the file's own reference, without the common average. If people blink more in "
                + "one class, a classifier can learn the blinks instead of the brain. Where the pair alone "
                + "does about as well as the chosen channels, suspect that. A cleaner may then be right to lower accuracy.");
            AddPeople(page, outcome => outcome.Frontal);
        }

        ConfusionTiles.Add(page, "Epochs of all people.", study.Classes,
            outcomes.Select(outcome => (outcome.Contender.Name, Confusion.Sum(outcome.Chosen))));
    }

    protected override void AddDetails(JsonObject root) =>
        (root["classes"], root["channels"], root["passes"]) = (Texts(study.Classes), Texts(study.Channels), passes);

    protected override void AddDetails(JsonObject result, int place)
    {
        TaskOutcome outcome = outcomes[place];
        result["frontal_accuracy"] = Mean(outcome.Frontal, one => one.Accuracy);
        result["frontal_kappa"] = Mean(outcome.Frontal, one => one.Kappa);
        result["people"] = List(outcome.Chosen.Select((one, p) => new JsonObject
        {
            ["name"] = study.People[p].Key,
            ["files"] = Texts(study.People[p].Select(session => session.Name)),
            ["accuracy"] = one.Accuracy,
            ["kappa"] = one.Kappa,
            ["frontal_accuracy"] = outcome.Frontal.ElementAtOrDefault(p)?.Accuracy,
            ["confusion"] = Counts(one),
        }));
    }

    private static double? Mean(Confusion[] all, Func<Confusion, double> figure) => all.Length > 0 ? all.Average(figure) : null;

    private void AddPeople(Html page, Func<TaskOutcome, Confusion[]> figures) => page.AddTable(
        "Accuracy by person",
        ["Person", "Epochs", .. outcomes.Select(outcome => outcome.Contender.Name)],
        study.People.Select(Cell[] (person, p) =>
            [person.Key, $"{outcomes[0].Chosen[p].Total}",
                .. outcomes.Select(outcome => Cell.Number(figures(outcome)[p].Accuracy))]));
}
