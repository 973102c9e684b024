using Headband.Simulator;

namespace Headband.Dsp.Tests;

/// <summary>What real wearers bring that a laboratory does not, on the synthetic wearer.</summary>
public class FieldTests
{
    [Theory]
    [InlineData(50.05)]
    [InlineData(59.95)]
    public void Under_mains_harmonics_blinks_are_removed_as_well_as_without(double hertz)
    {
        WearerOptions quiet = new() { MainsHz = hertz };
        Cleaned Clean(WearerOptions wearer) => new Scene(60, wearer).BlinkEvery(2.3, 3, 59).Clean();

        Cleaned result = Clean(quiet with { SecondHarmonicMicrovolts = 200, ThirdHarmonicMicrovolts = 60 });

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb() - Clean(quiet).GainDb(), -1, 1);
    }

    [Theory]
    [InlineData(1, 170)]
    [InlineData(2, -170)]
    public void Glances_the_other_way_do_not_outvote_blinks(int seed, double blinkMicrovolts)
    {
        Scene scene = new(90, new WearerOptions { Seed = seed }, (wearer, sample) =>
        {
            if (sample % 2000 is 600 or 1100 or 1600)
                wearer.Glance(-blinkMicrovolts, 0.4);
            else if (sample % 2000 == 150 && sample > 2000)
                wearer.Blink(blinkMicrovolts);
        });

        scene.Clean().AssertFoundJustTheBlinks(from: 30);
    }

    [Theory]
    [InlineData(120)]
    [InlineData(-120)]
    public void A_short_glance_is_removed_with_both_of_its_edges(double microvolts)
    {
        Scene scene = new Scene(24, script: (wearer, sample) =>
        {
            if (sample == 20 * Scene.Rate)
                wearer.Glance(microvolts, 0.3);
        }).BlinkEvery(2, 3, 16);

        Cleaned result = scene.Clean();

        Assert.InRange(result.FastGainDb(19.5, 21.5), 10, 40);
        Assert.InRange(result.MostRemoved(from: 20.7), 0, 45);
        Assert.Equal(0, result.Share(FrameTraits.Corrected, from: 21.6));
    }

    [Fact]
    public void Glances_up_and_down_pass_as_slow_ramps()
    {
        Cleaned result = new Scene(120, new WearerOptions { GlancesPerMinute = 15 }).BlinkEvery(4.1, 3, 119).Clean();

        Assert.InRange(result.FastGainDb(), 11, 40);
    }

    [Fact]
    public void Slow_waves_are_given_no_steps_and_the_blinks_on_them_are_removed()
    {
        WearerOptions sweating = new() { SlowWaveMicrovolts = 400 };

        Cleaned alone = new Scene(90, sweating).Clean(), blinking = new Scene(90, sweating).BlinkEvery(3.1, 3, 89).Clean();

        Assert.InRange(alone.MostRemovedFast(), 0, 40);
        Assert.InRange(blinking.FastGainDb(), 11, 40);
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(-400)]
    public void A_step_in_the_first_second_does_not_spoil_the_first_blink(double microvolts)
    {
        Scene scene = new Scene(8).Blink(6, -200);
        for (int c = 0; c < 8; c++)
            scene.Change(c, 0.45, 8, (_, value) => value + microvolts);

        Cleaned result = scene.Clean();

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(channel: 0), 12, 40);
    }

    [Fact]
    public void Small_blinks_are_removed_from_the_start()
    {
        Cleaned result = new Scene(20, new WearerOptions { BackgroundMicrovolts = 6 }).BlinkEvery(2, 3, 19, 85).Clean();

        result.AssertFoundJustTheBlinks();
        Assert.InRange(result.GainDb(to: 8, channel: 0), 9, 40);
    }

    [Fact]
    public void A_loose_frontal_electrode_is_soon_left_out_of_the_estimate()
    {
        Scene scene = new Scene(50).BlinkEvery(2, 3, 49)
            .Change(0, 15, 50, (t, value) =>
                value + (60 * Math.Sin(2 * Math.PI * 2.3 * t)) + (50 * Math.Sin(2 * Math.PI * 5.9 * t)));

        Cleaned result = scene.Clean();

        result.AssertFoundJustTheBlinks(from: 22);
        Assert.InRange(result.GainDb(from: 22, channel: 1), 12, 40);
    }
}
