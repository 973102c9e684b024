using System.Text.Json.Nodes;
using Headband.Lab.Comparing;
using Headband.Lab.Evaluating;
using Headband.Lab.Evaluating.Tasks;
using Headband.Lab.Network;
using Headband.Recordings;

namespace Headband.Lab.Tests.Evaluating;

public sealed class TaskTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_response_at_the_back_is_learned_there_and_not_at_the_front()
    {
        foreach ((int seed, string name) in "ann_1 bob_1 bob_2".Split(' ').Index())
        {
            Synthetic.Run(24, seed, "Fp1", "Fp2", "O1", "O2").Save(_folder.PathOf($"{name}.bdf"));
        }

        TaskEvaluation result = Judge(PlanOf("none") with { Channels = ["o2"] }, passes: 20);

        JsonNode json = JsonNode.Parse(result.ToJson())!, none = json["results"]![0]!;
        Assert.Equal([24, 48], result.Outcomes[0].Chosen.Select(person => person.Total));
        Assert.InRange((double)none["accuracy"]!, 0.9, 1);
        Assert.InRange((double)none["kappa"]!, 0.8, 1);
        Assert.InRange((double)none["frontal_accuracy"]!, 0, 0.7);
        Assert.Equal(0.5, (double)json["chance"]!);
    }

    [Fact]
    public void A_run_repeats_names_stay_text_and_what_fails_is_listed()
    {
        foreach ((int seed, string name) in "a&{0}-1 bob".Split(' ').Index())
        {
            Recording run = Synthetic.Run(6, seed, "C3", "Cz");
            Annotation[] cues = [.. run.Annotations.Select(cue => cue with { Text = $"<img {cue.Text}>" }), new(2, 1, "blink")];
            (Recording.OfEeg(["<i>", "Cz"], Made.Rate, run.Samples) with { Annotations = cues })
                .Save(_folder.PathOf($"{name}.bdf"));
        }

        File.WriteAllText(_folder.PathOf("notes.txt"), "not a recording");
        Plan plan = PlanOf("none,device,auto-threshold");

        TaskEvaluation result = Judge(plan);

        Assert.Equal(["none", "auto-threshold"], result.Standings.Select(one => one.Name));
        Assert.Equal(["notes.txt", "device"], result.Log.Failures.Select(failure => failure.Subject));
        Assert.Equal(result.ToJson(), Judge(plan).ToJson());
        Assert.Contains("6 &lt;img rest&gt;, 6 &lt;img task&gt;.", Made.Text(result.WritePage));
        Assert.DoesNotMatch("<i>|<img|<script|<link|url\\(|href=", Made.Text(result.WritePage));
    }

    [Fact]
    public void An_epoch_runs_from_before_the_cue_against_the_common_average_and_never_over_a_gap()
    {
        double[] pulse = Made.Wave(20 * 500, i => 90 * Math.Exp(-Math.Pow(((i / 500.0) - 5.5) / 0.05, 2)));
        double[][] eeg = [Made.Sum(pulse, Made.Sine(7, 20, 30, 500)), Made.Sine(7, 20, 30, 500), Made.Sine(7, 20, 30, 500)];
        Array.ForEach(eeg, channel => Array.Fill(channel, double.NaN, 15 * 500, 100));
        Annotation[] cues = [new(0.1, 0, "a"), new(5, 0, "a"), new(14.5, 0, "a"), new(15, 0.2, Annotation.Gap), new(19, 0, "a")];
        (Recording.OfEeg(["C3", "Cz", "C4"], 500, eeg) with { Annotations = cues }).Save(_folder.PathOf("ann.bdf"));
        Plan plan = PlanOf("none");
        Session session = new(plan.Paths[0], plan, new Log());

        double[][] prepared = session.Prepare(new Cleaner(plan.Contenders[0])).Common;
        float[] epoch = Assert.Single(session.Epochs(prepared, [0], ["a"])).Samples;

        Assert.Equal((291, 140), (epoch.Length, Array.IndexOf(epoch, epoch.Max())));
        Assert.Equal(60, epoch.Max(), 2.0);
    }

    [Theory]
    [InlineData(3, 16, 4, 2)]
    [InlineData(23, 180, 40, 4)]
    public void The_person_left_out_neither_trains_nor_validates(int count, int training, int validation, int validating)
    {
        Example[][] people = [.. Enumerable.Range(0, count)
            .Select(p => Enumerable.Range(0, 10).Select(_ => new Example(new float[1], p)).ToArray())];

        Fold fold = Fold.Of(people, leftOut: 1, new Random(1));

        Assert.Equal(people[1], fold.Test);
        Assert.DoesNotContain(fold.Training.Concat(fold.Validation), epoch => epoch.Class == 1);
        Assert.Equal((training, validation), (fold.Training.Except(fold.Validation).Count(), fold.Validation.Length));
        Assert.InRange(fold.Validation.DistinctBy(epoch => epoch.Class).Count(), 1, validating);
    }

    [Fact]
    public void What_cannot_be_judged_is_refused_with_a_cure()
    {
        string Refusal(string[]? channels = null, string[]? classes = null) =>
            Record.Exception(() => Judge(PlanOf("none") with { Channels = channels }, classes: classes))!.Message;

        Made.BlinkFree.Save(_folder.PathOf("ann-1.bdf"));
        Assert.Contains("Annotate each cue", Refusal());
        Synthetic.Run(2, 1, "Fp1", "Fp2").Save(_folder.PathOf("ann-2.bdf"));
        Assert.Contains("PERSON-RUN", Refusal());
        Synthetic.Run(2, 2, "Fp1", "Fp2").Save(_folder.PathOf("bob-1.bdf"));
        Assert.Contains("Record more cues", Refusal());
        Assert.Contains("only Fp1, Fp2", Refusal(channels: ["Oz"]));
        Assert.Contains("only: rest, task", Refusal(classes: ["rest", "jump"]));
        Assert.Contains("2 to 20 classes", Refusal(classes: ["rest"]));
    }

    private static TaskEvaluation Judge(Plan plan, int passes = 1, string[]? classes = null) =>
        new TaskJudge(plan, passes).Run(new Study(plan, classes));

    private Plan PlanOf(string methods) =>
        new([.. Directory.GetFiles(_folder.Root).Order(StringComparer.Ordinal)], Contender.Parse(methods, [], new NoCleaning()));
}
