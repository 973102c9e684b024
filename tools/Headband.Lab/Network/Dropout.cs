using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>While training, zeroes a share of the values and scales the rest up to keep the mean.</summary>
internal sealed class Dropout<T>(Shape shape, double share) : Layer<T>(shape, shape)
    where T : IFloatingPointIeee754<T>
{
    private T[] _mask = [];

    protected override void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training)
    {
        if (training is null)
        {
            x.CopyTo(y);
            return;
        }

        Span<T> mask = Zeros(ref _mask, x.Length).Span;
        T kept = T.CreateChecked(1 / (1 - share));
        for (int i = 0; i < mask.Length; i++)
            mask[i] = training.NextDouble() < share ? T.Zero : kept;
        TensorPrimitives.Multiply(x, mask, y);
    }

    protected override void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx) =>
        TensorPrimitives.Multiply(dy, _mask.AsSpan(0, dy.Length), dx);
}
