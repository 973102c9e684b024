using Headband.Lab.Comparing;

namespace Headband.Lab.Tests;

public sealed class EvidenceTests
{
    private readonly List<string> _notes = [];

    [Theory]
    [InlineData(60)]
    [InlineData(28_800)]
    public void Labels_in_milliseconds_are_not_scored(double seconds)
    {
        Assert.Null(Evidence.Usable([new(4708, 5560, Label.Blink), new(9780, 10_724, Label.Blink)], seconds, _notes));
        Assert.Contains("cannot be in seconds", Assert.Single(_notes));
    }

    [Fact]
    public void Labels_past_the_end_are_no_missed_blinks()
    {
        Label[] inside = [new(1, 2, Label.Blink), new(5, 6, Label.Blink)];

        Assert.Equal(inside, Evidence.Usable([.. inside, new(70, 71, Label.Blink)], 60, _notes));
        Assert.Contains("after its end (1)", Assert.Single(_notes));
    }

    [Fact]
    public void Labels_without_a_blink_give_a_note_and_no_F1()
    {
        Scores scores = new();

        Detection.Score(scores, [1.5], Evidence.Usable([new(1, 2, "eyeblink")], 60, _notes)!, 60);

        Assert.Equal((null, 1), (scores[Metric.F1], scores[Metric.FalseAlarms]));
        Assert.Contains("No label is 'blink', only: eyeblink", Assert.Single(_notes));
    }

    [Fact]
    public void Only_the_recordings_own_truth_counts_however_large_the_artifact()
    {
        static double[] Noise(int seed, double size)
        {
            Random random = new(seed);
            return Made.Wave(15_000, _ => size * (random.NextDouble() - 0.5));
        }

        double[][] input = [Made.Sum(Noise(1, 10), Noise(2, 100))];

        Assert.True(Evidence.Holds(input, [Noise(1, 10)], _notes));
        Assert.Empty(_notes);
        Assert.False(Evidence.Holds(input, [Noise(3, 10)], _notes));
        Assert.False(Evidence.Holds(input, [Noise(1, 0.01)], _notes));
    }
}
