using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>
/// What one example is between two layers: feature maps, each of some rows in time. A batch is laid out as
/// [map][row][time][example]. With the example innermost, a delay or a sum of rows is one long vector operation.
/// </summary>
internal readonly record struct Shape(int Maps, int Rows, int Length)
{
    public int Size => Maps * Rows * Length;
}

/// <summary>A step of a network. It is generic so that it trains in single precision and is checked in double.</summary>
internal abstract class Layer<T>(Shape input, Shape output)
    where T : IFloatingPointIeee754<T>
{
    private T[] _output = [], _gradient = [];
    private ReadOnlyMemory<T> _input;

    public Shape In => input;

    public Shape Out => output;

    public virtual IEnumerable<Weights<T>> Weights => [];

    /// <summary>All that a checkpoint must hold.</summary>
    public virtual IEnumerable<T[]> State => Weights.Select(weights => weights.Values);

    /// <summary>The examples in the latest batch.</summary>
    protected int Batch => _input.Length / In.Size;

    /// <summary>The result is valid until the next call.</summary>
    /// <param name="x">A batch, which must stay unchanged until <see cref="Backward(ReadOnlyMemory{T})"/>.</param>
    /// <param name="training">The source of dropout while training; null to predict.</param>
    public ReadOnlyMemory<T> Forward(ReadOnlyMemory<T> x, Random? training)
    {
        _input = x;
        Memory<T> y = Zeros(ref _output, Out.Size * Batch);
        Forward(x.Span, y.Span, training);
        return y;
    }

    /// <summary>Takes the loss's gradient by the latest training output, sets the weights', and gives the input's.</summary>
    public ReadOnlyMemory<T> Backward(ReadOnlyMemory<T> dy)
    {
        foreach (Weights<T> weights in Weights)
            Array.Clear(weights.Gradient);
        Memory<T> dx = Zeros(ref _gradient, _input.Length);
        Backward(_input.Span, dy.Span, dx.Span);
        return dx;
    }

    protected static Memory<T> Zeros(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new T[length];
        Array.Clear(buffer, 0, length);
        return buffer.AsMemory(0, length);
    }

    protected static void AddScaled(Span<T> target, T scale, ReadOnlySpan<T> source) =>
        TensorPrimitives.MultiplyAdd(source, scale, target, target);

    /// <summary><paramref name="y"/> starts as zeros.</summary>
    protected abstract void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training);

    /// <summary><paramref name="dx"/> and the weights' gradients start as zeros.</summary>
    protected abstract void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx);
}
