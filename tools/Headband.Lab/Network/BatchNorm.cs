using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>
/// y = γ (x − mean) / √(variance + ε) + β for each map. Training uses the batch's moments. Prediction uses their running
/// averages, so one example's answer never depends on the others in its batch.
/// </summary>
internal sealed class BatchNorm<T>(Shape shape) : Layer<T>(shape, shape)
    where T : IFloatingPointIeee754<T>
{
    // Keras's defaults.
    private const int AveragedBatches = 100;
    private static readonly T Epsilon = T.CreateChecked(1e-3);

    private readonly Weights<T> _gamma = new Weights<T>(1, shape.Maps).Filled(T.One), _beta = new(1, shape.Maps);
    private readonly T[] _runningMean = new T[shape.Maps], _runningVariance = new T[shape.Maps];
    private readonly T[] _mean = new T[shape.Maps], _deviation = new T[shape.Maps];
    private int _batches;

    public override IEnumerable<Weights<T>> Weights => [_gamma, _beta];

    public override IEnumerable<T[]> State => [.. base.State, _runningMean, _runningVariance];

    protected override void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training)
    {
        int size = x.Length / In.Maps;
        _batches += training is null ? 0 : 1;
        for (int map = 0; map < In.Maps; map++)
        {
            ReadOnlySpan<T> from = x.Slice(map * size, size);
            Span<T> to = y.Slice(map * size, size);
            _mean[map] = training is null ? _runningMean[map] : TensorPrimitives.Average(from);
            TensorPrimitives.Subtract(from, _mean[map], to);
            T variance = training is null ? _runningVariance[map] : TensorPrimitives.SumOfSquares<T>(to) / T.CreateChecked(size);
            _deviation[map] = T.Sqrt(variance + Epsilon);
            TensorPrimitives.Multiply(to, _gamma.Values[map] / _deviation[map], to);
            TensorPrimitives.Add(to, _beta.Values[map], to);
            if (training is not null)
                Remember(map, variance);
        }
    }

    /// <summary>With z the normalised input, dx = γ (dy − mean(dy) − z mean(z dy)) / deviation.</summary>
    protected override void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx)
    {
        int size = x.Length / In.Maps;
        T count = T.CreateChecked(size);
        for (int map = 0; map < In.Maps; map++)
        {
            ReadOnlySpan<T> from = dy.Slice(map * size, size);
            Span<T> to = dx.Slice(map * size, size);
            T scale = _gamma.Values[map] / _deviation[map];
            TensorPrimitives.Subtract(x.Slice(map * size, size), _mean[map], to);
            _gamma.Gradient[map] = TensorPrimitives.Dot<T>(to, from) / _deviation[map];
            _beta.Gradient[map] = TensorPrimitives.Sum(from);
            TensorPrimitives.MultiplyAdd(to, -_gamma.Gradient[map] / (count * _deviation[map]), from, to);
            TensorPrimitives.Subtract(to, _beta.Gradient[map] / count, to);
            TensorPrimitives.Multiply(to, scale, to);
        }
    }

    /// <summary>The first batches count equally, so that a short training does not predict from a made-up start.</summary>
    private void Remember(int map, T variance)
    {
        T batches = T.CreateChecked(Math.Min(_batches, AveragedBatches));
        _runningMean[map] += (_mean[map] - _runningMean[map]) / batches;
        _runningVariance[map] += (variance - _runningVariance[map]) / batches;
    }
}
