using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Lab.Signals;
using Headband.Recordings;
using Xunit.Abstractions;

namespace Headband.Lab.Tests;

public class ComponentChoiceTests(ITestOutputHelper output)
{
    private static readonly Recipe All =
        new(ArtifactKind.Veog, ArtifactKind.Heog, ArtifactKind.Emg, ArtifactKind.Ecg) { SnrDb = -5 };

    [Fact]
    public void The_choice_is_the_same_at_any_scale_and_spares_clean_EEG()
    {
        double[][] mixed = Mixer.Mix(Made.BlinkFree, All).Mixed.Samples;
        string[] Choice(double[][] eeg, double scale) => [.. Made.Input([.. eeg.Select(row => Series.Scaled(row, scale))])
            .Clean("sobi").Notes.Select(note => note.Split(';')[0])];

        Assert.Equal("Component 1: removed", Choice(mixed, 1)[0]);
        Assert.Equal(Choice(mixed, 1), Choice(mixed, 0.001));
        Assert.All(Choice(Made.Wearer.BlinkFree, 1), note => Assert.EndsWith("kept", note));
    }

    [Fact]
    public void Setting_a_ratio_alone_still_means_the_choice_by_spectrum()
    {
        OfflineInput input = Made.Input(Made.Wearer.Signal);

        Assert.Equal(input.Eeg, input.Clean("bss-cca", "slow-ratio=1e12", "fast-ratio=1e12").Eeg);
        Assert.NotEqual(input.Eeg, input.Clean("bss-cca", "slow-ratio=1e12", "remove=auto").Eeg);
    }

    [FactNeeding(Need.Shared)]
    public void Blinks_go_although_muscle_shares_their_component()
    {
        Recording clean = Recording.Load(Repository.Shared("data/blink-free/e1.bdf"));
        OfflineInput input = Made.Input(Mixer.Mix(clean, All).Mixed.Samples);

        Assert.InRange(Made.Gain(input, input.Clean("infomax"), clean.Samples), 6, 30);
    }

    [TheoryNeeding(Need.Shared)]
    [InlineData("cyton/blinks-jaw-alpha.bdf")]
    [InlineData("field/screen-50-1.bdf")]
    [InlineData("field/screen-52-1.bdf")]
    [InlineData("field/screen-55-2.bdf")]
    public void Real_blinks_lose_most_of_their_height(string file)
    {
        RecordedEeg eeg = new(Recording.Load(Repository.Shared($"data/{file}")));
        FrontalPair pair = eeg.Frontal(null);
        Scorer scorer = new(eeg.Samples, null, eeg.Names, eeg.Rate);
        int frontal = Array.IndexOf(scorer.Names, eeg.Names[pair.Left]);
        int[] peaks = BlinkPeaks.Find(scorer.Input[frontal], eeg.Rate);
        double Left(string rule)
        {
            OfflineResult result =
                new OfflineInput(eeg.Samples, eeg.Names, eeg.Rate, pair, Made.Options()).Clean("infomax", rule);
            double[] after = scorer.View.Of(result.Eeg)[frontal];
            return peaks.Select(peak => Math.Abs(after[peak] / scorer.Input[frontal][peak])).Order().ElementAt(peaks.Length / 2);
        }

        double left = Left("remove=auto");

        output.WriteLine($"| {file} | {peaks.Length} | {left:P0} | {Left("remove=spectrum"):P0} |");
        Assert.InRange(left, 0, 0.3);
    }
}
