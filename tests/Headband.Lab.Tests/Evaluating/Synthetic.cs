using Headband.Lab.Mixing;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Lab.Tests.Evaluating;

/// <summary>A made-up night and a made-up study, for the tests and the benchmarks. They say nothing about real people.</summary>
internal static class Synthetic
{
    private const int Rate = SyntheticWearer.RateHz, Epoch = 30;

    private static readonly WearerOptions Still =
        new() { BlinksPerMinute = 0, OffsetMicrovolts = 0, DriftMicrovoltsPerSecond = 0 };

    /// <summary>Alpha and more beta while awake, slow waves while asleep, and blinks and muscle from <c>mix</c>.</summary>
    /// <param name="stages">W or N for each 30 s.</param>
    /// <param name="seed">The sleeper.</param>
    public static Mixture Night(string stages, int seed = 1)
    {
        int seconds = stages.Length * Epoch;
        double[][] eeg = SyntheticWearer.Record(seconds, Still with { Seed = seed, BackgroundMicrovolts = 14 }).Signal;
        double[][] asleep =
            SyntheticWearer.Record(seconds, Still with { Seed = seed, AlphaMicrovolts = 2, SlowWaveMicrovolts = 60 }).Signal;
        foreach (int start in Enumerable.Range(0, stages.Length).Where(e => stages[e] != 'W').Select(e => e * Epoch * Rate))
        {
            for (int c = 0; c < eeg.Length; c++)
                Array.Copy(asleep[c], start, eeg[c], start, Epoch * Rate);
        }

        return Mixer.Mix(
            Recording.OfEeg(Still.ChannelNames, Rate, eeg), new Recipe(ArtifactKind.Veog, ArtifactKind.Emg) { Seed = seed });
    }

    /// <summary>Writes the stages beside a night.</summary>
    public static void Label(string night, IEnumerable<char> stages)
    {
        using FileStream file = File.Create(Companions.LabelsOf(night));
        Lab.Label.Write(file, stages.Select((stage, e) => new Label(e * Epoch, (e + 1) * Epoch, stage == 'W' ? "W" : "N3")));
    }

    /// <summary>
    /// A blinking wearer with a cue every 2 s. Every other cue is a task, and evokes a wave on the last channel.
    /// </summary>
    public static Recording Run(int cues, int seed, params string[] channels)
    {
        const double Apart = 2, PeakMicrovolts = 80;
        WearerOptions wearer = new() { Seed = seed, ChannelNames = channels };
        double[][] eeg = SyntheticWearer.Record((cues + 1) * Apart, wearer).Signal;
        Annotation[] annotations =
            [.. Enumerable.Range(0, cues).Select(i => new Annotation(1 + (Apart * i), 0, i % 2 == 0 ? "rest" : "task"))];
        foreach (Annotation task in annotations.Where(cue => cue.Text == "task"))
        {
            for (int i = 0; i < Rate; i++)
                eeg[^1][(int)(task.OnsetSeconds * Rate) + i] += PeakMicrovolts * Math.Sin(2 * Math.PI * i / Rate);
        }

        return Recording.OfEeg(channels, Rate, eeg) with { Annotations = annotations };
    }
}
