using Headband.Lab.Evaluating;
using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Tests;

/// <summary>The expected values are SciPy's; for three groups, Welch's formula with SciPy's F distribution.</summary>
public class InferenceTests
{
    private static readonly Sample A = new("a", new[] { .71, .64, .80, .69, .75 });
    private static readonly Sample B = new("b", new[] { .66, .65, .71, .60, .72 });
    private static readonly Sample C = new("c", new[] { .50, .58, .47, .61, .52 });

    [Fact]
    public void An_interval_is_Student_s()
    {
        (double low, double high) = Estimate.Of(A.Known).Interval!.Value;

        Made.AssertClose([0.642779, 0.793221], [low, high], 1e-6);
        Assert.Null(Estimate.Of([1]).Interval);
        Assert.Equal((0, 1), (Estimate.Of([0.5, 0.9]) with { Bounds = (0, 1) }).Interval);
    }

    [Fact]
    public void Pairs_that_pass_alone_do_not_pass_Holm_s_correction()
    {
        PairedTest[] tests = PairedTest.Among([C, A, B]);

        Assert.Equal(["ab", "ac", "bc"], tests.Select(test => test.Higher + test.Lower));
        Made.AssertClose([0.057868, 0.022163, 0.043567], [.. tests.Select(test => test.P!.Value)], 1e-6);
        Made.AssertClose([0.087133, 0.066488, 0.087133], [.. tests.Select(test => test.HolmP!.Value)], 1e-6);
        Assert.Contains("no ranking", Assert.Single(Significance.Conclusions(tests)));
        Assert.Equal(["a is above c."], Significance.Conclusions(PairedTest.Among([C, A])));
    }

    [Fact]
    public void A_missing_figure_drops_its_pair_and_a_constant_difference_is_no_test()
    {
        PairedTest test =
            PairedTest.Among([new("x", new double?[] { 1, null, 3 }), new("y", new double?[] { 2, 0, 4 })]).Single();

        Assert.Equal(("y", 2, 1, null, false),
            (test.Higher, test.Difference.Count, test.Difference.Mean, test.P, test.IsSignificant));
    }

    [Fact]
    public void Welch_s_ANOVA_allows_unequal_variances_and_sizes()
    {
        WelchAnova three = WelchAnova.Of([A, B, C])!;

        Made.AssertClose([12.067781, 7.924102, 0.003935], [three.F, three.Within, three.P], 1e-5);
        Assert.Equal(0.006472, WelchAnova.Of([A, new("c", C.Values[..3])])!.P, 1e-6);
    }

    [Fact]
    public void Kappa_is_zero_for_one_answer_however_accurate()
    {
        Confusion lazy = new([[82, 0], [18, 0]]), fair = new([[20, 5], [10, 15]]);

        Made.AssertClose([0.82, 0, 0.7, 0.4], [lazy.Accuracy, lazy.Kappa, fair.Accuracy, fair.Kappa], 1e-12);
        Assert.Equal(0.66, Confusion.Chance([lazy, fair]), 1e-12);
    }
}
