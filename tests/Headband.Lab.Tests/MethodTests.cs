using Headband.Cleaning;
using Headband.Lab.Methods;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Lab.Signals;
using Headband.Recordings;

namespace Headband.Lab.Tests;

/// <summary>What each method does that the others do not.</summary>
public class MethodTests
{
    private static readonly OfflineInput Blinking = Made.Input(Made.Wearer.Signal);

    [Fact]
    public void Eada_frames_a_blink_from_100_samples_before_its_onset_to_256_after()
    {
        // Both channels have the pulse at 700, and only one the pulse at 1700.
        double[] Channel(int seed, params int[] onsets) =>
            Made.Sum(
                new Random(seed).Noise(2560), Made.Wave(2560, i => onsets.Any(onset => i >= onset && i < onset + 40) ? 100 : 0));
        Eeg eeg = new(["Fp1", "Fp2"], 256, [Channel(1, 700, 1700), Channel(2, 700)], [0, 1], default);

        Assert.Equal([new Interval(600, 956)], new Eada(new Job(eeg, Made.Options())).Frames(eeg.Data));
    }

    [Theory]
    [InlineData("fast-cca")]
    [InlineData("algebraic-dwt")]
    public void A_windowed_method_leaves_the_time_between_blinks_alone(string method)
    {
        double[] cleaned = Blinking.Clean(method).Eeg[0];

        int[] far = Interval.Outside(
            Made.Wearer.Blinks.Select(blink => (int)(blink.PeakSeconds * Made.Rate))
                .Select(peak => new Interval(peak - 300, peak + 300)), cleaned.Length);
        Assert.InRange(far.Count(i => cleaned[i] == Blinking.Eeg[0][i]), 0.9 * far.Length, far.Length);
        Assert.InRange(far.Length, 1000, cleaned.Length);
    }

    [Theory]
    [InlineData("fast-emd-cca")]
    [InlineData("ssp")]
    public void Without_a_blink_to_learn_from_nothing_is_removed(string method)
    {
        OfflineResult result = Made.Input(Made.Wearer.BlinkFree).Clean(method);

        Assert.Equal(Made.Wearer.BlinkFree, result.Eeg);
        Assert.Contains("nothing was removed", Assert.Single(result.Notes));
    }

    [Theory]
    [InlineData("fast-emd-cca", "envelope=cubic")]
    [InlineData("fast-emd-cca", "envelope=hermite")]
    [InlineData("swt", "threshold=none")]
    [InlineData("swt", "wavelet=db4")]
    [InlineData("algebraic-dwt", "threshold=sd")]
    [InlineData("algebraic-dwt", "threshold=mad")]
    [InlineData("sobi", "lags=5")]
    [InlineData("fixed-threshold", "threshold=80")]
    [InlineData("fast-ica", "components=0")]
    [InlineData("ssp", "calibration=0-12")]
    [InlineData("ssp", "highpass=1")]
    public void An_option_changes_the_result_and_still_cleans(string method, string option)
    {
        OfflineResult result = Blinking.Clean(method, option);

        Assert.NotEqual(Blinking.Clean(method).Eeg[0], result.Eeg[0]);
        Assert.InRange(Made.Gain(Blinking, result, Made.Wearer.BlinkFree), 3, 30);
    }

    [Fact]
    public void The_spectrum_picks_eyes_muscle_and_pulse_and_spares_alpha()
    {
        Random random = new(1);
        double[] Source(Band band) => Made.Sum(Draws.WithRms(band.Filter(random.Noise(7500), Made.Rate), 30), random.Noise(7500));
        double[][] sources = [Source(new Band(1, 4)), Source(new Band(8, 11)), Source(new Band(20, 60)), Source(new Band(3, 5))];
        double[][] eeg = [.. Enumerable.Range(0, 4).Select(c => Made.Sum(sources[c], Series.Scaled(sources[(c + 1) % 4], 0.5)))];

        double[][] cleaned = Made.Input(eeg).Clean("sobi", "remove=spectrum").Eeg;

        Assert.InRange(Series.Correlation(cleaned[1], sources[1]), 0.98, 1);
        Assert.All(cleaned[2..], channel => Assert.InRange(Series.Deviation(channel), 0, 3));
    }

    [Fact]
    public void The_user_can_name_the_components_from_a_picture()
    {
        using TempFolder folder = new();

        OfflineResult listed = Blinking.Clean("bss-cca", "remove=1", $"plot={folder.PathOf("components.png")}");

        Assert.Equal(Blinking.Clean("bss-cca", "remove=frontal").Eeg, listed.Eeg);
        Assert.StartsWith("Component 1: removed; strongest at Fp", listed.Notes[0]);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(folder.PathOf("components.png"))[1..4]);
        Assert.Equal(Blinking.Eeg, Blinking.Clean("bss-cca", "remove=none").Eeg);
        Assert.Contains(
            "Choose from 1 to 8", Assert.Throws<InvalidDataException>(() => Blinking.Clean("bss-cca", "remove=9")).Message);
    }

    [Fact]
    public void A_picture_never_replaces_another_file_of_the_job()
    {
        using TempFolder folder = new();
        OfflineInput input = Blinking with { FilesInUse = [folder.PathOf("plot.png")] };

        Assert.Throws<OptionException>(() => input.Clean("sobi", $"plot={folder.PathOf("plot.png")}"));
    }

    [Fact]
    public void An_electrode_pop_does_not_take_over_the_fit()
    {
        double[][] popped = Made.Copy(Blinking.Eeg);
        Series.AddScaled(popped[0].AsSpan(7000), 20_000, Made.Wave(200, i => Math.Exp(-i / 30.0)));
        Interval before = new(0, 6000);

        double[][] cleaned = Made.Input(popped).Clean("infomax", "remove=frontal").Eeg;

        Assert.InRange(
            Made.Gain(Made.Input(Rows.Slice(popped, before)), new(Rows.Slice(cleaned, before)),
                Rows.Slice(Made.Wearer.BlinkFree, before)), 5, 30);
    }

    [Fact]
    public void Ssp_is_a_projection_that_leaves_nothing_along_the_blink()
    {
        double[] pattern = [0.8, 0.6, 0], blink = Series.Minus(Blinking.Eeg[0], Made.Wearer.BlinkFree[0]);
        double[][] eeg =
            [.. pattern.Select((share, c) => Made.Sum(Series.Scaled(blink, share), new Random(c).Noise(blink.Length)))];

        double[][] cleaned = Made.Input(eeg).Clean("ssp", "highpass=0", "lowpass=0").Eeg;

        Assert.InRange(Series.Rms(Made.Sum(Series.Scaled(cleaned[0], 0.8), Series.Scaled(cleaned[1], 0.6))), 0, 0.01);
        Made.AssertClose(eeg[2], cleaned[2], 0.5);
    }

    [Theory]
    [InlineData("calibration=40-50", "ends at 30 s")]
    [InlineData("calibration=0-10", "holds no blink")]
    [InlineData("vectors=8", "would leave nothing")]
    public void Ssp_refuses_a_fit_that_cannot_be_made(string option, string reason) =>
        Assert.Contains(
            reason, Assert.Throws<InvalidDataException>(() => Made.Input(Made.Wearer.BlinkFree).Clean("ssp", option)).Message);

    [Fact]
    public void The_threshold_marks_a_large_spike_at_once_and_a_small_one_in_its_second_pass()
    {
        double[][] eeg = [Made.Sine(10, 20, 10), Made.Sine(10, 20, 10)];
        (eeg[1][1000], eeg[1][3000]) = (5000, 100);

        OfflineResult marked = Made.Input(eeg).Clean("auto-threshold", "highpass=0", "range=0.8", "second-range=0.4");
        OfflineResult spliced = Made.Input(eeg)
            .Clean("auto-threshold", "highpass=0", "range=0.8", "second-range=0.4", "splice=yes");

        Assert.Equal(eeg, marked.Eeg);
        Assert.Equal([new(3.6, 0.804, "BAD_threshold@@Fp2"), new(11.8, 0.404, "BAD_threshold@@Fp2")], marked.Annotations);
        Assert.Equal([(900, 201), (2950, 101)], spliced.Cuts);
        Assert.Empty(spliced.Annotations);
    }

    [Fact]
    public void The_user_can_name_the_clusters_from_the_dendrograms()
    {
        using TempFolder folder = new();

        OfflineResult named = Blinking.Clean("wavelet-ica", "remove=a4.2", $"plot={folder.PathOf("trees.png")}");

        Assert.Equal(Blinking.Clean("wavelet-ica", "clusters=1,1,1,1,2").Eeg, named.Eeg);
        Assert.Equal("A4.1: 7 kept; A4.2: 1 removed.", named.Notes[^1]);
        Assert.True(File.Exists(folder.PathOf("trees.png")));
        Assert.Equal(Blinking.Eeg, Blinking.Clean("wavelet-ica", "clusters=1").Eeg);
        Assert.Contains(
            "no cluster A4.3", Assert.Throws<InvalidDataException>(() => Blinking.Clean("wavelet-ica", "remove=A4.3")).Message);
    }
}
