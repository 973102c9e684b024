using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Signals;

/// <summary>
/// Which channels of a recording carry a signal, and where those are stuck: railed, flat, or drawn across a gap.
/// </summary>
internal sealed class WorkingChannels
{
    /// <summary>Gaps come here bridged by straight lines. Even a coarse converter does not follow one for this long.</summary>
    private const double ShortestBridgeSeconds = 0.25;
    private const double StraightMicrovolts = 1e-8;

    /// <summary>A channel that is stuck for more than this share of the time is left out whole.</summary>
    private const double MostStuck = 0.5;

    /// <exception cref="InvalidDataException">No channel works.</exception>
    public WorkingChannels(double[][] eeg, double rate)
    {
        static bool Works(bool[] stuck) => stuck.AsSpan().Count(true) <= MostStuck * stuck.Length;

        // The methods work at any scale, so EEG that is all too small for microvolts may only be in another unit.
        bool[][] stuck = Array.ConvertAll(eeg, x => Interval.Mask([.. Flat(x, rate), .. Straight(x, rate)], x.Length));
        if (!stuck.Any(Works))
            stuck = Array.ConvertAll(eeg, x => Interval.Mask(Straight(x, rate), x.Length));
        Indices = [.. Enumerable.Range(0, eeg.Length).Where(c => Works(stuck[c]))];
        Stuck = Pick(stuck);
        if (Indices.Length == 0)
        {
            throw new InvalidDataException(
                "Every EEG channel is flat or railed for most of the recording. Check the electrodes and record again.");
        }
    }

    /// <summary>Their places among all channels.</summary>
    public int[] Indices { get; }

    /// <summary>For each working channel, the samples that say nothing.</summary>
    public bool[][] Stuck { get; }

    public T[] Pick<T>(IReadOnlyList<T> perChannel) => Array.ConvertAll(Indices, c => perChannel[c]);

    /// <summary>
    /// The working channels, held level where they are stuck and without the jumps, which would ring through any filter.
    /// </summary>
    public double[][] Bridged(double[][] eeg) => [.. Pick(eeg).Zip(Stuck, Bridge)];

    private static IEnumerable<Interval> Flat(double[] x, double rate)
    {
        ContactJudge judge = new(rate, scale: null);
        return Interval.Runs(Array.ConvertAll(x, sample => judge.Next(sample) == Contact.Flat))
            .Select(run => new Interval(run.Start + 1 - judge.WindowSamples, run.End));
    }

    private static IEnumerable<Interval> Straight(double[] x, double rate)
    {
        bool[] straight = new bool[x.Length];
        for (int i = 1; i < x.Length - 1; i++)
            straight[i] = Math.Abs(x[i - 1] - (2 * x[i]) + x[i + 1]) < StraightMicrovolts;
        return Interval.Runs(straight).Where(run => run.Length >= ShortestBridgeSeconds * rate)
            .Select(run => new Interval(run.Start - 1, run.End + 1));
    }

    private static double[] Bridge(double[] x, bool[] stuck)
    {
        double[] y = new double[x.Length];
        double level = x[Array.IndexOf(stuck, false)], shift = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (!stuck[i] && i > 0 && stuck[i - 1])
                shift = level - x[i];
            y[i] = level = stuck[i] ? level : x[i] + shift;
        }

        return y;
    }
}
