using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>y = max(x, 0) + exp(min(x, 0)) − 1. The exponential is also the slope.</summary>
internal sealed class Elu<T>(Shape shape) : Layer<T>(shape, shape)
    where T : IFloatingPointIeee754<T>
{
    private T[] _slope = [];

    protected override void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training)
    {
        Span<T> slope = Zeros(ref _slope, x.Length).Span;
        TensorPrimitives.Min(x, T.Zero, slope);
        TensorPrimitives.Exp<T>(slope, slope);
        TensorPrimitives.Max(x, T.Zero, y);
        TensorPrimitives.Add<T>(y, slope, y);
        TensorPrimitives.Subtract(y, T.One, y);
    }

    protected override void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx) =>
        TensorPrimitives.Multiply(dy, _slope.AsSpan(0, dy.Length), dx);
}
