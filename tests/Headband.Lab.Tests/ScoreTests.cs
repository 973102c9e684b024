using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Tests;

public class ScoreTests
{
    private static readonly double[] Alpha = Made.Sine(10, 40, 20);
    private static readonly double[] Theta = Made.Sine(6, 40, 20);

    [Fact]
    public void Leaving_a_tenth_of_the_artifact_is_a_gain_of_20_dB()
    {
        double[] Contaminated(double share) => Made.Sum(Alpha, Theta, Series.Scaled(Theta, share));
        Scorer scorer = new([Contaminated(10), Alpha], [Contaminated(0), Alpha], ["Fp1", "O1"], Made.Rate);

        (Scores head, Scores[] channels) = scorer.Score(new OfflineResult([Contaminated(1), Alpha]));

        Assert.Equal(20, head[Metric.Gain]!.Value, 0.01);
        Assert.Equal(10, head[Metric.Rmse]!.Value, 0.05);
        Assert.Equal(20 * Math.Sqrt(5000), head[Metric.Frobenius]!.Value, 5.0);
        Assert.Equal(50, head[Metric.Untouched]!.Value, 2.1);
        Assert.Equal(Series.Decibels(2.0 / 100), channels[0][Metric.SnrBefore]!.Value, 0.02);
        Assert.Equal(3 / Math.Sqrt(10), channels[0][Metric.Correlation]!.Value, 0.002);
        Assert.Equal(Series.Decibels(4), channels[0][Metric.Rhythms[1].Error]!.Value, 0.02);
        Assert.Equal(0, channels[0][Metric.Rhythms[2].Error]!.Value, 0.02);
        Assert.Equal(Series.Decibels(4.0 / 121), channels[0][Metric.Rhythms[1].Change]!.Value, 0.02);
        Assert.Null(channels[1][Metric.Gain]);
    }

    [Fact]
    public void A_rejected_span_counts_for_nothing_in_its_own_channel()
    {
        double[] burst = Made.Sum(Alpha, Made.Wave(Alpha.Length, i => i is > 4000 and < 4500 ? 5 * Theta[i] : 0));
        Scorer scorer = new([burst, burst], [Alpha, Alpha], ["Fp1", "O1"], Made.Rate);

        Scores[] channels =
            scorer.Score(new OfflineResult([burst, burst]) { Annotations = [new(15, 4, "BAD_threshold@@Fp1")] }).Channels;

        Assert.Equal([90, 100], channels.Select(channel => channel[Metric.Kept]));
        Assert.InRange(channels[0][Metric.Gain]!.Value, 30, 100);
        Assert.Equal(0, channels[1][Metric.Gain]);
    }

    [Fact]
    public void Each_label_takes_one_peak_and_ignored_spans_take_any()
    {
        Label[] labels = [new(1.2, 1.5, "blink"), new(3.2, 3.5, "blink"), new(5.1, 5.9, "ignore"), new(7, 8, "emg")];
        Scores scores = new();

        Detection.Score(scores, [1.3, 1.55, 5.5, 7.5], labels, seconds: 10);

        Assert.Equal([1, 2, 1, 0.4, 0.7], new[] { Metric.Hits, Metric.FalseAlarms, Metric.Missed, Metric.F1,
            Metric.Accuracy }.Select(metric => scores[metric]));
        Scores summary = Scores.Summary(
            [scores, new Scores { [Metric.Hits] = 5, [Metric.FalseAlarms] = 0, [Metric.Missed] = 0, [Metric.Quiet] = 5 }, new()]);
        Assert.Equal(0.8, summary[Metric.F1]);
        Assert.Equal(0.85, summary[Metric.Accuracy]);
    }

    [Theory]
    [InlineData("start_s,end_s,kind\n1.000,1.500,blink\n")]
    [InlineData("\uFEFFKind;note;End_s;Start_s\r\n\"Blink\";\"a;b\"; 1.5 ;1\r\n\r\n;;;\r\n")]
    [InlineData("sep=;\nBlinks of 1 May, as start_s and end_s\n\nstart_s;end_s;kind\ns;s;\n1,000;1,500;blink\n")]
    [InlineData("# start_s\tend_s\tkind\n1\t1,5\tblink\n# the end\n")]
    [InlineData("start_s,end_s,kind\n\"1,0\",\"1,5\",\"blink\n")]
    public void Labels_are_read_by_their_headings(string text) => Assert.Equal([new Label(1, 1.5, "blink")], Read(text));

    [Theory]
    [InlineData("")]
    [InlineData("1,2,blink\n")]
    [InlineData("start_s,end_s,kind\n2,1,blink\n")]
    [InlineData("start_s,end_s,kind\n1,2,3,4,blink\n")]
    [InlineData("start_s,end_s,kind\n1,2\n")]
    public void Malformed_labels_are_refused(string text) =>
        Assert.Contains("start_s,end_s,kind", Assert.Throws<InvalidDataException>(() => Read(text)).Message);

    private static List<Label> Read(string text)
    {
        using TempFolder folder = new();
        File.WriteAllText(folder.PathOf("a.labels.csv"), text);
        return Label.Read(folder.PathOf("a.labels.csv"), new ReadOptions());
    }
}
