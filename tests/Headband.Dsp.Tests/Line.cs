namespace Headband.Dsp.Tests;

/// <summary>A delay line that a test feeds with a signal, a block at a time.</summary>
internal sealed class Line
{
    private readonly Func<int, int, int> _code;

    /// <param name="code">From frame and channel to a sample.</param>
    public Line(Func<int, int, int> code)
    {
        _code = code;
        Delay.Reset(8);
    }

    public DelayLine Delay { get; } = new(null);

    /// <summary>The block that ends at the step before the newest.</summary>
    public Block Output { get; } = new();

    public int Step { get; private set; } = -1;

    public int Offset => Delay.OffsetOf(Step, 0);

    /// <summary>Seeded noise over electrode offsets.</summary>
    public static int[][] Noise(int frames, int seed = 7)
    {
        Random random = new(seed);
        int[] offsets = [.. Enumerable.Range(0, 8).Select(_ => random.Next(-3_000_000, 3_000_000))];
        return [.. Enumerable.Range(0, frames)
            .Select(_ => offsets.Select(offset => offset + random.Next(-4000, 4000)).ToArray())];
    }

    public Line Feed(int steps = 1, int lost = 0)
    {
        for (int i = 0; i < steps; i++)
        {
            Step++;
            IEnumerable<int> codes = Enumerable.Range(0, 6 * 8)
                .Select(at => (lost >> (at / 8) & 1) != 0 ? 0 : _code((6 * Step) + (at / 8), at % 8));
            Codes.Pack(codes).CopyTo(Delay.Bytes, Offset);
            Delay.Exchange(Step, lost, Step - 1, Output);
        }

        return this;
    }
}
