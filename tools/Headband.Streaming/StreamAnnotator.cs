using Headband.Cleaning;
using Headband.Client;
using Headband.Recordings;

namespace Headband.Streaming;

/// <summary>Says what happened to a stream's samples: bad contact, muscle, movement, blinks, corrections and pauses.</summary>
internal sealed class StreamAnnotator
{
    public const string Muscle = "muscle";
    public const string Movement = "movement";
    public const string CleaningPaused = "cleaning paused";

    // A span that lasts is written in pieces, so that a killed recorder has written all but its end.
    private const int PieceSeconds = 15;

    // Longer than the annotator of changes waits for anything.
    private const int SettlingSeconds = 10;

    private readonly int _rateHz;
    private readonly Action<Annotation> _write;
    private readonly ContactTracker _contact;
    private readonly SpanTracker _flags = new(bridgeFrames: 0, lateFrames: 0);
    private readonly ChangeAnnotator _changes = new(double.PositiveInfinity);
    private readonly Dictionary<string, long> _writtenUpTo = [];
    private long _position;
    private long _positionAtStatus;
    private bool _paused;

    /// <param name="stream">The stream.</param>
    /// <param name="write">Takes each annotation once it is final. It may reach past the last sample.</param>
    public StreamAnnotator(StreamInfo stream, Action<Annotation> write)
    {
        (_rateHz, _write) = (stream.RateHz, write);
        _contact = new ContactTracker(stream);
        _contact.Spans.Ended += Write;
        _flags.Ended += Write;
        _changes.BlinkSettled += blink => write(blink.ToAnnotation());
    }

    /// <inheritdoc cref="ContactTracker.Bad"/>
    public IReadOnlyList<string> BadElectrodes => _contact.Bad;

    public void Add(StreamEvent next)
    {
        _contact.Add(next);
        switch (next)
        {
            case EegBlock block:
                Note(block);
                Advance(block.FirstIndex + block.FrameCount);
                break;
            case Gap gap:
                Advance(gap.FirstIndex + gap.FrameCount);
                break;
            case BlinkDetected blink:
                _changes.AddBlink(new Blink(
                    Seconds(blink.StartIndex), Seconds(blink.PeakIndex), Seconds(blink.EndIndex), blink.AmplitudeMicrovolts));
                break;
            case StatusReported report:
                // A pause began after the last frame that came before the previous report, and ended before this one was made.
                if (_paused || report.Status.CleaningPaused)
                    _flags.Cover(CleaningPaused, _paused ? _position : _positionAtStatus, Math.Max(_position, report.Index));
                (_paused, _positionAtStatus) = (report.Status.CleaningPaused, _position);
                break;
        }
    }

    public void Finish()
    {
        _contact.Spans.Finish();
        _flags.Finish();
        SettleChanges(Seconds(_position) + SettlingSeconds);
    }

    private double Seconds(long frames) => (double)frames / _rateHz;

    private void Note(EegBlock block)
    {
        long end = block.FirstIndex + block.FrameCount;
        if (block.Muscle)
            _flags.Cover(Muscle, block.FirstIndex, end);
        if (block.Movement)
            _flags.Cover(Movement, block.FirstIndex, end);
        if (_paused)
            _flags.Cover(CleaningPaused, block.FirstIndex, end);
        for (int frame = 0; block.Corrected && frame < block.FrameCount; frame++)
        {
            if (Enumerable.Range(0, block.ChannelCount).Any(c => block.Code(frame, c) != block.RawCode(frame, c)))
                _changes.AddChange(block.FirstIndex + frame, _rateHz);
        }
    }

    private void Advance(long position)
    {
        _position = position;
        _flags.Advance(position);
        SettleChanges(Seconds(position));
        foreach (FrameSpan span in _contact.Spans.Open.Concat(_flags.Open))
        {
            if (span.End - Unwritten(span) >= PieceSeconds * _rateHz)
                Write(span);
        }
    }

    private void SettleChanges(double knownSeconds)
    {
        // The blinks among these were written as soon as they had settled.
        List<Annotation> settled = [];
        _changes.Settle(knownSeconds, settled);
        foreach (Annotation correction in settled.Where(note => note.Text == Annotation.Correction))
            _write(correction);
    }

    private long Unwritten(FrameSpan span) => Math.Max(span.First, _writtenUpTo.GetValueOrDefault(span.Text));

    private void Write(FrameSpan span)
    {
        long first = Unwritten(span);
        if (span.End <= first)
            return;
        _writtenUpTo[span.Text] = span.End;
        _write(new Annotation(Seconds(first), Seconds(span.End - first), span.Text));
    }
}
