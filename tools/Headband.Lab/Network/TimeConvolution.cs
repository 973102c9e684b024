using System.Numerics;

namespace Headband.Lab.Network;

/// <summary>
/// Filters every row of each map by <paramref name="depth"/> kernels of the map's own: y(t) = Σ w(k) x(t + k − centre),
/// with zeros beyond the ends.
/// </summary>
internal sealed class TimeConvolution<T>(Shape input, int depth, int taps, Random random) : LinearLayer<T>(
    input, input with { Maps = input.Maps * depth },
    new Weights<T>(input.Maps * depth, taps).Drawn(random, taps * (input.Maps + depth)))
    where T : IFloatingPointIeee754<T>
{
    protected override IEnumerable<Term> Terms()
    {
        int batch = Batch, length = In.Length * batch, centre = (taps - 1) / 2;
        for (int row = 0; row < Out.Maps * Out.Rows; row++)
        {
            int map = row / Out.Rows, from = ((map / depth * In.Rows) + (row % Out.Rows)) * length, to = row * length;
            for (int k = 0; k < taps; k++)
            {
                int shift = (k - centre) * batch, count = length - Math.Abs(shift);
                if (count > 0)
                    yield return new Term((map * taps) + k, from + Math.Max(0, shift), to + Math.Max(0, -shift), count);
            }
        }
    }
}
