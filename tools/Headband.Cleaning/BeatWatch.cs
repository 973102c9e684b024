using Headband.Dsp;

namespace Headband.Cleaning;

/// <summary>
/// Tells whether a deflection is one of a heart's beats, by the signal itself: the cleaner passes over most beats, so those that
/// it takes for blinks come as seldom as blinks do.
/// </summary>
internal sealed class BeatWatch
{
    /// <summary>Means over 40 ms hold no mains to speak of, and a deflection rises within four of them.</summary>
    private const int FramesInMean = CleanerOptions.RateHz / 25;
    private const int RiseMeans = 4;

    /// <summary>
    /// A blink is reported within 0.6 s, and even at 35 a minute a heart beats once in every 1.8 s before that.
    /// </summary>
    private const int BlinkMeans = 15, BeatMeans = 45, Beats = 2;

    private readonly long[] _means = new long[BlinkMeans + (Beats * BeatMeans) + RiseMeans];
    private long _sum;
    private int _frames;

    /// <summary>
    /// Whether the latest deflection had its like before it, at least half as large, as often as a heart beats.
    /// </summary>
    public bool IsBeat => Enumerable.Range(0, Beats)
        .All(beat => 2 * LargestRise(BlinkMeans + (beat * BeatMeans), BeatMeans) >= LargestRise(0, BlinkMeans));

    public void Add(int code)
    {
        _sum += code;
        if (++_frames < FramesInMean)
            return;
        Array.Copy(_means, 0, _means, 1, _means.Length - 1);
        (_means[0], _sum, _frames) = (_sum, 0, 0);
    }

    private long LargestRise(int age, int count) =>
        Enumerable.Range(age, count).Max(m => Math.Abs(_means[m] - _means[m + RiseMeans]));
}
