using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>One epoch, a channel after another, with the number of its class.</summary>
internal sealed record Example(float[] Samples, int Class);

/// <summary>EEGNet as in Dokken and Løkken 2023, table 4.3, with its authors' defaults where that is silent.</summary>
internal sealed class EegNet<T>
    where T : IFloatingPointIeee754<T>
{
    private const int F1 = 8, D = 2, F2 = 16;

    /// <summary>Half a second at 200 Hz (section 4.5.2). The table's 64 is for 128 Hz.</summary>
    private const int TemporalTaps = 100;
    private const int SeparableTaps = 16;
    private const double DropoutShare = 0.5, SpatialMaxNorm = 1, DenseMaxNorm = 0.25;

    private readonly List<Layer<T>> _layers = [];
    private T[] _input = [];

    public EegNet(int channels, int length, int classes, Random random)
    {
        _layers.Add(new TimeConvolution<T>(new Shape(1, channels, length), F1, TemporalTaps, random) { IsFirst = true });
        _layers.Add(new BatchNorm<T>(Last));
        Weights<T> spatial = new(F1 * D, channels) { MaxNorm = SpatialMaxNorm };
        _layers.Add(new RowMixer<T>(Last, D, spatial.Drawn(random, channels * (F1 + D))));
        EndBlock(pool: 4);

        _layers.Add(new TimeConvolution<T>(Last, 1, SeparableTaps, random));
        Weights<T> pointwise = new(F2, F1 * D);
        _layers.Add(new RowMixer<T>(new Shape(1, F1 * D, Last.Length), F2, pointwise.Drawn(random, (F1 * D) + F2)));
        EndBlock(pool: 8);

        Weights<T> dense = new(classes, Last.Size) { MaxNorm = DenseMaxNorm };
        _layers.Add(new RowMixer<T>(new Shape(1, Last.Size, 1), classes, dense.Drawn(random, Last.Size + classes)));
        _layers.Add(new Bias<T>(Last));
    }

    public IEnumerable<Weights<T>> Weights => _layers.SelectMany(layer => layer.Weights);

    public IEnumerable<T[]> State => _layers.SelectMany(layer => layer.State);

    private Shape Last => _layers[^1].Out;

    /// <summary>For each example, the logarithm of each class's probability.</summary>
    /// <param name="batch">The examples. Their classes are not read.</param>
    /// <param name="training">The source of dropout while training; null to predict.</param>
    public double[][] LogProbabilities(IReadOnlyList<Example> batch, Random? training = null)
    {
        ReadOnlyMemory<T> scores = _layers.Aggregate(Interleave(batch), (x, layer) => layer.Forward(x, training));
        return [.. batch.Select((_, b) => LogSoftmax(
            [.. Enumerable.Range(0, Last.Size).Select(c => double.CreateChecked(scores.Span[(c * batch.Count) + b]))]))];
    }

    /// <summary>Sets every gradient to that of the batch's mean cross-entropy, and gives that loss.</summary>
    public double Differentiate(IReadOnlyList<Example> batch, Random training)
    {
        double[][] logs = LogProbabilities(batch, training);
        ReadOnlyMemory<T> gradient = Enumerable.Range(0, Last.Size)
            .SelectMany(c => batch.Select((example, b) => (Math.Exp(logs[b][c]) - (example.Class == c ? 1 : 0)) / batch.Count))
            .Select(T.CreateChecked).ToArray();
        foreach (Layer<T> layer in Enumerable.Reverse(_layers))
            gradient = layer.Backward(gradient);
        return -batch.Select((example, b) => logs[b][example.Class]).Average();
    }

    private static double[] LogSoftmax(double[] scores)
    {
        double most = TensorPrimitives.Max<double>(scores), total = most + Math.Log(scores.Sum(score => Math.Exp(score - most)));
        return Array.ConvertAll(scores, score => score - total);
    }

    private void EndBlock(int pool)
    {
        _layers.Add(new BatchNorm<T>(Last));
        _layers.Add(new Elu<T>(Last));
        _layers.Add(new AveragePool<T>(Last, pool));
        _layers.Add(new Dropout<T>(Last, DropoutShare));
    }

    private ReadOnlyMemory<T> Interleave(IReadOnlyList<Example> batch)
    {
        int size = _layers[0].In.Size, count = batch.Count;
        if (_input.Length < size * count)
            _input = new T[size * count];
        for (int b = 0; b < count; b++)
        {
            float[] samples = batch[b].Samples;
            for (int i = 0; i < size; i++)
                _input[(i * count) + b] = T.CreateChecked(samples[i]);
        }

        return _input.AsMemory(0, size * count);
    }
}
