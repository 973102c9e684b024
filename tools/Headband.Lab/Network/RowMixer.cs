using System.Numerics;

namespace Headband.Lab.Network;

/// <summary>
/// Makes <paramref name="depth"/> weighted sums of the rows of each map, and each sum is a map of one row. Over channels
/// that is a spatial filter, over maps a pointwise convolution, and over rows of one sample a dense layer.
/// </summary>
internal sealed class RowMixer<T>(Shape input, int depth, Weights<T> weights)
    : LinearLayer<T>(input, new Shape(input.Maps * depth, 1, input.Length), weights)
    where T : IFloatingPointIeee754<T>
{
    protected override IEnumerable<Term> Terms()
    {
        int length = In.Length * Batch;
        for (int map = 0; map < Out.Maps; map++)
        {
            for (int row = 0; row < In.Rows; row++)
                yield return new Term((map * In.Rows) + row, ((map / depth * In.Rows) + row) * length, map * length, length);
        }
    }
}
