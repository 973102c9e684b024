using System.Numerics;
using System.Numerics.Tensors;

namespace Headband.Lab.Network;

/// <summary>A layer's parameters, one filter after another, with their gradient.</summary>
internal sealed class Weights<T>(int filters, int size)
    where T : IFloatingPointIeee754<T>
{
    public T[] Values { get; } = new T[filters * size];

    public T[] Gradient { get; } = new T[filters * size];

    /// <summary>The length to which each filter is held.</summary>
    public double MaxNorm { get; init; } = double.PositiveInfinity;

    /// <summary>Glorot's uniform start.</summary>
    /// <param name="random">The source.</param>
    /// <param name="fan">The connections into a unit plus those out of one, as Keras counts them.</param>
    public Weights<T> Drawn(Random random, int fan)
    {
        for (int i = 0; i < Values.Length; i++)
            Values[i] = T.CreateChecked(Math.Sqrt(6.0 / fan) * ((2 * random.NextDouble()) - 1));
        return this;
    }

    public Weights<T> Filled(T value)
    {
        Array.Fill(Values, value);
        return this;
    }

    public void Constrain()
    {
        T most = T.CreateChecked(MaxNorm);
        for (int f = 0; f < filters; f++)
        {
            Span<T> filter = Values.AsSpan(f * size, size);
            T norm = TensorPrimitives.Norm<T>(filter);
            if (norm > most)
                TensorPrimitives.Multiply(filter, most / norm, filter);
        }
    }
}
