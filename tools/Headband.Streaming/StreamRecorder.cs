using Headband.Client;
using Headband.Recordings;

namespace Headband.Streaming;

/// <summary>
/// Writes a stream's samples, gaps, markers and annotations to recordings, up to a given length. Each gets the cleaned samples if
/// its header says so, and else the measured ones.
/// </summary>
internal sealed class StreamRecorder
{
    // A marker that was typed just before Ctrl-C can name a frame just past the last.
    private const double MarkerSlackSeconds = 0.1;

    // So that a killed recorder leaves a rate too.
    private const int RateEverySeconds = 5;

    private readonly int _rateHz;
    private readonly (RecordingWriter Writer, bool IsCleaned)[] _files;
    private readonly long _frameLimit;
    private readonly int[] _frame;
    private readonly StreamAnnotator _annotator;
    private readonly TriggerEdges _trigger = new();
    private readonly RateMeter _rate = new();

    // Markers wait for their frames, which may never come.
    private readonly PriorityQueue<string, (long Index, long Order)> _markers = new();
    private long _marked;
    private long _rateStoredAt;
    private bool _finished;

    /// <param name="stream">The stream.</param>
    /// <param name="writers">Each frame goes to them in this order, so an earlier one is never the shorter.</param>
    /// <param name="frameLimit">The length.</param>
    public StreamRecorder(StreamInfo stream, IEnumerable<RecordingWriter> writers, long frameLimit = long.MaxValue)
    {
        (_rateHz, _frameLimit) = (stream.RateHz, frameLimit);
        _files = [.. writers.Select(writer => (writer, writer.Info.Provenance.Content == Provenance.Cleaned))];
        _frame = new int[stream.ChannelNames.Count];
        _annotator = new StreamAnnotator(stream, Annotate);
        Tally = new StreamTally(stream);
    }

    public StreamTally Tally { get; }

    /// <summary>When the first frame was at the electrodes, once a block has shown that.</summary>
    public DateTimeOffset? Start { get; private set; }

    public bool IsFull => Room == 0;

    private long Room => _frameLimit - Tally.Frames;

    public void Add(StreamEvent next)
    {
        // First, so that what is final goes into the record that these frames complete.
        _annotator.Add(next);
        switch (next)
        {
            case EegBlock block when !IsFull:
                Time(block);
                Write(block, (int)Math.Min(block.FrameCount, Room));
                Tally.BadElectrodes = _annotator.BadElectrodes;
                break;
            case Gap gap when !IsFull:
                WriteGap(Math.Min(gap.FrameCount, Room));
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

    /// <summary>Writes what was waiting for later frames. The writers can then be completed.</summary>
    public void Finish()
    {
        _finished = true;
        _annotator.Finish();
        WriteMarkers(Tally.Frames + (IsFull ? 0 : (long)(MarkerSlackSeconds * _rateHz)), last: Math.Max(0, Tally.Frames - 1));
        Tally.LateMarkers = _markers.Count;
        StoreRate();
    }

    private void Time(EegBlock block)
    {
        if (Start is null)
        {
            DateTimeOffset start = (Start = block.Timestamp.AddSeconds(-block.FirstIndex / block.RateHz)).Value;
            Describe(info => StreamHeader.StartingAt(info, start));
        }

        _rate.Add(block);
        if (block.FirstIndex - _rateStoredAt >= RateEverySeconds * _rateHz)
            StoreRate();
    }

    private void StoreRate()
    {
        _rateStoredAt = Tally.Frames;
        if (_rate.RateHz is double rateHz)
            Describe(info => info with { Provenance = info.Provenance.WithRate(rateHz) });
    }

    private void Describe(Func<RecordingInfo, RecordingInfo> change)
    {
        foreach ((RecordingWriter writer, _) in _files)
            writer.Describe(change(writer.Info));
    }

    private void WriteMarkers(long end, long last = long.MaxValue)
    {
        while (_markers.TryPeek(out string? text, out (long Index, long) at) && at.Index < end)
        {
            _markers.Dequeue();
            foreach ((RecordingWriter writer, _) in _files)
                writer.Annotate(new Annotation((double)Math.Min(at.Index, last) / _rateHz, 0, text));
            Tally.Markers++;
        }
    }

    private void Annotate(Annotation note)
    {
        double left = ((double)(_finished ? Tally.Frames : _frameLimit) / _rateHz) - note.OnsetSeconds;
        if (left <= 0)
            return;
        note = note with { DurationSeconds = Math.Min(note.DurationSeconds, left) };
        foreach ((RecordingWriter writer, _) in _files.Where(file => file.IsCleaned || note.Text != Annotation.Correction))
            writer.Annotate(note);
        Tally.AddAnnotation(note);
    }

    private void WriteGap(long frames)
    {
        WriteMarkers(Tally.Frames + frames);
        foreach ((RecordingWriter writer, _) in _files)
            writer.WriteGap(frames);
        Tally.AddGap(frames);
    }

    private void Write(EegBlock block, int frames)
    {
        foreach ((long index, string text) in _trigger.In(block).Where(edge => edge.Index < _frameLimit))
            Mark(index, text);
        WriteMarkers(Tally.Frames + frames);
        foreach ((RecordingWriter writer, bool isCleaned) in _files)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                for (int channel = 0; channel < _frame.Length; channel++)
                    _frame[channel] = isCleaned ? block.Code(frame, channel) : block.RawCode(frame, channel);
                writer.WriteCodes(_frame);
            }
        }

        Tally.AddSamples(block, frames);
    }
}
