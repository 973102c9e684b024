namespace Headband.Simulator.Tests;

/// <summary>The wearer's parts that are off by default: harmonics, glances, slow waves, frontal rhythms and the heart.</summary>
public class WearerTroubleTests
{
    private const int Fp1 = 0, Fp2 = 1, F7 = 2, O1 = 6;

    private static readonly WearerOptions Silent = new()
    {
        BackgroundMicrovolts = 0,
        AlphaMicrovolts = 0,
        BlinksPerMinute = 0,
        OffsetMicrovolts = 0,
        DriftMicrovoltsPerSecond = 0,
        MainsMicrovolts = 0,
    };

    [Fact]
    public void The_default_wearer_is_that_of_version_1()
    {
        WearerRecording wearer = SyntheticWearer.Record(20);
        Assert.Equal(255.80210452818443, wearer.Signal.Sum(Signals.Deviation), 1e-9);
    }

    [Fact]
    public void Each_trouble_adds_to_the_wearer_and_changes_no_other_part()
    {
        static WearerOptions Troubled(WearerOptions options) => options with
        {
            GlancesPerMinute = 20,
            SlowWaveMicrovolts = 200,
            ThetaMicrovolts = 100,
            SleepWaveMicrovolts = 100,
            HeartMicrovolts = 100,
            SecondHarmonicMicrovolts = 30,
            ThirdHarmonicMicrovolts = 20,
        };
        WearerRecording plain = SyntheticWearer.Record(20), all = SyntheticWearer.Record(20, Troubled(new WearerOptions()));
        WearerRecording alone = SyntheticWearer.Record(20, Troubled(Silent));

        Assert.Equal(plain.Blinks, all.Blinks);
        Assert.Equal(alone.Glances, all.Glances);
        for (int i = 0; i < 5000; i++)
        {
            Assert.Equal(plain.Signal[F7][i] + alone.Signal[F7][i], all.Signal[F7][i], 1e-6);
            Assert.Equal(plain.BlinkFree[F7][i] + alone.Signal[F7][i], all.BlinkFree[F7][i], 1e-6);
            Assert.Equal(plain.BlinkFree[F7][i] + alone.EyeFree[F7][i], all.EyeFree[F7][i], 1e-6);
        }
    }

    [Theory]
    [InlineData(50, 40, 0, 100)]
    [InlineData(50, 0, 40, 100)]
    [InlineData(60, 40, 0, 120)]
    [InlineData(60, 0, 40, 70)]
    public void A_harmonic_is_one_tone_where_sampling_puts_it(double mainsHz, double second, double third, double seenHz)
    {
        WearerOptions options =
            Silent with { MainsHz = mainsHz, SecondHarmonicMicrovolts = second, ThirdHarmonicMicrovolts = third };
        Assert.All(SyntheticWearer.Record(2, options).Signal, channel =>
        {
            Assert.InRange(Signals.Tone(channel, seenHz), 24, 56);
            Assert.Equal(Signals.Deviation(channel) * Math.Sqrt(2), Signals.Tone(channel, seenHz), 0.01);
        });
    }

    [Fact]
    public void Glances_are_where_and_as_large_as_the_list_says_and_nowhere_else()
    {
        WearerRecording wearer = SyntheticWearer.Record(300, Silent with { GlancesPerMinute = 20 });

        Assert.InRange(wearer.Glances.Count / 5.0, 18, 22);
        Assert.InRange(wearer.Glances.Average(glance => Math.Sign(glance.Microvolts)), -0.25, 0.25);
        Assert.InRange(wearer.Glances.Average(glance => Math.Abs(glance.Microvolts)), 110, 145);
        Assert.InRange(wearer.Glances.Min(glance => glance.HoldSeconds), 0.3, 0.4);
        Assert.InRange(wearer.Glances.Max(glance => glance.HoldSeconds), 1.9, 2);
        for (int i = 0; i < 75_000; i += 7)
        {
            double now = i / 250.0;
            TrueGlance glance = wearer.Glances.SingleOrDefault(g => g.StartSeconds <= now && now < g.EndSeconds);
            if (glance == default || (glance.StartSeconds + TrueGlance.EdgeSeconds <= now && now <= glance.ReturnSeconds))
                Assert.Equal(glance.Microvolts, (wearer.Signal[Fp1][i] + wearer.Signal[Fp2][i]) / 2, 1e-6);
        }
    }

    [Fact]
    public void Glances_on_demand_have_their_size_and_hold_and_add_up()
    {
        WearerRecording wearer = SyntheticWearer.Record(3, Silent, (person, sample) =>
        {
            if (sample == 100)
                person.Glance(-150, holdSeconds: 2);
            if (sample == 200)
                person.Glance(50, holdSeconds: 0.3);
        });

        Assert.Equal([(2, -150), (0.3, 50)], wearer.Glances.Select(glance => (glance.HoldSeconds, glance.Microvolts)));
        foreach ((int sample, int level) in new[] { (100, 0), (115, -150), (215, -100), (290, -100), (615, -150), (630, 0) })
            Assert.Equal(level, wearer.Signal[Fp1][sample], 1e-6);
        Assert.InRange(wearer.Signal[Fp1][107], -100, -50);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void A_hold_that_is_no_length_of_time_is_refused(double hold) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SyntheticWearer().Glance(100, hold));

    [Fact]
    public void A_glance_has_the_scalp_pattern_of_the_blinks()
    {
        double[][] blinks = SyntheticWearer.Record(60, Silent with { BlinksPerMinute = 60 }).Signal;
        double[][] glances = SyntheticWearer.Record(10, Silent with { GlancesPerMinute = 30 }).Signal;
        static double Share(double[][] signal, int channel) =>
            2 * Signals.Deviation(signal[channel]) / (Signals.Deviation(signal[Fp1]) + Signals.Deviation(signal[Fp2]));

        Assert.All(Enumerable.Range(0, 8), channel => Assert.Equal(1, Share(glances, channel) / Share(blinks, channel), 0.03));
    }

    [Theory]
    [InlineData(100, 0, 4.5, 7)]
    [InlineData(0, 100, 0.6, 2)]
    public void Frontal_rhythms_are_brain_and_have_their_size_their_band_and_a_broad_pattern(
        double theta, double sleep, double lowHz, double highHz)
    {
        WearerRecording wearer =
            SyntheticWearer.Record(120, Silent with { ThetaMicrovolts = theta, SleepWaveMicrovolts = sleep });
        double[] x = wearer.Signal[Fp1];
        double slope = Signals.Deviation([.. x.Zip(x[1..], (a, b) => b - a)]);

        Assert.Equal(x, wearer.Brain[Fp1]);
        Assert.InRange(x.Max() - x.Min(), 110, 134);
        Assert.InRange(slope / Signals.Deviation(x) * 250 / Math.Tau, lowHz, highHz);
        Assert.InRange(Signals.Deviation(wearer.Signal[F7]) / Signals.Deviation(x), 0.6, 0.8);
        Assert.InRange(Signals.Deviation(wearer.Signal[O1]) / Signals.Deviation(x), 0.2, 0.3);
    }

    [Fact]
    public void The_heart_beats_70_times_a_minute_on_every_channel()
    {
        Assert.All(SyntheticWearer.Record(60, Silent with { HeartMicrovolts = -100 }).Signal, x =>
        {
            Assert.InRange(x.Zip(x[1..]).Count(pair => pair is { First: > -50, Second: <= -50 }), 68, 72);
            Assert.InRange(x.Min(), -110, -88);
        });
    }

    [Fact]
    public void Slow_waves_keep_to_their_band_and_the_forehead_mostly_shares_them()
    {
        double[][] waves = SyntheticWearer.Record(300, Silent with { SlowWaveMicrovolts = 300 }).Signal;
        double size = Signals.Deviation(waves[Fp1]);
        int[] crossings = [.. Enumerable.Range(1, 74_999).Where(i => waves[Fp1][i - 1] < 0 && waves[Fp1][i] >= 0)];
        double[] hz = [.. crossings.Zip(crossings.Skip(1), (first, next) => 250.0 / (next - first)).Order()];

        Assert.InRange(size * Math.Sqrt(2), 250, 370);
        Assert.InRange(hz[2], 0.1, 0.17);
        Assert.InRange(hz[^3], 0.28, 0.36);
        Assert.InRange(Signals.Deviation([.. waves[Fp1].Zip(waves[Fp2], (left, right) => left - right)]) / size, 0.15, 0.4);
        Assert.InRange(Signals.Deviation(waves[O1]) / size, 0.1, 0.3);
    }
}
