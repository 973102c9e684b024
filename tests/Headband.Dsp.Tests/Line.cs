namespace Headband.Dsp.Tests;

/// <summary>A delay line that a test feeds with a signal, from frame and channel to a sample, a block at a time.</summary>
internal sealed class Line(Func<int, int, int> code, int gain = 24)
{
    public DelayLine Delay { get; } = new(8, gain, null);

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
                .Select(at => (lost >> (at / 8) & 1) != 0 ? 0 : code((6 * Step) + (at / 8), at % 8));
            Codes.Pack(codes).CopyTo(Delay.Bytes, Offset);
            int railed = Enumerable.Range(0, 6).Aggregate(0, (all, frame) => all | Delay.RailsAt(Delay.OffsetOf(Step, frame)));
            Delay.Exchange(Step, lost, railed, Step - 1, Output);
        }

        return this;
    }
}
