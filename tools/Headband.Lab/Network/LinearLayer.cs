using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>One weight times a run of the input, added to a run of the output.</summary>
internal readonly record struct Term(int Weight, int From, int To, int Count);

/// <summary>A layer whose output is a sum of terms. Listing them settles both directions.</summary>
internal abstract class LinearLayer<T>(Shape input, Shape output, Weights<T> weights) : Layer<T>(input, output)
    where T : IFloatingPointIeee754<T>
{
    /// <summary>Nothing needs the gradient by the EEG itself, which would be a third of the network's work.</summary>
    public bool IsFirst { get; init; }

    public override IEnumerable<Weights<T>> Weights => [weights];

    protected abstract IEnumerable<Term> Terms();

    protected override void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training)
    {
        foreach ((int weight, int from, int to, int count) in Terms())
            AddScaled(y.Slice(to, count), weights.Values[weight], x.Slice(from, count));
    }

    protected override void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx)
    {
        foreach ((int weight, int from, int to, int count) in Terms())
        {
            weights.Gradient[weight] += TensorPrimitives.Dot(x.Slice(from, count), dy.Slice(to, count));
            if (!IsFirst)
                AddScaled(dx.Slice(from, count), weights.Values[weight], dy.Slice(to, count));
        }
    }
}
