using MathNet.Numerics.Distributions;

namespace Headband.Dsp.Tests;

/// <summary>The stages one at a time, on signals whose right answer is plain.</summary>
public class StageTests
{
    private const int Microvolt = Units.Microvolt;

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(120)]
    public void A_mended_frame_continues_mains_and_drift(double hertz)
    {
        int Code(int frame, int channel) => (int)(2e6 + (500 * frame) + (9000 * Math.Sin(2 * Math.PI * hertz * frame / 250)));
        Line line = new Line(Code).Feed(10).Feed(lost: 1 << 2);

        Assert.Equal(Code(62, 5), Codes.Read(line.Delay.Bytes, line.Delay.OffsetOf(10, 2) + 15), 3.0);
        Assert.Equal(-1, line.Delay.BrokenStep);
        Assert.Equal(1 << 1, line.Feed(2).Output.Lost);
        Assert.Equal(13, line.Feed(lost: Block.AllLost).Delay.BrokenStep);
    }

    [Fact]
    public void The_frontal_signal_leaves_out_a_jump_and_shuns_a_noisy_side()
    {
        Random random = new(1);
        Line line = new((frame, c) => (c * 900_000) + (frame >= 3000 ? 80_000 : 0) + random.Next(c == 0 ? 1000 : 8000));
        FrontalSignal frontal = new(line.Delay, 0, 1, null);
        frontal.Exclude(0, -1);
        List<int> levels = [], jumps = [];

        while (line.Feed().Step < 600)
        {
            frontal.Advance(line.Step, line.Offset, eyesMoving: false);
            levels.Add(frontal.Levels[line.Step & Units.StepMask]);
            if (frontal.Jumped)
                jumps.Add(line.Step);
        }

        Assert.Equal([500, 501], jumps);
        Assert.InRange(levels[510] - levels[490], -20 * Microvolt, 20 * Microvolt);
        Assert.InRange(frontal.LeftShareQ8, 240, 256);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    public void The_noise_is_found_near_the_median_whatever_its_size(int deviationMicrovolts)
    {
        Random random = new(3);
        AdaptiveThreshold threshold = new();

        for (int i = 0; i < 2000; i++)
            threshold.Observe((int)Normal.Sample(random, 0, deviationMicrovolts * Microvolt));

        Assert.InRange((double)threshold.Noise / (deviationMicrovolts * Microvolt), 0.45, 0.75);
    }

    [Fact]
    public void Clear_blinks_lower_the_threshold_until_they_stop_coming()
    {
        AdaptiveThreshold threshold = new();
        int After(double seconds)
        {
            for (int i = 0; i < seconds * Units.StepsPerSecond / AdaptiveThreshold.PeriodSteps; i++)
                threshold.Observe(i % 2 * 2 * Microvolt);
            return threshold.Value;
        }

        int strict = After(10);
        threshold.ObserveBlink(90 * Microvolt);
        threshold.ObserveBlink(90 * Microvolt);

        Assert.InRange(After(1), 0, strict * 2 / 3);
        Assert.Equal(strict, After(300));
    }

    [Fact]
    public void The_drift_tracker_finds_a_slope_to_2_percent_and_a_step_hardly_moves_it()
    {
        DriftTracker drift = new();
        for (int i = 0; i < 400; i++)
            drift.Observe(50 * DriftTracker.PeriodSteps, correcting: false, noise: 100);
        Assert.InRange(drift.SlopeQ8 / 256.0, 49, 51);

        drift.Observe(20_000, correcting: false, noise: 100);
        Assert.InRange(drift.SlopeQ8 / 256.0, 49, 75);
    }

    [Fact]
    public void The_drift_tracker_coasts_under_a_correction_but_cannot_latch()
    {
        DriftTracker drift = new();
        int[] slopes = [.. Enumerable.Range(0, 80).Select(_ =>
        {
            drift.Observe(400 * DriftTracker.PeriodSteps, correcting: true, noise: 100);
            return drift.SlopeQ8 / 256;
        })];

        Assert.All(slopes[..5], slope => Assert.Equal(0, slope));
        Assert.InRange(slopes[^1], 360, 440);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(-1200)]
    public void A_fade_starts_level_only_falls_and_ends(int microvolts)
    {
        Fade fade = new();
        int start = microvolts * Microvolt;

        double[] shares =
            [.. Enumerable.Range(0, 5 * Units.StepsPerSecond).Select(i => (double)fade.Advance(i == 0 ? start : 0) / start)];

        Assert.Equal((1, 0), (shares[0], shares[^1]));
        Assert.All(shares.Zip(shares[1..], (a, b) => a - b), fall => Assert.InRange(fall, 0, 0.07));
    }

    [Theory]
    [InlineData(1, new[] { 0, 60, 150, 200, 150, 60, 0 }, true)]
    [InlineData(-1, new[] { 0, -60, -150, -200, -150, -60, 0 }, true)]
    [InlineData(1, new[] { 0, 60, 150, 200, 190, 200, 190 }, false)]
    public void A_pulse_is_one_only_if_it_comes_down_again(int sign, int[] microvolts, bool comesDown)
    {
        int[] levels = new int[16];
        Pulse pulse = new(sign, levels, new AdaptiveThreshold { Noise = 5 * Microvolt, Faint = 15 * Microvolt });
        bool fell = false;

        for (int step = 20; step < 80 && (step <= 22 || pulse.IsUp); step++)
        {
            levels[step & 15] = microvolts[Math.Min(step - 20, microvolts.Length - 1)] * Microvolt;
            if (step == 22)
                pulse.Rise(step, 0);
            fell = pulse.IsUp && pulse.Follow(step, levels[step & 15] - levels[(step - 4) & 15], fired: false);
        }

        Assert.Equal((comesDown, false, 23, 200 * Microvolt), (fell, pulse.IsUp, pulse.PeakStep, pulse.Height));
    }

    [Fact]
    public void A_rail_of_any_length_is_flagged_on_the_blocks_that_hold_it_and_no_further_than_the_next() =>
        Assert.All(from start in Enumerable.Range(30, 6) from length in new[] { 1, 2, 5, 6, 75 } select (start, length), rail =>
        {
            bool IsRailed(int frame) => frame >= rail.start && frame < rail.start + rail.length;
            Line line = new((frame, channel) => channel == 6 && IsRailed(frame) ? Codes.Bottom : 1000);
            while (line.Feed().Step < 30)
            {
                int first = (6 * (line.Step - 2)) + 1, flagged = line.Output.Railed;
                if (Enumerable.Range(first, 6).Any(IsRailed))
                    Assert.Equal(1 << 6, flagged);
                else if (!Enumerable.Range(first - 1, 12).Any(IsRailed))
                    Assert.Equal(0, flagged);
            }
        });

    [Fact]
    public void Cleaning_that_is_shed_changes_nothing_and_comes_back_without_a_false_blink()
    {
        Scene scene = new Scene(30).BlinkEvery(2, 3, 29);
        Pipeline pipeline = new(new CleanerOptions(), new BlinkEvent());
        Block block = new();
        List<(double Seconds, FrameTraits Traits)> blocks = [];

        for (int first = 0; first < scene.Frames; first += 6)
        {
            pipeline.SetResting(first is > 2800 and < 4500);
            Codes.Pack(from frame in Enumerable.Range(first, 6)
                       from c in Enumerable.Range(0, 8)
                       select Codes.Of(scene.Truth[c][frame] + scene.Blinks[c][frame]))
                           .CopyTo(pipeline.Line.Bytes, pipeline.InputOffset);
            pipeline.Run(0, 0, block);
            blocks.Add((first / 250.0, block.Traits));
        }

        Assert.DoesNotContain(blocks, each => each.Seconds is > 11.8 and < 19 && each.Traits.HasFlag(FrameTraits.Corrected));
        Assert.Equal(5, blocks.Count(each => each.Seconds > 18.9 && each.Traits.HasFlag(FrameTraits.BlinkFound)));
    }
}
