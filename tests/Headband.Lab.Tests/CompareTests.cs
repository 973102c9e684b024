using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Tests;

public sealed class CompareTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_failing_method_or_file_does_not_stop_the_rest()
    {
        Mix("a.bdf", ArtifactKind.Blinks);
        File.WriteAllText(_folder.PathOf("b.bdf"), "not a recording");
        Mix("c.bdf", ArtifactKind.Emg);

        Trial[] trials = Compare([new(new Broken(), []), .. Contender.Parse("bss-cca", [])]);

        Assert.Equal(["broken on a.bdf", "b.bdf", "broken on c.bdf"],
            trials.SelectMany(trial => trial.Failures).Select(failure => failure.What));
        Assert.All(
            trials.Where(trial => trial.Error is null), trial => Assert.InRange(trial.Runs[1].Head[Metric.Gain]!.Value, 3, 40));
        string page = Page(trials);
        Assert.Contains("did not converge", page);
        Assert.Contains("SNR gain by channel, dB: blink", page);
        Assert.Contains("SNR gain by channel, dB: emg", page);
    }

    [Fact]
    public void The_page_shows_spread_tests_coherence_and_damage_beside_the_artifact()
    {
        foreach (int seed in new[] { 1, 2, 3 })
        {
            Recipe recipe = new(ArtifactKind.Ecg) { SnrDb = -10, Seed = seed };
            Mixer.Mix(Made.BlinkFree, recipe).Save(_folder.PathOf($"{seed}.bdf"), []);
        }

        Trial[] trials = Compare(Contender.Parse("swt,bss-cca", ["bss-cca.remove=none"]));

        string page = Page(trials);
        Assert.Contains("<h3>Spread of SNR gain, dB</h3>", page);
        Assert.Contains("<li>swt is above bss-cca.</li>", page);
        Assert.Matches(@"Damage to channels.*\n.*>swt<.*>[1-9]\d*\.\d<.*\n.*>bss-cca<.*>0\.0<", page);
        Assert.Contains("Coherence with the truth against frequency", page);
        (double[] filtered, double[] untouched) = (trials[0].Runs[0].Coherence[^1], trials[0].Runs[1].Coherence[^1]);
        Assert.All(untouched, coherence => Assert.Equal(1, coherence, 1e-3));
        Assert.InRange(filtered[0], 0, filtered[19] - 0.2);
    }

    [Fact]
    public void Without_a_truth_it_gives_what_needs_none()
    {
        Recording.OfEeg(Made.Names, Made.Rate, Made.Wearer.Signal).Save(_folder.PathOf("own.bdf"));

        Trial[] trials = Compare(Contender.Parse("device,fast-cca", []));

        Scores head = trials[0].Runs[1].Head;
        Assert.Empty(trials[0].Failures);
        Assert.Null(head[Metric.Gain] ?? head[Metric.Rmse] ?? head[Metric.F1]);
        Assert.InRange(head[Metric.Rhythms[0].Change]!.Value, -20, -1);
        Assert.DoesNotContain("Against the truth", Page(trials));
        Assert.Contains("<path class=\"after\" d=\"M0 ", Page(trials));
    }

    [Fact]
    public void Names_stay_text_and_the_page_needs_nothing_else()
    {
        Recording.OfEeg(["<script>", "=1+1"], Made.Rate, Made.Wearer.Signal[..2]).Save(_folder.PathOf("@a&{0}.bdf"));
        File.WriteAllText(_folder.PathOf("@a&{0}.labels.csv"), "start_s,end_s,kind\n1,2,<img src=x>\n");

        Trial[] trials = Compare(Contender.Parse("swt,device", []));

        Assert.DoesNotMatch("<script|<img|<link|url\\(|href=\"[^#]", Page(trials));
        Assert.Contains("&lt;script&gt;", Page(trials));
        Assert.Contains("\n'@a&{0}.bdf,<img src=x>,swt,,'=1+1,", Made.Text(stream => CsvReport.Write(stream, trials)));
        Assert.Contains("--frontal", trials[0].Runs[1].Error);
    }

    [Fact]
    public void The_columns_of_the_first_release_keep_their_names_and_places() => Assert.StartsWith(
        "file,artifact,method,options,channel,error,"
        + "snr_before_db,snr_after_db,snr_gain_db,correlation,rmse_uv,frobenius_uv,coherence,"
        + "delta_error_db,theta_error_db,alpha_error_db,beta_error_db,removed_rms_uv,input_correlation,input_coherence,"
        + "delta_change_db,theta_change_db,alpha_change_db,beta_change_db,untouched_pct,kept_pct,"
        + "blinks_found,hits,false_alarms,missed,f1,accuracy,run_s",
        Made.Text(stream => CsvReport.Write(stream, [])));

    [Fact]
    public void Truths_labels_and_old_reports_are_not_taken_for_recordings()
    {
        Mix("a.bdf", ArtifactKind.Ecg);
        File.WriteAllText(_folder.PathOf("report.csv"), Made.Text(stream => CsvReport.Write(stream, [])));
        Subject expected = new(_folder.PathOf("a.bdf"), _folder.PathOf("a.truth.bdf"), _folder.PathOf("a.labels.csv"));

        Assert.Equal([expected], Subject.Find([_folder.Root], null));
        Assert.Equal([expected], Subject.Find(Directory.GetFiles(_folder.Root, "*.bdf"), null));
    }

    [Fact]
    public void A_truth_is_matched_by_channel_name_and_refused_if_it_is_another_length()
    {
        Made.BlinkFree.Save(_folder.PathOf("a.bdf"));
        Made.BlinkFree.Save(_folder.PathOf("b.bdf"));
        Recording.OfEeg(Enumerable.Reverse(Made.Names), Made.Rate, [.. Enumerable.Reverse(Made.Wearer.BlinkFree)])
            .Save(_folder.PathOf("a.truth.bdf"));
        Recording.OfEeg(Made.Names, Made.Rate, Rows.Slice(Made.Wearer.BlinkFree, new Interval(0, 2500)))
            .Save(_folder.PathOf("b.truth.bdf"));

        Trial[] trials = Compare(Contender.Parse("bss-cca", ["bss-cca.remove=none"]));

        Assert.Equal(0, trials[0].Runs[0].Head[Metric.Rmse]);
        Assert.Contains("another rate, length", trials[1].Error);
    }

    [Theory]
    [InlineData("ica", "swt.cutoff=2", "Choose from device, fast-cca")]
    [InlineData("swt", "cutoff=2", "METHOD.KEY=VALUE")]
    [InlineData("swt", "sobi.lags=2", "Add it to --methods")]
    [InlineData("swt", "swt.cutoff=99", "from 0.5 to 16")]
    [InlineData("sobi", "sobi.plot=a.png", "headband clean")]
    [InlineData("device", "device.delay=100", "takes no --option")]
    public void A_wrong_call_is_refused_before_any_work(string methods, string option, string cure) =>
        Assert.Contains(cure, Assert.Throws<OptionException>(() => Contender.Parse(methods, [option])).Message);

    private static string Page(Trial[] trials) => Made.Text(new HtmlReport(trials).Write);

    private void Mix(string name, ArtifactKind kind) =>
        Mixer.Mix(Made.BlinkFree, new Recipe(kind) { SnrDb = -10 }).Save(_folder.PathOf(name), []);

    private Trial[] Compare(Contender[] contenders) =>
        new Comparison(contenders, new ReadOptions(), null).Run(Subject.Find([_folder.Root], null));

    private sealed class Broken : IOfflineMethod
    {
        public string Name => "broken";

        public string Summary => "";

        public OfflineResult Clean(OfflineInput input, CancellationToken cancellation) =>
            throw new ArithmeticException("It did not converge.");
    }
}
