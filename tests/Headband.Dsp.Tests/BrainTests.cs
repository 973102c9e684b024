using Headband.Simulator;

namespace Headband.Dsp.Tests;

/// <summary>What is large on the forehead but is not the eyes must stay, and the blinks among it must still go.</summary>
public class BrainTests
{
    private const double Seconds = 120;

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 8)]
    [InlineData(3, 2)]
    public void With_the_eyes_closed_theta_bursts_are_kept_and_teach_nothing(int seed, int channels)
    {
        WearerOptions wearer = Wearer(seed, channels) with { ThetaMicrovolts = 105 };

        Cleaned result = new Scene(Seconds, wearer).Clean();

        Assert.InRange(Kept(result, new Scene(Seconds, wearer)), 0.97, 1.01);
        Assert.Equal(LearningState.NoBlinkYet, result.Cleaner.State);
    }

    [Theory]
    [InlineData(1, 180)]
    [InlineData(2, -180)]
    public void Among_blinks_theta_bursts_are_kept(int seed, double microvolts)
    {
        Scene scene = new Scene(Seconds, Wearer(seed) with { ThetaMicrovolts = 105 }).BlinkEvery(3.3, 2, Seconds - 1, microvolts);

        Cleaned result = scene.Clean();

        Assert.InRange(Kept(result, scene), 0.85, 1.05);
        Assert.InRange(result.FastGainDb(), 10, 40);
        Assert.InRange(result.Found.Count - scene.Peaks.Count, -3, 3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_slow_waves_of_one_who_has_fallen_asleep_are_kept(int seed)
    {
        const int Asleep = 30;
        Scene awake = new(Asleep, Wearer(seed)), scene = new(Seconds, Wearer(seed) with { SleepWaveMicrovolts = 150 });
        for (int c = 0; c < 8; c++)
            scene.Change(c, 0, Asleep, (t, _) => awake.Truth[c][(int)Math.Round(t * Scene.Rate)]);

        Cleaned result = scene.BlinkEvery(3, 2, Asleep - 1).Clean();

        Assert.InRange(Kept(result, scene, from: Asleep), 0.95, 1.05);
        Assert.InRange(result.Found.Count - scene.Peaks.Count, 0, 4);
    }

    [Theory]
    [InlineData(1, 150)]
    [InlineData(2, -150)]
    public void A_heartbeat_is_no_blink_and_does_not_hide_them(int seed, double microvolts)
    {
        WearerOptions wearer = Wearer(seed) with { HeartMicrovolts = microvolts };
        Scene scene = new Scene(Seconds, wearer).BlinkEvery(3.3, 2, Seconds - 1);

        Cleaned alone = new Scene(Seconds, wearer).Clean(), blinking = scene.Clean();

        Assert.Equal((0, 0), (alone.Found.Count, alone.MostRemoved()));
        Assert.InRange(blinking.Found.Count - scene.Peaks.Count, -4, 0);
        Assert.InRange(blinking.FastGainDb(), 8, 40);
    }

    [Fact]
    public void A_movement_with_the_shape_of_a_blink_is_not_learned()
    {
        Cleaned result = new Scene(5).Blink(3, 300, [1, 1, 0.9, 0.8, -0.8, 0.7, 0.8, 0.8]).Clean();

        Assert.Equal(LearningState.NoBlinkYet, result.Cleaner.State);
    }

    [Fact]
    public void A_pattern_that_is_too_steep_does_not_lock_the_blinks_out()
    {
        double[] steep = [1, 1, 0, 0, 0, 0, 0, 0], broad = [1, 1, 0.6, 0.6, 0.5, 0.5, 0.4, 0.4];

        Cleaned result = new Scene(80).BlinkEvery(2, 3, 20, 250, steep).BlinkEvery(2, 21, 79, 250, broad).Clean();

        result.AssertFoundJustTheBlinks(from: 45);
        Assert.InRange(result.GainDb(from: 50), 15, 40);
    }

    [Theory]
    [InlineData(1.05, 0.1)]
    [InlineData(0.55, 0.6)]
    public void Other_electrodes_may_lie_near_the_eyes(double third, double fourth)
    {
        Cleaned result = new Scene(40, Wearer(1, 4)).BlinkEvery(2, 3, 39, 200, [1, 1, third, fourth]).Clean();

        result.AssertFoundJustTheBlinks(from: 8);
        Assert.InRange(result.GainDb(from: 8), 15, 40);
    }

    private static WearerOptions Wearer(int seed, int channels = 8) =>
        new() { Seed = seed, ChannelNames = [.. new WearerOptions().ChannelNames.Take(channels)] };

    /// <summary>The share of the frontal rhythms' amplitude that is still there on Fp1.</summary>
    private static double Kept(Cleaned result, Scene scene, double from = 0)
    {
        WearerOptions without = scene.Wearer with { ThetaMicrovolts = 0, SleepWaveMicrovolts = 0 };
        double[] rhythm = [.. scene.Truth[0].Zip(new Scene(Seconds, without).Truth[0], (all, rest) => all - rest)];
        int[] frames = [.. Enumerable.Range(0, scene.Frames).Skip((int)(from * Scene.Rate))];
        double removed = frames.Sum(i => (result.Removed[0][i] - scene.Blinks[0][i]) * rhythm[i]);
        return 1 - (removed / frames.Sum(i => rhythm[i] * rhythm[i]));
    }
}
