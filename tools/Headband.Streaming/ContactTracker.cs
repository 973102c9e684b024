using Headband.Client;
using Headband.Recordings;

namespace Headband.Streaming;

/// <summary>
/// Gathers where a stream's electrodes give no EEG: what the headband flags, and what <see cref="ContactJudge"/> finds in the
/// samples, since the headband looks only now and then.
/// </summary>
internal sealed class ContactTracker
{
    public const string Off = "BAD_contact";
    public const string Reference = "BAD_reference";

    // An electrode may have come off at any time since the headband's last look.
    private const double LookSeconds = 0.25;
    private const double LongestStatusSeconds = 1.5;

    private readonly Lane[] _lanes;
    private readonly SampleScale _scale;
    private readonly int _lookFrames;
    private readonly int _statusFrames;

    // The test signal stands still for half a second at a time. It bypasses the cleaner, and so has no delay.
    private readonly bool _isEeg;
    private long _position;
    private (long Position, int FlatChannels) _lastStatus;

    public ContactTracker(StreamInfo stream)
    {
        _lookFrames = (int)Math.Ceiling(LookSeconds * stream.RateHz);
        _statusFrames = (int)(LongestStatusSeconds * stream.RateHz);
        _scale = SampleScale.Ads1299(stream.Gain);
        _isEeg = stream.DelayFrames > 0;
        _lanes = [.. stream.ChannelNames.Select(name => new Lane(name, new ContactJudge(stream.RateHz, _scale)))];
        Spans = new SpanTracker(bridgeFrames: _lookFrames, lateFrames: _statusFrames);
    }

    /// <summary>Where the spans appear, under texts such as <c>BAD_railed@@Fp1</c>. Finish it when the stream is over.</summary>
    public SpanTracker Spans { get; }

    /// <summary>The electrodes that were bad in the latest block, by name; the reference is <c>reference</c>.</summary>
    public IReadOnlyList<string> Bad { get; private set; } = [];

    public void Add(StreamEvent next)
    {
        switch (next)
        {
            case EegBlock block:
                Judge(block);
                _position = block.FirstIndex + block.FrameCount;
                break;
            case Gap gap:
                _position = gap.FirstIndex + gap.FrameCount;
                break;
            case StatusReported report:
                NoteFlat(report.Status.FlatChannels);
                break;
        }

        Spans.Advance(_position);
    }

    private void Judge(EegBlock block)
    {
        long first = block.FirstIndex, end = first + block.FrameCount;
        List<string> bad = [];
        for (int channel = 0; channel < _lanes.Length; channel++)
        {
            if (block.HasBadContact(channel))
                Spans.Cover(_lanes[channel].OffText, first - _lookFrames, end);
            if (JudgeSamples(block, channel) || block.HasBadContact(channel) || (_lastStatus.FlatChannels >> channel & 1) != 0)
                bad.Add(_lanes[channel].Name);
        }

        if (block.ReferenceOff)
        {
            Spans.Cover(Reference, first - _lookFrames, end);
            bad.Add("reference");
        }

        Bad = bad;
    }

    /// <summary>True if any is railed or flat.</summary>
    private bool JudgeSamples(EegBlock block, int channel)
    {
        Lane lane = _lanes[channel];
        bool any = false;
        for (int frame = 0; frame < block.FrameCount; frame++)
        {
            long end = block.FirstIndex + frame + 1;
            Contact contact = lane.Judge.Next(_scale.ToPhysical(block.RawCode(frame, channel)));
            if (contact == Contact.Railed)
                Spans.Cover(lane.RailedText, end - 1, end);
            else if (contact == Contact.Flat && _isEeg)
                Spans.Cover(lane.FlatText, end - lane.Judge.WindowSamples, end);
            else
                continue;
            any = true;
        }

        return any;
    }

    // The headband also knows a dead channel that drifts. Two reports in a row vouch for the time between them.
    private void NoteFlat(int channels)
    {
        for (int channel = 0; channel < _lanes.Length; channel++)
        {
            if (((channels & _lastStatus.FlatChannels) >> channel & 1) != 0 && _position > _lastStatus.Position)
                Spans.Cover(_lanes[channel].FlatText, Math.Max(_lastStatus.Position, _position - _statusFrames), _position);
        }

        _lastStatus = (_position, channels);
    }

    private sealed record Lane(string Name, ContactJudge Judge)
    {
        public string OffText { get; } = Annotation.On(Off, Name);

        public string RailedText { get; } = Annotation.On(Annotation.Railed, Name);

        public string FlatText { get; } = Annotation.On(Annotation.Flat, Name);
    }
}
