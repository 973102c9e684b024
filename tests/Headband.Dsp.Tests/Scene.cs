using Headband.Simulator;

namespace Headband.Dsp.Tests;

/// <summary>
/// A resting wearer to whom a test adds blinks, which the cleaner should remove, and trouble, which it should leave.
/// </summary>
internal sealed class Scene
{
    public const int Rate = CleanerOptions.RateHz;

    public static readonly double[] Frontal = [1.04, 0.96, 0.45, 0.4, 0.15, 0.12, 0.05, 0.05];

    /// <summary>The wearer's own glances, and the blinks that the script asks for, are to be removed too.</summary>
    public Scene(double seconds, WearerOptions? wearer = null, Action<SyntheticWearer, int>? script = null)
    {
        Wearer = (wearer ?? new()) with { BlinksPerMinute = 0 };
        WearerRecording recording = SyntheticWearer.Record(seconds, Wearer, script ?? ((_, _) => { }));
        Truth = recording.EyeFree;
        Blinks = [.. recording.Signal.Zip(Truth, (all, truth) => all.Zip(truth, (a, b) => a - b).ToArray())];
        Peaks.AddRange(recording.Blinks.Select(blink => blink.PeakSeconds));
    }

    public WearerOptions Wearer { get; }

    /// <summary>Everything but the eyes, by channel, in microvolts.</summary>
    public double[][] Truth { get; }

    public double[][] Blinks { get; }

    public List<double> Peaks { get; } = [];

    public HashSet<int> Lost { get; } = [];

    public int Frames => Truth[0].Length;

    /// <summary>80 ms of closing, then an opening with a time constant of about 90 ms.</summary>
    public static double Eyelid(double seconds) =>
        seconds <= 0 ? 0 : Math.Pow(seconds / 0.08 * Math.Exp(1 - (seconds / 0.08)), 2);

    public Scene Blink(double start, double microvolts = 180, double[]? pattern = null, Func<double, double>? shape = null)
    {
        for (int i = (int)(start * Rate); i < Math.Min(Frames, (start + 6) * Rate); i++)
        {
            for (int c = 0; c < Blinks.Length; c++)
                Blinks[c][i] += microvolts * (pattern ?? Frontal)[c] * (shape ?? Eyelid)(((double)i / Rate) - start);
        }

        Peaks.Add(start + 0.08);
        return this;
    }

    public Scene BlinkEvery(double interval, double from, double to, double microvolts = 180, double[]? pattern = null)
    {
        for (double start = from; start < to; start += interval)
            Blink(start, microvolts, pattern);
        return this;
    }

    /// <summary>Replaces a stretch of a channel; the function takes the seconds into the stretch and the present value.</summary>
    public Scene Change(int channel, double from, double to, Func<double, double, double> change)
    {
        for (int i = (int)(from * Rate); i < Math.Min(Frames, to * Rate); i++)
            Truth[channel][i] = change(((double)i / Rate) - from, Truth[channel][i]);
        return this;
    }

    /// <summary>From this time on the electrode shows one value, and no blinks.</summary>
    public Scene Stick(int channel, double from, double to, double microvolts)
    {
        int first = (int)(from * Rate);
        Array.Clear(Blinks[channel], first, (int)Math.Min(Frames, to * Rate) - first);
        return Change(channel, from, to, (_, _) => microvolts);
    }

    public Scene Lose(double at, int frames)
    {
        Lost.UnionWith(Enumerable.Range((int)(at * Rate), frames));
        return this;
    }

    public Cleaned Clean(CleanerOptions? options = null)
    {
        options ??= new CleanerOptions();
        options.ChannelCount = Truth.Length;
        return new Cleaned(this, options);
    }
}
