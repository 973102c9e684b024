using Headband.Lab.Evaluating.Sleep;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;

namespace Headband.Lab.Tests.Evaluating;

public class HmmTests
{
    [Fact]
    public void Likelihood_best_path_and_a_step_agree_with_a_sum_over_all_paths()
    {
        Random random = new(1);
        double[]?[] x = [.. Enumerable.Range(0, 9).Select(t => t == 4 ? null : random.Noise(2))];
        double[] start = [0.3, 0.7];
        Hmm model = new(start, new[,] { { 0.8, 0.2 }, { 0.4, 0.6 } }, [[-1, 0.5], [1, 0]]);
        double Weight(int[] path) => path
            .Select((s, t) => (t == 0 ? start[s] : model.Transition[path[t - 1], s])
                * (x[t] is { } seen ? Math.Exp(-Series.Energy(Series.Minus(seen, model.Means[s])) / 2) : 1))
            .Aggregate((a, b) => a * b);
        int[][] paths = [.. Enumerable.Range(0, 1 << x.Length).Select(bits => x.Select((_, t) => (bits >> t) & 1).ToArray())];
        double Expected(Func<int[], int, double> term) =>
            paths.Sum(path => Weight(path) * path.Select((_, t) => term(path, t)).Sum());

        (Hmm next, double likelihood) = model.Improve(x);

        Assert.Equal(Math.Log(paths.Sum(Weight)), likelihood, 1e-9);
        Assert.Equal(paths.MaxBy(Weight), model.Decode(x));
        Assert.Equal(
            Expected((path, t) => path[t] * (x[t]?[0] ?? 0)) / Expected((path, t) => x[t] is null ? 0 : path[t]),
            next.Means[1][0], 1e-9);
        Assert.Equal(
            Expected((path, t) => t > 0 ? path[t - 1] * (1 - path[t]) : 0) / Expected((path, t) => t > 0 ? path[t - 1] : 0),
            next.Transition[1, 0], 1e-9);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void The_state_with_more_fast_power_is_awake_even_if_it_is_the_commoner(double apart)
    {
        Random random = new(1);
        bool[] awake = [.. Enumerable.Range(0, 200).Select(t => t is < 90 or > 130)];
        BandPowers powers = new("Cz", [0, 3], [.. awake.Select(up => Made.Sum(random.Noise(2), up ? [0, apart] : [apart, 0]))]);

        Staging likeliest = Staging.Of(powers, 1, default).MaxBy(start => start.LogLikelihood)!;

        Assert.Equal(awake, likeliest.Awake);
    }
}
