using Headband.Simulator;

namespace Headband.Dsp.Tests;

/// <summary>What electrodes, mains and the link do to the signal. The cleaner must do no harm, and recover.</summary>
public class TroubleTests
{
    private static readonly WearerOptions Calm = new() { BackgroundMicrovolts = 5 };

    [Theory]
    [InlineData(49.7)]
    [InlineData(50.3)]
    [InlineData(59.6)]
    [InlineData(60.4)]
    public void Strong_mains_off_frequency_is_neither_taken_for_anything_nor_subtracted(double hertz)
    {
        Cleaned result =
            new Scene(40, new WearerOptions { MainsHz = hertz, MainsMicrovolts = 300 }).BlinkEvery(2.5, 3, 39).Clean();

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(), 13, 40);
        Assert.Equal(0, result.Share(FrameTraits.Muscle));
    }

    [Theory]
    [InlineData(150_000, false)]
    [InlineData(-150_000, false)]
    [InlineData(60_000, true)]
    public void A_large_offset_or_a_first_row_of_zeros_is_no_blink(double offset, bool zeroFirst)
    {
        var scene = new Scene(10, Calm);
        for (int c = 0; c < 8; c++)
            scene.Change(c, 0, 10, (t, value) => zeroFirst && t == 0 ? 0 : value + offset + (5000 * Math.Exp(-t / 5)));

        Cleaned result = scene.Clean();

        Assert.Empty(result.Found);
        Assert.Equal(0, result.MostRemoved());
        Assert.Equal(LearningState.NoBlinkYet, result.Cleaner.State);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(39)]
    [InlineData(250)]
    public void A_gap_on_a_drifting_offset_with_mains_is_no_blink(int frames)
    {
        var scene = new Scene(70, Calm with { MainsMicrovolts = 200 });
        for (int c = 0; c < 8; c++)
            scene.Change(c, 0, 70, (t, value) => value + 50_000 + (400 * t));
        for (int gap = 0; gap < 12; gap++)
            scene.Lose(5 + (gap * 5.004), frames).Blink(8 + (gap * 5));

        Cleaned result = scene.Clean();

        result.AssertFoundJustTheBlinks();
        for (int gap = 0; gap < 12; gap++)
            Assert.Equal(0, result.MostRemoved(4.5 + (gap * 5), 7.7 + (gap * 5)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_few_lost_frames_inside_blinks_are_bridged(int frames)
    {
        Scene scene = new Scene(40, Calm with { MainsMicrovolts = 200 }).BlinkEvery(2, 3, 39);
        for (int blink = 3; blink < 18; blink++)
            scene.Lose(3 + (2 * blink) + (blink * 0.012), frames);

        Cleaned result = scene.Clean();

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(), 13, 40);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void An_electrode_pop_is_not_spread_to_other_channels(int channel)
    {
        Scene scene = new Scene(40, Calm).BlinkEvery(4, 3, 39);
        foreach (double at in new[] { 13, 19.1, 25 })
            scene.Change(channel, at, 40, (t, value) => value + (600 * Math.Exp(-t / 0.5)));

        Cleaned result = scene.Clean();

        Assert.InRange(result.MostRemoved(12.5, 14.8), 0, 25);
        Assert.InRange(result.MostRemoved(18.5, 22), 0, 230);
        Assert.InRange(result.GainDb(from: 30), 16, 40);
    }

    [Fact]
    public void A_bad_window_does_not_poison_the_pattern()
    {
        Scene scene = new Scene(24, Calm).BlinkEvery(2, 3, 23).Change(7, 13, 14, (t, value) => value + (900 * Scene.Eyelid(t)));

        Assert.InRange(scene.Clean().MostRemoved(channel: 7, from: 14.5), 0, 20);
    }

    [Fact]
    public void After_the_band_is_moved_the_new_pattern_is_learned()
    {
        double[] moved = [1.2, 0.8, 0.9, -0.2, 0.5, -0.3, 0, 0];
        Scene scene = new Scene(60, Calm).BlinkEvery(2, 3, 24, 250).BlinkEvery(2, 30, 59, 250, moved);
        for (int c = 0; c < 8; c++)
        {
            double jump = 3000 + (700 * c);
            scene.Change(c, 25, 60, (t, value) => value + (jump * (1 + Math.Exp(-t / 6))));
        }

        Cleaned result = scene.Clean();

        Assert.InRange(result.MostRemoved(24.5, 29.5), 0, 400);
        Assert.InRange(result.Share(FrameTraits.Movement, 25, 25.5), 0.9, 1);
        result.AssertFoundJustTheBlinks(from: 31);
        Assert.InRange(result.GainDb(from: 41), 16, 40);
    }

    [Theory]
    [InlineData(24, 1)]
    [InlineData(24, -1)]
    [InlineData(6, 1)]
    [InlineData(2, -1)]
    public void A_railed_channel_is_flagged_left_out_and_taken_back(int gain, int sign)
    {
        var options = new CleanerOptions { Gain = gain };

        Cleaned railed = new Scene(20).BlinkEvery(2, 3, 19).Stick(2, 10, 20, sign * 5e6).Clean(options);
        Cleaned back = new Scene(34).BlinkEvery(2, 3, 33).Stick(2, 10, 20, sign * 5e6).Clean(options);

        Assert.Equal(1 << 2, railed.Cleaner.RailedChannels);
        Assert.Equal(0, railed.MostRemoved(from: 10.5, channel: 2));
        Assert.InRange(railed.GainDb(from: 10, channel: 0), 14, 40);
        Assert.Equal(0, back.Cleaner.RailedChannels | back.Cleaner.FlatChannels);
        Assert.InRange(back.GainDb(from: 22, channel: 2), 7, 40);
    }

    [Theory]
    [InlineData(0, 5e6)]
    [InlineData(1, 120)]
    public void With_one_frontal_electrode_dead_the_other_carries_on(int dead, double stuckAt)
    {
        Cleaned result = new Scene(40, Calm).BlinkEvery(2, 3, 39, 250).Stick(dead, 10, 40, stuckAt).Clean();

        result.AssertFoundJustTheBlinks(from: 14);
        Assert.Equal(0, result.MostRemoved(from: 12, channel: dead));
        Assert.InRange(result.GainDb(from: 14, channel: 1 - dead), 15, 40);
        Assert.InRange(result.GainDb(from: 14, channel: 2), 6, 40);
    }

    [Fact]
    public void Flat_channels_pass_through_and_the_state_says_why()
    {
        Cleaned result = new Scene(10).BlinkEvery(2, 3, 9).Stick(0, 0, 10, 40).Stick(1, 0, 10, -7).Clean();

        Assert.Equal((0.0, LearningState.NoFrontalSignal, 3),
            (result.MostRemoved(), result.Cleaner.State, result.Cleaner.FlatChannels));
    }

    [Fact]
    public void A_duplicated_frontal_channel_passes_through_and_the_state_says_why()
    {
        Scene scene = new Scene(10).BlinkEvery(2, 3, 9, pattern: [1, 1, 0, 0, 0, 0, 0, 0]);
        scene.Truth[1] = scene.Truth[0];

        Cleaned result = scene.Clean();

        Assert.Equal((0.0, LearningState.FrontalDuplicated), (result.MostRemoved(), result.Cleaner.State));
    }

    [Fact]
    public void Lasting_noise_raises_the_threshold_instead_of_being_cleaned_for_good()
    {
        Scene scene = new Scene(90).BlinkEvery(2, 3, 10, 80);
        foreach (int c in new[] { 0, 1 })
            scene.Change(c, 12, 90, (t, value) => value + (60 * Math.Sin(2 * Math.PI * 3 * t)));

        Assert.Equal(0, scene.Clean().Share(FrameTraits.Corrected, from: 12 + 40));
    }

    [Fact]
    public void A_clench_is_flagged_and_no_sample_of_it_is_changed()
    {
        var random = new Random(1);
        var scene = new Scene(30);
        for (int c = 2; c < 6; c++)
            scene.Change(c, 15, 17, (_, value) => value + (150 * (random.NextDouble() - 0.5)));

        Cleaned result = scene.Clean();

        Assert.InRange(result.Share(FrameTraits.Muscle, 15, 17), 0.8, 1);
        Assert.Equal(0, result.Share(FrameTraits.Muscle, to: 14.5) + result.Share(FrameTraits.Muscle, from: 18.5));
        Assert.Equal(0, result.MostRemoved());
    }

    [Fact]
    public void Ordinary_blinking_raises_no_flag()
    {
        Cleaned result = new Scene(90).BlinkEvery(2.3, 3, 89).Clean();

        Assert.Equal(0, result.Share(FrameTraits.Muscle) + result.Share(FrameTraits.Movement));
    }
}
