using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Evaluating;
using Headband.Lab.Evaluating.Sleep;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Tests.Evaluating;

public sealed class SleepTests : IDisposable
{
    private const string Stages = "WWWNNNNNWWNN";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_synthetic_night_with_artifacts_is_cleaned_and_staged()
    {
        Mixture night = Synthetic.Night(Stages);
        string path = _folder.PathOf("night.bdf"), truth = _folder.PathOf("truth.bdf");
        night.Mixed.Save(path);
        night.Truth.Save(truth);
        Synthetic.Label(path, Stages);
        Plan plan = PlanOf("none,device,bss-cca", path);
        double[] Delta(string file, int method) =>
            [.. NightSpectra.Of(file, plan with { Channels = ["Fp1"] }, plan.Contenders[method], new Log(), _ => { })[0]
                .Epochs.Select(e => e![0])];

        SleepEvaluation result = new SleepJudge(plan with { Channels = ["O1"] }).Run();

        Assert.All(result.Outcomes, outcome => Assert.Equal(Stages.Select(stage => stage == 'W'), outcome.Nights[0][0].Awake));
        Assert.Equal(3, result.Standings.Count(one => one.Accuracy.Mean > result.Chance));
        Assert.Contains("A ranking takes several nights", Made.Text(result.WritePage));
        double[] clean = Delta(truth, 0),
            errors = [.. Enumerable.Range(0, 3).Select(m => Series.Rms(Series.Minus(Delta(path, m), clean)))];
        Assert.True(errors[0] > errors[1..].Max(), $"Cleaning brings delta at Fp1 nearer the truth: {string.Join(' ', errors)}");
    }

    [Fact]
    public void A_method_is_given_a_stretch_at_a_time_and_one_that_it_refuses_goes_on_uncleaned()
    {
        double[] eeg = Made.Sum(Made.Sine(10, 1810, 20, 50), new Random(1).Noise(1810 * 50));
        Array.Fill(eeg, double.NaN, 30 * 50, 30 * 50);
        Recording.OfEeg(["Cz"], 50, [eeg]).Save(_folder.PathOf("night.bdf"));
        (Halving method, Log log) = (new(), new());

        double[]?[] epochs =
            NightSpectra.Of(_folder.PathOf("night.bdf"), new Plan([], []), new(method, []), log, _ => { })[0].Epochs;

        Assert.Equal([600, 600, 600], method.Seconds);
        Assert.Null(epochs[1]);
        Made.AssertClose([50, 200, 50], [Math.Exp(epochs[19]![2]), Math.Exp(epochs[20]![2]), Math.Exp(epochs[59]![2])], 3);
        Assert.StartsWith("It left 1 of 3 stretches of night.bdf uncleaned.", Assert.Single(log.Notes).Text);
    }

    [Fact]
    public void The_labels_score_the_answers_and_never_change_them()
    {
        string path = Table("a", Stages);
        ChannelOutcome right = new SleepJudge(PlanOf("none", path)).Run().Outcomes[0].Nights[0][0];
        Synthetic.Label(path, Stages.Select(stage => stage == 'W' ? 'N' : 'W'));
        ChannelOutcome wrong = new SleepJudge(PlanOf("none", path)).Run().Outcomes[0].Nights[0][0];

        Assert.Equal(right.Awake, wrong.Awake);
        Assert.Equal((1, 0), (right.Likeliest.Accuracy, wrong.Likeliest.Accuracy));
    }

    [Fact]
    public void Tables_may_have_holes_and_their_names_stay_text()
    {
        string[] paths = [Table("a", Stages), Table("b", Stages), Table("c", Stages)];
        File.WriteAllLines(paths[0], File.ReadAllLines(paths[0])
            .Select(row => row.StartsWith("120,", StringComparison.Ordinal) ? "120,," : row)
            .Where(row => !row.StartsWith("150,", StringComparison.Ordinal)));
        File.WriteAllText(Companions.LabelsOf(paths[1]),
            "start_s,end_s,kind\n0,90,Sleep stage W\n90,240,2\n100,130,ignore\n0,1,blink\n");
        File.Delete(Companions.LabelsOf(paths[2]));

        SleepEvaluation result = new SleepJudge(PlanOf("none,swt", paths)).Run();

        Assert.Equal([(12, 1), (7, 1)],
            result.Outcomes.Single().Nights.Select(night => (night[0].Likeliest.Total, night[0].Likeliest.Accuracy)));
        Assert.Collection(result.Log.Failures,
            one => Assert.Contains("c.labels.csv", one.Text), one => Assert.Contains("no waveform", one.Text));
        Assert.Contains("none, &lt;i&gt;", Made.Text(result.WritePage));
        Assert.DoesNotMatch("<i>|<script|<link|url\\(|href=", Made.Text(result.WritePage));
    }

    [Theory]
    [InlineData("", "rows are missing")]
    [InlineData("start_s,a,b\n0,1,1", "no heading names")]
    [InlineData("start_s,a_delta,a_alpha\n0,1,1", "neither beta nor gamma")]
    [InlineData("start_s,a_delta,a_beta\n0,1,-3", "not decibels")]
    [InlineData("start_s,a_delta,a_beta\n0,1,1\n20,1,1", "multiple of 30 s")]
    [InlineData("start_s,a_delta,a_beta\n0,1,1\n3e12,1,1", "no start in seconds")]
    [InlineData("start_s,a_delta,a_beta\n0,1,1\n30,1,1", "4 epochs")]
    [InlineData("start_s,a_delta,a_beta\n0,0,0\n300,,", "has a signal")]
    public void A_table_that_cannot_be_staged_is_refused_with_the_reason(string text, string reason)
    {
        string path = Table("a", Stages);
        File.WriteAllText(path, text);

        Assert.Contains(reason, Assert.Throws<InvalidDataException>(new SleepJudge(PlanOf("none", path)).Run).Message);
    }

    [FactNeeding(Need.Shared)]
    public void Real_nights_reach_the_marks_at_Pz_Oz()
    {
        string[] nights = [.. Directory.GetFiles(Repository.Shared("data/sleep"), "*.bands.csv").Order(StringComparer.Ordinal)];

        Standing none = new SleepJudge(PlanOf("none", nights) with { Channels = ["Pz-Oz"] }).Run().Standings.Single();

        Assert.Equal(20, none.Accuracies.Length);
        Assert.InRange(none.Accuracy.Mean, 0.83, 1);
        Assert.InRange(none.Kappa.Mean, 0.55, 1);
    }

    private static Plan PlanOf(string methods, params string[] paths) =>
        new(paths, Contender.Parse(methods, [], new NoCleaning()));

    private string Table(string name, string stages)
    {
        string path = _folder.PathOf($"{name}.bands.csv");
        File.WriteAllLines(path,
            ["start_s,<i>_beta,<i>_delta", .. stages
                .Select((stage, e) => $"{30 * e},{(stage == 'W' ? 20 : 1)},{(stage == 'W' ? 9 : 200) + e}")]);
        Synthetic.Label(path, stages);
        return path;
    }

    /// <summary>Halves the signal, and refuses its second call.</summary>
    private sealed class Halving : IOfflineMethod
    {
        public List<double> Seconds { get; } = [];

        public string Name => "halving";

        public string Summary => "";

        public OfflineResult Clean(OfflineInput input, CancellationToken cancellation)
        {
            Seconds.Add(input.Eeg[0].Length / input.RateHz);
            return Seconds.Count == 2 ? throw new InvalidDataException("No.") : new([Series.Scaled(input.Eeg[0], 0.5)]);
        }
    }
}
