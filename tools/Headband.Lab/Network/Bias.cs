using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>Adds a constant of its own to each value of an example.</summary>
internal sealed class Bias<T>(Shape shape) : Layer<T>(shape, shape)
    where T : IFloatingPointIeee754<T>
{
    private readonly Weights<T> _bias = new(1, shape.Size);

    public override IEnumerable<Weights<T>> Weights => [_bias];

    protected override void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training)
    {
        for (int i = 0; i < In.Size; i++)
            TensorPrimitives.Add(x.Slice(i * Batch, Batch), _bias.Values[i], y.Slice(i * Batch, Batch));
    }

    protected override void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx)
    {
        dy.CopyTo(dx);
        for (int i = 0; i < In.Size; i++)
            _bias.Gradient[i] = TensorPrimitives.Sum(dy.Slice(i * Batch, Batch));
    }
}
