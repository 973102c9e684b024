using System.Numerics;

namespace Headband.Lab.Network;

/// <summary>The mean of each <paramref name="width"/> samples. Those left over at a row's end are dropped.</summary>
internal sealed class AveragePool<T>(Shape input, int width) : Layer<T>(input, input with { Length = input.Length / width })
    where T : IFloatingPointIeee754<T>
{
    private readonly T _share = T.One / T.CreateChecked(width);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> y, Random? training)
    {
        int batch = Batch;
        foreach ((int from, int to) in Pairs())
            AddScaled(y.Slice(to * batch, batch), _share, x.Slice(from * batch, batch));
    }

    protected override void Backward(ReadOnlySpan<T> x, ReadOnlySpan<T> dy, Span<T> dx)
    {
        int batch = Batch;
        foreach ((int from, int to) in Pairs())
            AddScaled(dx.Slice(from * batch, batch), _share, dy.Slice(to * batch, batch));
    }

    private IEnumerable<(int From, int To)> Pairs()
    {
        for (int row = 0; row < In.Maps * In.Rows; row++)
        {
            for (int t = 0; t < Out.Length * width; t++)
                yield return ((row * In.Length) + t, (row * Out.Length) + (t / width));
        }
    }
}
