namespace Headband.Simulator.Tests;

public class WearerTests
{
    private const int Fp1 = 0, Fp2 = 1, T7 = 4, O1 = 6;

    private static readonly WearerRecording FiveMinutes = SyntheticWearer.Record(300);

    [Fact]
    public void The_seed_decides_everything()
    {
        Assert.Equal(FiveMinutes.Signal[O1][..2500], SyntheticWearer.Record(10).Signal[O1]);
        Assert.NotEqual(FiveMinutes.Signal[O1][..2500], SyntheticWearer.Record(10, new WearerOptions { Seed = 2 }).Signal[O1]);
    }

    [Fact]
    public void The_truth_is_the_same_wearer_without_blinks()
    {
        WearerRecording still = SyntheticWearer.Record(30, new WearerOptions { BlinksPerMinute = 0 });
        Assert.Empty(still.Blinks);
        Assert.Equal(FiveMinutes.BlinkFree[Fp1][..7500], still.Signal[Fp1]);
    }

    [Fact]
    public void Blinks_are_where_and_as_large_as_the_list_says_and_nowhere_else()
    {
        double Blink(int channel, int i) => FiveMinutes.Signal[channel][i] - FiveMinutes.BlinkFree[channel][i];
        TrueBlink[] blinks = [.. FiveMinutes.Blinks.Where(blink => blink.EndSeconds < 300)];
        Assert.InRange(blinks.Length / 5.0, 13, 19);
        Assert.InRange(blinks.Max(blink => blink.Microvolts) / blinks.Min(blink => blink.Microvolts), 2, 6);
        Assert.All(blinks, blink =>
        {
            int peak = (int)Math.Round(blink.PeakSeconds * 250);
            Assert.Equal(1, (Blink(Fp1, peak) + Blink(Fp2, peak)) / 2 / blink.Microvolts, 0.02);
            Assert.InRange(Blink(O1, peak) / blink.Microvolts, 0.01, 0.1);
        });
        Assert.All(
            Enumerable.Range(0, 75_000).Where(i => Blink(Fp1, i) != 0),
            i => Assert.Contains(
                FiveMinutes.Blinks, blink => blink.StartSeconds < i / 250.0 + 1e-6 && i / 250.0 < blink.EndSeconds));
    }

    [Fact]
    public void The_background_has_its_size_and_falls_as_one_over_f()
    {
        double[] background = SyntheticWearer.Record(300, new WearerOptions { AlphaMicrovolts = 0 }).Brain[T7];
        Assert.InRange(Signals.Deviation(background), 9, 11);
        Assert.InRange(Math.Log10(Signals.Power(background, 3) / Signals.Power(background, 30)), 0.8, 1.25);
    }

    [Fact]
    public void Alpha_waxes_and_wanes_at_the_back_of_the_head()
    {
        double[] sorted = [.. FiveMinutes.AlphaEnvelope.Order()];
        Assert.InRange(sorted[^7500] / sorted[7500], 3, 20);
        Assert.InRange(Signals.Power(FiveMinutes.Brain[O1], 10) / Signals.Power(FiveMinutes.Brain[Fp1], 10), 8, 60);
    }

    [Fact]
    public void Alpha_follows_a_given_envelope()
    {
        WearerOptions options = new() { BackgroundMicrovolts = 0, AlphaEnvelope = seconds => seconds < 2 ? 5 : 30 };
        double[] alpha = SyntheticWearer.Record(4, options).Brain[O1];
        Assert.Equal(5, alpha[..490].Max(), 0.1);
        Assert.Equal(30, alpha[510..].Max(), 0.1);
    }

    [Fact]
    public void A_fast_converter_sees_mains_at_a_lower_frequency()
    {
        SyntheticWearer wearer = new(new WearerOptions { MainsHz = 60, MainsMicrovolts = 100 });
        Bench bench = new Bench(new ChipOptions { ClockError = 0.025 }, wearer).Start();
        double[] signal = bench.Collect(2000);
        Assert.True(Signals.Tone(signal, 60 / 1.025) > 20 * Signals.Tone(signal, 60));
    }

    [Fact]
    public void An_unknown_site_is_named_with_the_choices() => Assert.Contains(
        "Choose from Fp1",
        Assert.Throws<ArgumentException>(() => new SyntheticWearer(new WearerOptions { ChannelNames = ["Nose"] })).Message,
        StringComparison.Ordinal);
}
