namespace Headband.Lab.Network;

/// <summary>Fits a network to one set of examples, and keeps the pass that did best on another.</summary>
internal static class Training
{
    private const int BatchSize = 16;

    /// <summary>Leaves the network as it was after the pass with the least validation loss.</summary>
    public static void Fit(
        EegNet<float> network, Example[] training, Example[] validation, int passes, Random random, Action passDone,
        CancellationToken cancellation)
    {
        Adam adam = new(network.Weights);
        Example[] order = [.. training];
        (double Loss, float[][] State) best = (double.PositiveInfinity, []);
        for (int pass = 0; pass < passes; pass++)
        {
            random.Shuffle(order);
            foreach (Example[] batch in order.Chunk(BatchSize))
            {
                cancellation.ThrowIfCancellationRequested();
                network.Differentiate(batch, random);
                adam.Step();
            }

            double loss = Loss(network, validation);
            if (loss < best.Loss)
                best = (loss, [.. network.State.Select(values => values.ToArray())]);
            passDone();
        }

        foreach ((float[] saved, float[] values) in best.State.Zip(network.State))
            saved.CopyTo(values, 0);
    }

    public static double Loss(EegNet<float> network, Example[] examples) =>
        -Answers(network, examples).Zip(examples, (logs, example) => logs[example.Class]).Average();

    public static int[] Predict(EegNet<float> network, Example[] examples) =>
        [.. Answers(network, examples).Select(logs => Array.IndexOf(logs, logs.Max()))];

    private static IEnumerable<double[]> Answers(EegNet<float> network, Example[] examples) =>
        examples.Chunk(BatchSize).SelectMany(batch => network.LogProbabilities(batch));
}
