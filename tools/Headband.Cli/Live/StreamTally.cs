using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;
using static Headband.Cli.Wording;

namespace Headband.Cli;

/// <summary>Counts what went into a recording, and puts it into words.</summary>
internal sealed class StreamTally(StreamInfo stream)
{
    public const string EarlyCure = "Let the program that sends markers wait until the output file exists.";

    private readonly Dictionary<string, double> _annotatedSeconds = [];
    private long _learningPausedFrames;

    // Only firmware 1.0 does.
    private bool _pausedLearningAlone;

    /// <summary>Lost ones included.</summary>
    public long Frames { get; private set; }

    public long LostFrames { get; private set; }

    public long CorrectedFrames { get; private set; }

    public int Gaps { get; private set; }

    public int Markers { get; set; }

    /// <summary>Of the markers, those from before the first sample.</summary>
    public int EarlyMarkers { get; set; }

    /// <summary>Markers from after the last sample, which are not in the recording.</summary>
    public int LateMarkers { get; set; }

    public int Blinks { get; private set; }

    public StatusPacket? Status { get; set; }

    public IReadOnlyList<string> BadElectrodes { get; set; } = [];

    public double Seconds => (double)Frames / stream.RateHz;

    public void AddSamples(EegBlock block, int frames)
    {
        Frames += frames;
        CorrectedFrames += block.Corrected ? frames : 0;
        _learningPausedFrames += Status is { LearningPaused: true } ? frames : 0;
        _pausedLearningAlone |= Status is { LearningPaused: true, CleaningPaused: false };
    }

    public void AddAnnotation(Annotation note)
    {
        Blinks += note.Text == Annotation.Blink ? 1 : 0;
        _annotatedSeconds[note.Text] = _annotatedSeconds.GetValueOrDefault(note.Text) + note.DurationSeconds;
    }

    public void AddGap(long frames)
    {
        Frames += frames;
        LostFrames += frames;
        Gaps++;
    }

    /// <summary>One line for the progress display.</summary>
    public string Progress()
    {
        string battery = Status is { BatteryPercent: not StatusPacket.UnknownPercent and int percent }
            ? $", battery {percent} %"
            : "";
        string contact = BadElectrodes.Count > 0 ? $", check {string.Join(' ', BadElectrodes)}" : "";
        return $"{Seconds:F0} s, {Count(Blinks, "blink")}, {LostFrames} lost{battery}{contact}";
    }

    public IEnumerable<string> Summary()
    {
        string lost = Gaps == 0 ? "no samples lost" : $"{Count(LostFrames, "sample")} lost in {Count(Gaps, "gap")}";
        yield return $"{Count(Blinks, "blink")}, {Count(Markers, "marker")}, {lost}.";

        if (EarlyMarkers > 0)
            yield return $"{Count(EarlyMarkers, "marker")} came before the first sample and went to 0 s. {EarlyCure}";
        if (LateMarkers > 0)
            yield return $"{Count(LateMarkers, "marker")} came after the last sample and could not be kept.";

        string[] contact =
            [.. PerChannel(ContactTracker.Off, Annotation.Railed), .. Lasted("reference", ContactTracker.Reference)];
        if (contact.Length > 0)
            yield return $"Bad contact: {string.Join(", ", contact)}.";
        if (PerChannel(Annotation.Flat).ToList() is [_, ..] flat)
            yield return $"Flat: {string.Join(", ", flat)}.";
        foreach (string paused in Lasted("cleaning", StreamAnnotator.CleaningPaused))
            yield return $"The headband could not keep up, and paused {paused}. Those samples still hold their blinks.";
        double unlearned = (double)_learningPausedFrames / stream.RateHz;
        if (_pausedLearningAlone)
            yield return $"The headband could not keep up, and paused learning for {unlearned:F1} s.";
        if (Status is { CountInDoubt: true })
            yield return LinkNews.CountInDoubt;
        if (Status?.Learning == Learning.NoFrontalSignal)
            yield return "Both frontal channels were flat or at a rail, so no blink could be removed. Check their electrodes.";
        if (Status?.Learning == Learning.FrontalDuplicated)
            yield return "The frontal channels carried the same signal, so no blink could be removed. Check for a short.";
    }

    private IEnumerable<string> PerChannel(params string[] kinds) =>
        stream.ChannelNames.SelectMany(name => Lasted(name, [.. kinds.Select(kind => Annotation.On(kind, name))]));

    /// <summary>"Fp1 for 2.0 s", by the longest of the annotations; nothing if there were none.</summary>
    private IEnumerable<string> Lasted(string what, params string[] texts) =>
        texts.Max(_annotatedSeconds.GetValueOrDefault) is > 0 and double seconds
            ? [$"{what} for {Math.Max(0.1, seconds):F1} s"]
            : [];
}
