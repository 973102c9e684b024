namespace Headband.Dsp.Tests;

/// <summary>
/// A scene after the cleaner. Making one also checks, on every frame, that a receiver could restore the input exactly.
/// </summary>
internal sealed class Cleaned
{
    private readonly Scene _scene;

    public Cleaned(Scene scene, CleanerOptions options)
    {
        _scene = scene;
        Cleaner = new BlinkCleaner(options);
        Removed = [.. scene.Truth.Select(channel => new double[channel.Length])];
        Traits = new FrameTraits[scene.Frames];
        int[] sentPattern = [];
        int[] CodesAt(int i) => [.. scene.Truth.Select((channel, c) => Codes.Of(channel[i] + scene.Blinks[c][i], options.Gain))];

        for (int i = 0; i < scene.Frames + options.DelayFrames; i++)
        {
            FrameTraits traits = i >= scene.Frames || scene.Lost.Contains(i)
                ? Cleaner.Skip() : Cleaner.Process(Codes.Pack(CodesAt(i)), 0);
            if (traits.HasFlag(FrameTraits.BlinkFound))
            {
                BlinkEvent blink = Cleaner.Blink;
                Found.Add((Seconds(i - blink.StartAge), Seconds(i - blink.PeakAge), Seconds(i - blink.EndAge),
                    blink.AmplitudeCodes / Codes.PerMicrovolt(options.Gain)));
            }

            int frame = i - options.DelayFrames;
            Assert.Equal(frame < 0 || scene.Lost.Contains(frame), traits.HasFlag(FrameTraits.Empty));
            if (traits.HasFlag(FrameTraits.Empty))
                continue;

            Traits[frame] = traits;
            if (traits.HasFlag(FrameTraits.NewPattern))
                sentPattern = [.. Cleaner.Pattern];
            int[] input = CodesAt(frame);
            for (int c = 0; c < input.Length; c++)
            {
                int removed = traits.HasFlag(FrameTraits.Corrected)
                    ? (((short)sentPattern[c] * (short)Cleaner.Amount) + 2048) >> 12 : 0;
                if (input[c] != Codes.Read(Cleaner.Output, Cleaner.OutputOffset + (3 * c)) + removed)
                    Assert.Fail($"Frame {frame}, channel {c} cannot be restored.");
                Removed[c][frame] = removed / Codes.PerMicrovolt(options.Gain);
            }
        }
    }

    public BlinkCleaner Cleaner { get; }

    /// <summary>What was subtracted, by channel, in microvolts.</summary>
    public double[][] Removed { get; }

    public FrameTraits[] Traits { get; }

    public List<(double Start, double Peak, double End, double Microvolts)> Found { get; } = [];

    /// <summary>How much of the blinks' energy went, on all channels or one. Slow error counts in full here.</summary>
    public double GainDb(double from = 0, double to = double.MaxValue, int? channel = null)
    {
        IEnumerable<double> Span(double[][] x) =>
            x.Where((_, c) => c == (channel ?? c)).SelectMany(values => During(values, from, to));
        return Codes.SnrDb(Span(_scene.Blinks), Span(Removed));
    }

    /// <summary>The same for what changes within a second, on the first channel, so that a slow ramp counts for little.</summary>
    public double FastGainDb(double from = 0, double to = double.MaxValue) =>
        Codes.SnrDb(During(Fast(_scene.Blinks[0]), from, to), During(Fast(Removed[0]), from, to));

    /// <summary>The largest size of that fast part in what was removed.</summary>
    public double MostRemovedFast(double from = 0, double to = double.MaxValue) =>
        During(Fast(Removed[0]), from, to).Max(Math.Abs);

    public double MostRemoved(double from = 0, double to = double.MaxValue, int? channel = null) =>
        Removed.Where((_, c) => c == (channel ?? c)).SelectMany(values => During(values, from, to)).Max(Math.Abs);

    public double Share(FrameTraits trait, double from = 0, double to = double.MaxValue) =>
        During(Traits, from, to).Average(traits => traits.HasFlag(trait) ? 1 : 0);

    public void AssertFoundJustTheBlinks(double from = 0)
    {
        double[] expected = [.. _scene.Peaks.Where(peak => peak > from).Order()];
        double[] found = [.. Found.Select(blink => blink.Peak).Where(peak => peak > from)];
        Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) < 0.05);
    }

    private static double[] Fast(double[] x) =>
        [.. x.Select((value, i) => value - x[Math.Max(0, i - 60)..Math.Min(x.Length, i + 61)].Average())];

    private static double Seconds(int frame) => (double)frame / Scene.Rate;

    private IEnumerable<T> During<T>(T[] values, double from, double to) =>
        values.Where((_, i) => Seconds(i) >= from && Seconds(i) < to && !_scene.Lost.Contains(i));
}
