using Headband.Lab.Mixing;
using Headband.Lab.Network;

namespace Headband.Lab.Tests.Evaluating;

public class NetworkTests
{
    private const int Channels = 2, Length = 67;

    [Fact]
    public void Every_gradient_agrees_with_finite_differences()
    {
        const double Step = 1e-5;
        Random random = new(1);
        EegNet<double> network = new(Channels, Length, classes: 3, random);
        Example[] batch = Noise(3, random, classes: 3);
        foreach (double[] values in network.Weights.Select(weights => weights.Values))
            Made.Sum(values, Draws.WithRms(random.Noise(values.Length), 0.2)).CopyTo(values, 0);
        double Loss() => -network.LogProbabilities(batch, new Random(2)).Zip(batch, (logs, one) => logs[one.Class]).Average();

        Assert.Equal(Loss(), network.Differentiate(batch, new Random(2)));

        foreach (Weights<double> weights in network.Weights)
        {
            for (int i = 0; i < weights.Values.Length; i++)
            {
                double value = weights.Values[i];
                weights.Values[i] = value + Step;
                double above = Loss();
                weights.Values[i] = value - Step;
                double below = Loss();
                weights.Values[i] = value;
                Assert.Equal((above - below) / (2 * Step), weights.Gradient[i], 1e-7);
            }
        }
    }

    [Fact]
    public void It_has_the_parameters_of_table_4_3() => Assert.Equal(
        [100 * 8, 8, 8, 6 * 16, 16, 16, 16 * 16, 16 * 16, 16, 16, 2 * 16 * (291 / 32), 2],
        new EegNet<float>(6, 291, 2, new Random(1)).Weights.Select(weights => weights.Values.Length));

    [Fact]
    public void A_convolution_keeps_its_length_and_its_examples_apart()
    {
        TimeConvolution<double> layer = new(new Shape(1, 1, 3), depth: 1, taps: 4, new Random(1));
        new double[] { 1, 10, 100, 1000 }.CopyTo(layer.Weights.Single().Values, 0);

        // The examples are 1, 2, 3 and 0, 0, 1. As in Keras, an even kernel reaches one further ahead than back.
        Assert.Equal([3210, 1000, 321, 100, 32, 10], layer.Forward(new double[] { 1, 0, 2, 0, 3, 1 }, null).ToArray());
    }

    [Fact]
    public void Training_keeps_the_pass_with_the_least_validation_loss_and_holds_the_max_norms()
    {
        Random random = new(1);
        EegNet<float> network = new(Channels, Length, 2, random);
        Example[] training = Noise(40, random), contrary = Array.ConvertAll(training, one => one with { Class = 1 - one.Class });
        List<double> losses = [];

        Training.Fit(network, training, contrary, 15, random, () => losses.Add(Training.Loss(network, contrary)), default);

        Assert.True(losses[^1] > losses.Min(), "Learning the training set must spoil the contrary one.");
        Assert.Equal(losses.Min(), Training.Loss(network, contrary));
        Weights<float>[] held = [.. network.Weights.Where(weights => double.IsFinite(weights.MaxNorm))];
        Assert.Equal([1, 0.25], held.Select(weights => weights.MaxNorm));
        Assert.All(held[1].Values.Chunk(held[1].Values.Length / 2),
            unit => Assert.InRange(Math.Sqrt(unit.Sum(w => w * w)), 0, 0.2501));
    }

    [Fact]
    public void A_prediction_depends_on_no_other_example_and_changes_nothing()
    {
        Random random = new(1);
        EegNet<float> network = new(Channels, Length, 2, random);
        Example[] batch = Noise(8, random);
        network.Differentiate(batch, random);
        float[][] before = [.. network.State.Select(values => values.ToArray())];

        Made.AssertClose(network.LogProbabilities(batch[..1])[0], network.LogProbabilities(batch)[0], 1e-5);
        Assert.Equal(before, network.State);
    }

    [Fact]
    public void Adam_s_first_step_is_the_learning_rate_against_the_gradient()
    {
        Weights<float> weights = new(1, 2);
        (weights.Gradient[0], weights.Gradient[1]) = (5, -0.1f);

        new Adam([weights]).Step();

        Made.AssertClose([-0.001, 0.001], [.. weights.Values.Select(value => (double)value)], 1e-7);
    }

    private static Example[] Noise(int count, Random random, int classes = 2) => [.. Enumerable.Range(0, count)
        .Select(i => new Example([.. random.Noise(Channels * Length).Select(value => (float)value)], i % classes))];
}
