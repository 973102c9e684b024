using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Headband.Dsp.Tests;

/// <summary>Each fixed-point kernel against the same equation in doubles.</summary>
public class KernelTests
{
    private static readonly double[] Taps = [1, 3, 6, 10, 13, 14, 13, 10, 6, 3, 1];

    private readonly Random _random = new(7);
    private readonly int[][] _x = Line.Noise(600);
    private readonly Line _line;

    public KernelTests() => _line = new Line((frame, channel) => _x[frame][channel]);

    [Theory]
    [InlineData(50, 65)]
    [InlineData(60, 65)]
    [InlineData(100, 65)]
    [InlineData(120, 58)]
    [InlineData(150, 65)]
    [InlineData(180, 48)]
    [InlineData(49.7, 55)]
    [InlineData(60.3, 55)]
    public void The_low_pass_rejects_mains_and_its_harmonics(double hertz, double decibels)
    {
        Line line = new((frame, _) => (int)(4e6 * Math.Sin((2 * Math.PI * hertz * frame / 250) + 1)));

        double peak = LowPassed(line, 0).Max(Math.Abs) * Units.CodesPerLevel;

        Assert.InRange(20 * Math.Log10(4e6 / (peak + 1)), decibels, 200);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    public void The_low_pass_is_within_one_rounding_across_the_wrap_of_the_line(int scale)
    {
        IEnumerable<double> expected = Enumerable.Range(1, 60).Select(step => Level(step, 3) * scale);

        Assert.Equal(expected, LowPassed(new Line((frame, c) => _x[frame][c], 24 / scale), 3), (a, b) => Math.Abs(a - b) < scale);
    }

    [Fact]
    public void The_canceller_is_within_35_dB()
    {
        CanonicalFilter weights = new(null) { IsSolved = true, First = 2, Second = 5, FirstWeight = -700, SecondWeight = 300 };
        Canceller canceller = new(_line.Feed(30).Delay, new int[16], weights, null);
        double Reference(int step) => ((-700 * Level(step, 2)) + (300 * Level(step, 5))) / 1024;

        canceller.Begin(10, 14, limit: 10_000);
        List<double> expected = [Reference(14) - Enumerable.Range(10, 5).Average(Reference)];
        for (int step = 15; step < 30; step++)
        {
            canceller.Advance(step);
            expected.Add((expected[^1] * Canceller.LeakQ8 / 256) + Reference(step) - Reference(step - 1));
        }

        Assert.InRange(
            Codes.SnrDb(expected, Enumerable.Range(14, 16).Select(step => (double)canceller.Offsets[step & 15])), 35, 200);
    }

    [Theory]
    [InlineData(17, 5, 1)]
    [InlineData(25, 2, 2)]
    public void The_contrast_is_within_55_dB(int reach, int frames, int spacing)
    {
        Contrast contrast = new(_line.Feed(40).Delay, null);
        int first = (6 * 39) - 40 - ((frames - 1) * spacing / 2);

        Assert.True(contrast.MeasurePeak(39, -40, reach, frames, spacing));

        IEnumerable<double> expected = Enumerable.Range(0, 8).Select(c => Enumerable.Range(0, frames)
            .Select(i => first + (i * spacing)).Average(n => _x[n][c] - ((_x[n - reach][c] + _x[n + reach][c]) / 2.0)) / 2);
        Assert.InRange(Codes.SnrDb(expected, contrast.Values.Select(value => (double)value)), 55, 200);
    }

    [Fact]
    public void The_rise_is_within_55_dB_with_the_drift_taken_off()
    {
        Contrast contrast = new(_line.Feed(40).Delay, null);

        Assert.True(contrast.MeasureRise(39));

        IEnumerable<double> expected = Enumerable.Range(0, 8).Select(c => new[] { (6 * 39) - 1, (6 * 39) + 1 }
            .Average(n => _x[n][c] - _x[n - 25][c] - ((_x[n - 25][c] - _x[n - 150][c]) / 5.0)) / 2);
        Assert.InRange(Codes.SnrDb(expected, contrast.Values.Select(value => (double)value)), 55, 200);
    }

    [Fact]
    public void The_subtraction_follows_its_parabola_and_is_exact_up_to_the_rails()
    {
        int Raw(int frame, int channel) => channel == 4 ? Codes.Bottom + 2000 : _x[frame][channel];
        Line line = new Line(Raw).Feed(3);
        Subtraction subtraction = new(line.Delay, null);
        subtraction.Use([4096, 3900, -1500, 700, 4096, 0, -4096, 8192]);
        subtraction.Pass(2000, -3000);

        subtraction.Apply(line.Output, 20_000, -5000);

        Assert.Equal([8192, 7800, -3000, 1400, 0, 0, -8192, 16_384], line.Output.Pattern);
        for (int frame = 0; frame < 6; frame++)
        {
            double t = (frame + 1) / 6.0;
            int amount = BitConverter.ToInt16(line.Output.Cleaned, (26 * frame) + 24);
            Assert.Equal(2000 + (18_000 * t) - (4000 * t * (t - 1) / 2), amount, 1.0);
            Assert.All(Enumerable.Range(0, 8), c => Assert.Equal(
                Raw(1 + frame, c),
                Codes.Read(line.Output.Cleaned, (26 * frame) + (3 * c)) + (((line.Output.Pattern[c] * amount) + 2048) >> 12)));
        }
    }

    [Fact]
    public void The_canonical_weights_pick_the_references_that_matter_and_are_near_a_direct_solution()
    {
        CanonicalFilter filter = new(null);
        List<double[]> windows = [];
        for (int i = 0; i < 64; i++)
        {
            double[] r = [.. Enumerable.Range(0, 8).Select(_ => ContinuousUniform.Sample(_random, -500, 500))];
            r[6] += 0.5 * r[3];
            r[0] = (0.1 * r[0]) + (0.8 * r[3]) - (0.5 * r[6]);
            windows.Add(r);
            filter.Observe([.. r.Select(value => (int)value)]);
        }

        filter.Solve(0, 0b1111_1100, [4096, 4096, 0, 2048, 0, 0, 1024, 0]);

        Assert.Equal([3, 6], new[] { filter.First, filter.Second }.Order());
        Matrix<double> references =
            Matrix<double>.Build.DenseOfRowArrays(windows.Select(r => new[] { r[filter.First], r[filter.Second] }));
        Matrix<double> covariance = references.TransposeThisAndMultiply(references);
        covariance.SetDiagonal(covariance.Diagonal() * (1 + (CanonicalFilter.PriorObservations / 64.0)));
        Vector<double> direct = -covariance.Solve(
            references.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(windows.Select(r => r[0]))));
        Assert.InRange(Codes.SnrDb(direct, [filter.FirstWeight / 1024.0, filter.SecondWeight / 1024.0]), 35, 200);

        // The eyes pass whole: the weights add up to nothing on the pattern.
        double Eyes(int channel) => channel == 3 ? 0.5 : 0.25;
        Assert.Equal(0,
            filter.FrontalWeight + (filter.FirstWeight * Eyes(filter.First)) + (filter.SecondWeight * Eyes(filter.Second)), 1.0);
    }

    [Fact]
    public void The_pattern_is_within_40_dB_of_the_regression()
    {
        ScalpPattern pattern = new(0, 1, null);
        double[] crossed = new double[8];
        double power = 0;
        for (int blink = 0; blink < 40; blink++)
        {
            double size = 3000 + (2000 * _random.NextDouble());
            int[] z = [.. Scene.Frontal.Select(a => (int)((a * size) + Normal.Sample(_random, 0, 150)))];
            int frontal = (z[0] + z[1]) / 2;
            crossed = [.. crossed.Zip(z, (sum, value) => (sum * 31 / 32) + ((double)value * frontal))];
            power = (power * 31 / 32) + ((double)frontal * frontal);
            pattern.Learn(z, frontal, 0);
        }

        Assert.InRange(
            Codes.SnrDb(crossed.Select(sum => sum / power), pattern.ValuesQ12.Select(value => value / 4096.0)), 40, 200);
    }

    private static double[] LowPassed(Line line, int channel)
    {
        LowPass filter = new(line.Delay);
        filter.Select(channel);
        filter.Next(line.Feed().Offset);
        return [.. Enumerable.Range(0, 60).Select(_ => (double)filter.Next(line.Feed().Offset))];
    }

    private double Level(int step, int channel) => Taps.Select((tap, i) => tap * _x[(6 * step) - 5 + i][channel]).Sum() / 160;
}
