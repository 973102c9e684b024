using Headband.Recordings;

namespace Headband.Cleaning.Tests;

public sealed class PairAdviceTests
{
    [Theory]
    [InlineData("TP9,AF7,AF8,TP10", "1001", "a minute. To remove those, give --frontal TP9,TP10.")]
    [InlineData("TP9,AF7,AF8,TP10", "0000", "A Muse shows them behind the ears: give --frontal TP9,TP10.")]
    [InlineData("O1,Fp1,Fp2,O2,EEG F7,EEG F8", "000011", "--frontal 5,6.")]
    [InlineData("a,b,c,d", "1001", "--frontal a,d.")]
    public void A_pair_that_shows_blinks_is_named_when_the_chosen_one_shows_none(string names, string blinking, string advice) =>
        Assert.EndsWith(advice, Assert.Single(NotesOn(names, blinking)));

    [Theory]
    [InlineData("TP9,AF7,AF8,TP10", "0110")]
    [InlineData("O1,Fp1,Fp2,O2", "0000")]
    public void No_pair_is_named_without_cause(string names, string blinking) => Assert.Empty(NotesOn(names, blinking));

    [Fact]
    public void Blinks_that_are_alike_on_every_channel_are_left_and_a_note_says_why() =>
        Assert.EndsWith("clean that pair alone with --eeg AF7,AF8.", Assert.Single(NotesOn("TP9,AF7,AF8,TP10", "1111")));

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.6)]
    public void A_pulse_is_not_taken_for_blinks(double beatSeconds) =>
        Assert.Empty(NotesOn("O1,Fp1,Fp2,O2", "1001", seconds => Wearer.BlinkSeconds[0] - 0.3 + (seconds % beatSeconds)));

    /// <summary>Cleans with the second and third channels as the frontal pair.</summary>
    private static IList<string> NotesOn(string names, string blinking, Func<double, double>? blinkTime = null)
    {
        const int RateHz = 256;
        blinkTime ??= seconds => seconds;
        double[][] samples = [.. blinking.Select((blinks, c) => Wearer.Channel(c, RateHz, 800)
            .Select((value, i) => value - Wearer.Blink(c, (double)i / RateHz)
                - (blinks == '1' ? Wearer.Blink(0, blinkTime((double)i / RateHz)) : 0)).ToArray())];
        using RecordingReader source = Recording.OfEeg(names.Split(','), RateHz, samples).OpenReader();
        using CleaningReader cleaning = new(source, new FrontalPair(1, 2));
        Recording.ReadAll(cleaning);
        return cleaning.Notes;
    }
}
