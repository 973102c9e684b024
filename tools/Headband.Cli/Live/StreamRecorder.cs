using Headband.Client;
using Headband.Recordings;

namespace Headband.Cli;

/// <summary>Writes a stream's samples, gaps, markers and annotations to a recording, up to a given length.</summary>
internal sealed class StreamRecorder
{
    // A marker that was typed just before Ctrl-C can name a frame just past the last.
    private const double MarkerSlackSeconds = 0.1;

    private readonly int _rateHz;
    private readonly RecordingWriter _writer;
    private readonly bool _raw;
    private readonly long _frameLimit;
    private readonly int[] _frame;
    private readonly StreamAnnotator _annotator;

    // Markers wait for their frames, which may never come.
    private readonly PriorityQueue<string, (long Index, long Order)> _markers = new();
    private long _marked;
    private bool _finished;

    public StreamRecorder(StreamInfo stream, RecordingWriter writer, bool raw, long frameLimit = long.MaxValue)
    {
        (_rateHz, _writer, _raw, _frameLimit) = (stream.RateHz, writer, raw, frameLimit);
        _frame = new int[stream.ChannelNames.Count];
        _annotator = new StreamAnnotator(stream, raw, Annotate);
        Tally = new StreamTally(stream);
    }

    public StreamTally Tally { get; }

    public bool IsFull => Room == 0;

    private long Room => _frameLimit - Tally.Frames;

    /// <summary>A recording's header for this stream. Its time axis counts samples at the nominal rate.</summary>
    public static RecordingInfo Describe(StreamInfo stream, DateTimeOffset start) =>
        RecordingInfo.OfEeg(stream.ChannelNames, stream.RateHz, SampleScale.Ads1299(stream.Gain)) with
        {
            Start = start.LocalDateTime,
        };

    public void Add(StreamEvent next)
    {
        // First, so that what is final goes into the record that these frames complete.
        _annotator.Add(next);
        switch (next)
        {
            case EegBlock block:
                Write(block, (int)Math.Min(block.FrameCount, Room));
                break;
            case Gap gap when !IsFull:
                long frames = Math.Min(gap.FrameCount, Room);
                WriteMarkers(Tally.Frames + frames);
                _writer.WriteGap(frames);
                Tally.AddGap(frames);
                break;
            case MarkerPlaced marker:
                Mark(marker.Index, $"marker {marker.Code}");
                break;
            case StatusReported report:
                Tally.Status = report.Status;
                break;
        }
    }

    public void Mark(long index, string text) => _markers.Enqueue(text, (index, _marked++));

    /// <summary>Writes what was waiting for later frames. The writer can then be completed.</summary>
    public void Finish()
    {
        _finished = true;
        _annotator.Finish();
        WriteMarkers(Tally.Frames + (IsFull ? 0 : (long)(MarkerSlackSeconds * _rateHz)), last: Math.Max(0, Tally.Frames - 1));
        Tally.LateMarkers = _markers.Count;
    }

    private void WriteMarkers(long end, long last = long.MaxValue)
    {
        while (_markers.TryPeek(out string? text, out (long Index, long) at) && at.Index < end)
        {
            _markers.Dequeue();
            _writer.Annotate(new Annotation((double)Math.Min(at.Index, last) / _rateHz, 0, text));
            Tally.Markers++;
        }
    }

    private void Annotate(Annotation note)
    {
        double left = ((double)(_finished ? Tally.Frames : _frameLimit) / _rateHz) - note.OnsetSeconds;
        if (left <= 0)
            return;
        note = note with { DurationSeconds = Math.Min(note.DurationSeconds, left) };
        _writer.Annotate(note);
        Tally.AddAnnotation(note);
    }

    private void Write(EegBlock block, int frames)
    {
        WriteMarkers(Tally.Frames + frames);
        for (int frame = 0; frame < frames; frame++)
        {
            for (int channel = 0; channel < _frame.Length; channel++)
                _frame[channel] = _raw ? block.RawCode(frame, channel) : block.Code(frame, channel);
            _writer.WriteCodes(_frame);
        }

        Tally.AddSamples(block, frames);
    }
}
