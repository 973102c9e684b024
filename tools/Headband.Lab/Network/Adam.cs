namespace Headband.Lab.Network;

/// <summary>Kingma and Ba's optimiser with Keras's defaults. The max-norms are applied after each step.</summary>
internal sealed class Adam(IEnumerable<Weights<float>> all)
{
    private const double LearningRate = 1e-3, Beta1 = 0.9, Beta2 = 0.999, Epsilon = 1e-7;

    private readonly (Weights<float> Weights, double[] Mean, double[] Square)[] _moments =
        [.. all.Select(weights => (weights, new double[weights.Values.Length], new double[weights.Values.Length]))];

    private int _steps;

    public void Step()
    {
        _steps++;
        double rate = LearningRate * Math.Sqrt(1 - Math.Pow(Beta2, _steps)) / (1 - Math.Pow(Beta1, _steps));
        foreach ((Weights<float> weights, double[] mean, double[] square) in _moments)
        {
            for (int i = 0; i < mean.Length; i++)
            {
                double gradient = weights.Gradient[i];
                mean[i] += (1 - Beta1) * (gradient - mean[i]);
                square[i] += (1 - Beta2) * ((gradient * gradient) - square[i]);
                weights.Values[i] -= (float)(rate * mean[i] / (Math.Sqrt(square[i]) + Epsilon));
            }

            weights.Constrain();
        }
    }
}
