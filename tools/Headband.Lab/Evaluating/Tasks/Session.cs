using Headband.Cleaning;
using Headband.Lab.Network;
using Headband.Lab.Numerics;
using Headband.Lab.Signals;
using Headband.Recordings;

namespace Headband.Lab.Evaluating.Tasks;

/// <summary>One recording of one person, and its way to epochs: Dokken and Løkken 2023, sections 4.3 and 4.5.3.</summary>
internal sealed class Session
{
    public const int Rate = 200;

    /// <summary>From −0.2 to 1.25 s, both included.</summary>
    public const int Length = BeforeCue + 251;
    private const int BeforeCue = 40;

    private static readonly Band Band = new(0.1, 45);

    private readonly string _path;
    private readonly Plan _plan;

    /// <summary>Reads the file to learn what it holds. It keeps no samples, so a study need not fit in memory.</summary>
    public Session(string path, Plan plan, Log log)
    {
        (_path, _plan, Name) = (path, plan, Path.GetFileName(path));
        using RecordingReader reader = RecordingReader.Open(path, plan.Reading, null, plan.Cancellation);
        MemoryNeed.Require(reader.Info);
        Recording recording = Recording.ReadAll(reader, null, plan.Cancellation);
        RecordedEeg eeg = new(recording);
        WorkingChannels working = new(eeg.Samples, eeg.Rate);
        if (working.Indices.Length < 2)
            throw new InvalidDataException("The common average leaves nothing of a single working channel. Record two or more.");

        bool Whole(Annotation cue)
        {
            (double from, double to) = (Start(cue) * eeg.Rate / Rate, (Start(cue) + Length) * eeg.Rate / Rate);
            return from >= 0 && to <= eeg.Length - 1
                && !eeg.Indices.Any(c => recording.Samples[c].AsSpan((int)from..(int)to).Contains(double.NaN));
        }

        Cues = [.. recording.Annotations.Where(Whole).OrderBy(cue => cue.OnsetSeconds)];
        if (Cues.Length == 0)
            throw new InvalidDataException("It has no annotation with a whole epoch. Annotate each cue with its class.");
        Channels = new EegChannels(recording.Info);
        Frontal = Channels.Frontal(plan.Frontal);
        log.Notes.AddRange(reader.Notes.Concat(eeg.Names.Except(working.Pick(eeg.Names))
            .Select(idle => $"{idle} is flat or railed, and counts as zero.")).Select(note => (Name, note)));
    }

    public string Name { get; }

    public string FilePath => _path;

    /// <summary>The annotations whose epoch lies inside the recording and has no gap.</summary>
    public Annotation[] Cues { get; }

    public EegChannels Channels { get; }

    public FrontalPair Frontal { get; }

    public bool HasFrontal => Math.Min(Frontal.Left, Frontal.Right) >= 0;

    /// <summary>
    /// Every channel filtered, resampled and cleaned: against the file's own reference, and against the common average. Only in
    /// the first does a channel hold nothing of the others.
    /// </summary>
    public (double[][] Own, double[][] Common) Prepare(Cleaner cleaner)
    {
        RecordedEeg eeg = new(Recording.Load(_path, _plan.Reading, _plan.Cancellation));
        WorkingChannels working = new(eeg.Samples, eeg.Rate);
        double[][] filtered = Array.ConvertAll(
            new Eeg(working.Pick(eeg.Names), eeg.Rate, working.Bridged(eeg.Samples), [], Band).Data,
            channel => Resampler.Convert(channel, eeg.Rate, Rate));
        double[][] all = Rows.Zeros(eeg.Names.Length, filtered[0].Length);
        foreach ((int c, double[] channel) in working.Indices.Zip(filtered))
            all[c] = channel;

        OfflineInput input = new(all, eeg.Names, Rate, Frontal, new Dictionary<string, string>());
        all = cleaner.Clean(input, _plan.Cancellation);
        double[] average = new double[all[0].Length];
        foreach (double[] channel in working.Pick(all))
        {
            // A rejected span says nothing, and after the high-pass filter nothing is zero.
            channel.AsSpan().Replace(double.NaN, 0);
            Series.AddScaled(average, 1.0 / filtered.Length, channel);
        }

        double[][] Each(Func<double[], double[]> work) =>
            [.. all.Select((channel, c) => working.Indices.Contains(c) ? work(channel) : new double[average.Length])];
        return (Each(channel => channel), Each(channel => Series.Minus(channel, average)));
    }

    /// <summary>An example for each cue of a class.</summary>
    public IEnumerable<Example> Epochs(double[][] prepared, int[] channels, string[] classes) => Cues
        .Where(cue => classes.Contains(cue.Text))
        .Select(cue => new Example(
            [.. channels.SelectMany(c => prepared[c].Skip((int)Start(cue)).Take(Length)).Select(sample => (float)sample)],
            Array.IndexOf(classes, cue.Text)));

    private static double Start(Annotation cue) => Math.Round(cue.OnsetSeconds * Rate) - BeforeCue;
}
