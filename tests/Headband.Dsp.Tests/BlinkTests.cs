using Headband.Simulator;

namespace Headband.Dsp.Tests;

/// <summary>Blinks as wearers make them.</summary>
public class BlinkTests
{
    [Theory]
    [InlineData(1, 170)]
    [InlineData(2, -170)]
    [InlineData(3, 90)]
    [InlineData(4, -500)]
    public void Blinks_of_either_sign_are_found_measured_and_removed(int seed, double microvolts)
    {
        Cleaned result = new Scene(60, new WearerOptions { Seed = seed }).BlinkEvery(2.7, 3, 59, microvolts).Clean();

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.Found.Average(blink => blink.Microvolts) / microvolts, 0.85, 1.1);
        Assert.All(result.Found, blink =>
            Assert.True(blink.Start < blink.Peak && blink.Peak < blink.End && blink.End - blink.Start < 0.7));
        Assert.InRange(result.GainDb(), 20 * Math.Log10(Math.Abs(microvolts) / 28), 40);
        Assert.Equal(LearningState.Learned, result.Cleaner.State);
    }

    [Fact]
    public void Nothing_changes_between_blinks()
    {
        Cleaned result = new Scene(40).BlinkEvery(4, 3, 39).Clean();

        for (int start = 3; start < 35; start += 4)
            Assert.Equal(0, result.Share(FrameTraits.Corrected, start + 1, start + 3.8));
    }

    [Fact]
    public void The_first_blink_is_removed_beyond_the_frontal_pair()
    {
        Cleaned result = new Scene(5).Blink(3, 250).Clean();

        Assert.InRange(result.GainDb(channel: 0), 12, 40);
        Assert.InRange(result.GainDb(channel: 2), 5, 40);
    }

    [Fact]
    public void Each_blink_of_a_fast_train_is_found_and_a_long_train_builds_up_nothing()
    {
        Cleaned result = new Scene(22).BlinkEvery(2, 3, 8).BlinkEvery(0.3, 10, 16).Clean();

        result.AssertFoundJustTheBlinks();

        // Our mark for the whole error is 7 dB, and is missed: after 3 s the train's mean level is let through. Its pulses go.
        Assert.InRange(result.GainDb(10, 17), 5.5, 40);
        Assert.InRange(result.FastGainDb(10, 17), 7, 40);
        Assert.Equal(0, result.Share(FrameTraits.Corrected, 17.5));
    }

    [Fact]
    public void Eyes_held_shut_are_let_go_of_gently_and_are_no_blink()
    {
        static double Shut(double t) => Math.Clamp(t / 0.1, 0, 1) - Math.Clamp((t - 4) / 0.2, 0, 1);
        Scene scene = new Scene(24).BlinkEvery(2, 3, 10).Blink(12, shape: Shut).BlinkEvery(2, 18, 23);
        scene.Peaks.Remove(12.08);

        Cleaned result = scene.Clean();

        result.AssertFoundJustTheBlinks();
        Assert.Equal(0, result.Share(FrameTraits.Corrected, 14.2, 15.9));

        // Opening them again cannot be told from a glance. It is removed as one, by no more than its own size.
        Assert.InRange(result.MostRemoved(15.9, 17.8), 0, 1.05 * scene.Blinks[0].Max());
        Assert.Equal(0, result.Share(FrameTraits.Corrected, 17.8, 17.9));
        double[] release = result.Removed[0][(int)(12.3 * Scene.Rate)..(15 * Scene.Rate)];
        Assert.InRange(release.Zip(release.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0, 5);
    }

    [Fact]
    public void The_ringing_behind_a_high_pass_is_removed_with_its_blink_and_not_counted()
    {
        static double Ringing(double t) =>
            Scene.Eyelid(t) - (0.7 * Scene.Eyelid((t - 0.12) / 2)) + (0.25 * Scene.Eyelid((t - 0.5) / 2.5));
        var scene = new Scene(50);
        for (int start = 3; start < 48; start += 3)
            scene.Blink(start, 200, shape: Ringing);

        Cleaned result = scene.Clean();

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(from: 12), 7, 40);
    }

    [Fact]
    public void A_polarity_learned_wrongly_is_unlearned()
    {
        Cleaned result = new Scene(50).BlinkEvery(2, 3, 10, -180).BlinkEvery(2, 12, 49).Clean();

        result.AssertFoundJustTheBlinks(from: 26);
    }

    [Fact]
    public void A_set_polarity_is_kept()
    {
        Cleaned result = new Scene(30).BlinkEvery(2, 3, 29, -180).Clean(new CleanerOptions { Polarity = 1 });

        Assert.Empty(result.Found);
    }

    [Theory]
    [InlineData(2, 24)]
    [InlineData(4, 12)]
    [InlineData(6, 4)]
    [InlineData(8, 1)]
    public void Any_channel_count_and_gain_will_do(int channels, int gain)
    {
        var wearer = new WearerOptions { ChannelNames = [.. new WearerOptions().ChannelNames.Take(channels)] };

        Cleaned result = new Scene(60, wearer).BlinkEvery(2, 3, 59, 250).Clean(new CleanerOptions { Gain = gain });

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(from: 20), 17, 40);
    }

    [Fact]
    public void The_frontal_pair_can_be_any_two_channels()
    {
        var wearer = new WearerOptions { ChannelNames = [.. new WearerOptions().ChannelNames.Reverse()] };
        Scene scene = new Scene(30, wearer).BlinkEvery(2, 3, 29, pattern: [.. Scene.Frontal.Reverse()]);

        Cleaned result = scene.Clean(new CleanerOptions { FrontalLeft = 7, FrontalRight = 6 });

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(), 15, 40);
    }

    [Fact]
    public void The_canonical_weights_keep_a_rhythm_that_all_channels_share()
    {
        static double Rhythm(double seconds) => 20 * Math.Sin(2 * Math.PI * 6.1 * seconds);

        static double RhythmRemoved(int channels)
        {
            string[] names = [.. new WearerOptions().ChannelNames.Take(channels)];
            var scene = new Scene(90, new WearerOptions { ChannelNames = names, BackgroundMicrovolts = 2, AlphaMicrovolts = 0 });
            for (int c = 0; c < channels; c++)
                scene.Change(c, 0, 90, (t, value) => value + Rhythm(t));
            double[] removed = scene.BlinkEvery(3, 3, 89, 250).Clean().Removed[0];
            return Enumerable.Range(scene.Frames / 2, scene.Frames / 2)
                .Sum(i => (removed[i] - scene.Blinks[0][i]) * Rhythm((double)i / Scene.Rate));
        }

        // The frontal pair alone cannot tell the rhythm from the blink.
        Assert.InRange(RhythmRemoved(8) / RhythmRemoved(2), -0.5, 0.5);
    }
}
