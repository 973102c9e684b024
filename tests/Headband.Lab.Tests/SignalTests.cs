using Headband.Cleaning;
using Headband.Lab.Methods;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Lab.Signals;

namespace Headband.Lab.Tests;

public class SignalTests
{
    [Theory]
    [InlineData(0.25, 0)]
    [InlineData(1, 0.5)]
    [InlineData(10, 1)]
    [InlineData(40, 0.5)]
    [InlineData(100, 0)]
    public void The_band_filter_has_a_Butterworth_gain_and_no_delay(double hz, double gain)
    {
        double[] sine = Made.Sine(hz, 40);

        Made.AssertClose(Series.Scaled(sine, gain)[2500..7500], new Band(1, 40).Filter(sine, Made.Rate)[2500..7500], 0.005);
    }

    [Theory]
    [InlineData(49.95)]
    [InlineData(60.03)]
    public void Offset_drift_and_strong_mains_leave_little_even_at_the_ends(double mainsHz)
    {
        double[] alpha = Made.Sine(10, 20, 10);
        double[] raw = Made.Sum(alpha, Made.Sine(mainsHz, 20, 300), Made.Wave(alpha.Length, i => 90_000 - (2.0 * i)));

        double[] left = Series.Minus(new ScoringView([raw], Made.Rate).Of([raw])[0], alpha);

        Assert.InRange(Series.Peak(left), 0, 25);
        Assert.InRange(Series.Peak(left.AsSpan(500..^500)), 0, 0.3);
    }

    [Fact]
    public void Noise_is_not_taken_for_mains() => Assert.Empty(Mains.Find([new Random(1).Noise(7500)], Made.Rate));

    [Fact]
    public void A_spectrum_holds_the_variance_and_coherence_is_the_shared_share()
    {
        double[] a = new Random(1).Noise(50_000), b = new Random(2).Noise(50_000);
        Band all = new(1, 120);

        Assert.Equal(50, new Spectrum(Made.Sine(10, 20, 10), Made.Rate).Powers(new Band(8, 13)).Sum(), 0.05);
        Assert.Equal(0.5, new Spectrum(a, Made.Rate).Coherence(new Spectrum(Made.Sum(a, b), Made.Rate), all), 0.02);
    }

    [Theory]
    [InlineData("Akima")]
    [InlineData("Cubic")]
    [InlineData("Hermite")]
    public void Emd_parts_a_fast_tone_from_a_slow_one_and_loses_nothing(string envelope)
    {
        double[] fast = Made.Sine(21, 4), slow = Made.Sine(2, 4, 2), x = Made.Sum(fast, slow);

        double[][] modes = Emd.Decompose(x, Enum.Parse<Envelope>(envelope), 5);

        Assert.InRange(Series.Correlation(modes[0], fast), 0.98, 1);
        Assert.InRange(Series.Correlation(modes[1], slow), 0.95, 1);
        Made.AssertClose(x, Made.Sum(modes), 1e-12);
    }

    [Fact]
    public void A_trend_has_no_modes() => Assert.Single(Emd.Decompose(Made.Wave(100, i => i * i), Envelope.Akima, 5));

    [Fact]
    public void The_algebraic_detector_sees_a_spike_in_proportion_and_is_blind_to_a_ramp()
    {
        double[] spike = Made.Wave(1000, i => Math.Exp(-Math.Pow((i - 500) / 15.0, 2)));
        double[] plain = AlgebraicDetector.Decision(spike, 150);
        double[] onRamp = AlgebraicDetector.Decision(Made.Wave(1000, i => (3 * spike[i]) + i), 150);

        Assert.InRange(Series.Extreme(plain), 470, 530);
        Made.AssertClose(Series.Scaled(plain, 3)[100..900], onRamp[100..900], 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Blink_peaks_are_found_in_either_polarity(int sign)
    {
        int[] peaks = BlinkPeaks.Find(Series.Scaled(Made.Wearer.Signal[0], sign), Made.Rate);

        Made.AssertClose(
            [.. Made.Wearer.Blinks.Select(blink => blink.PeakSeconds)], [.. peaks.Select(peak => peak / 250.0)], 0.04);
        Assert.Empty(BlinkPeaks.Find(Made.Wearer.BlinkFree[0], Made.Rate));
    }

    [Fact]
    public void Resampling_keeps_a_slow_wave_and_stops_one_that_would_fold()
    {
        double[] fast = Made.Sum(Made.Sine(5, 4, rate: 1000), Made.Sine(240, 4, rate: 1000));

        Made.AssertClose(Made.Sine(5, 4)[20..^20], Resampler.Convert(fast, 1000, Made.Rate)[20..^20], 0.01);
    }
}
