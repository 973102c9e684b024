using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;

namespace Headband.Streaming;

/// <summary>Counts what went into a recording.</summary>
internal sealed class StreamTally(StreamInfo stream)
{
    private readonly Dictionary<string, double> _annotatedSeconds = [];
    private long _learningPausedFrames;

    public IReadOnlyList<string> ChannelNames => stream.ChannelNames;

    /// <summary>Only firmware 1.0 pauses learning while it cleans.</summary>
    public bool PausedLearningAlone { get; private set; }

    public double LearningPausedSeconds => (double)_learningPausedFrames / stream.RateHz;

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
        PausedLearningAlone |= Status is { LearningPaused: true, CleaningPaused: false };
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

    /// <summary>The time under annotations of this text, in all.</summary>
    public double SecondsOf(string text) => _annotatedSeconds.GetValueOrDefault(text);
}
