using Headband.Client;

namespace Headband.Cli;

/// <summary>
/// Finds the spans in which a channel holds no EEG. It goes by the samples as well as by the headband's flags, because the
/// headband looks only now and then. A span's text is in MNE's notation: <c>BAD_railed@@Fp1</c>.
/// </summary>
internal sealed class ContactTracker
{
    public const string Contact = "BAD_contact";
    public const string Railed = "BAD_railed";
    public const string Flat = "BAD_flat";
    public const string Reference = "BAD_reference";

    // As in the firmware: the amplifier is no longer linear this close to a rail.
    private const int RailCodes = (1 << 23) - (1 << 16);

    // The converter's own noise stays within this range at every gain, and no scalp does for half a second.
    private const double FlatMicrovolts = 1;
    private const int FlatCodes = 16;
    private const double FlatSeconds = 0.5;

    // An electrode may have come off at any time since the headband's last look.
    private const double LookSeconds = 0.25;
    private const double LongestStatusSeconds = 1.5;

    private readonly Lane[] _lanes;
    private readonly int _lookFrames;
    private readonly int _statusFrames;
    private readonly double _flatRangeCodes;

    // The test signal stands still for half a second at a time. It bypasses the cleaner, and so has no delay.
    private readonly bool _isEeg;
    private long _position;
    private (long Position, int FlatChannels) _lastStatus;

    public ContactTracker(StreamInfo stream)
    {
        _lookFrames = (int)Math.Ceiling(LookSeconds * stream.RateHz);
        _statusFrames = (int)(LongestStatusSeconds * stream.RateHz);
        _flatRangeCodes = FlatCodes + (FlatMicrovolts / stream.MicrovoltsPerCode);
        _isEeg = stream.DelayFrames > 0;
        _lanes = [.. stream.ChannelNames.Select(name => new Lane(name, (int)Math.Ceiling(FlatSeconds * stream.RateHz)))];
        Spans = new SpanTracker(bridgeFrames: _lookFrames, lateFrames: _statusFrames);
    }

    /// <summary>Where the spans appear. Finish it when the stream is over.</summary>
    public SpanTracker Spans { get; }

    public static string On(string kind, string channel) => $"{kind}@@{channel}";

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
        if (block.ReferenceOff)
            Spans.Cover(Reference, first - _lookFrames, end);
        for (int channel = 0; channel < _lanes.Length; channel++)
        {
            Lane lane = _lanes[channel];
            if (block.HasBadContact(channel))
                Spans.Cover(lane.ContactText, first - _lookFrames, end);
            for (long index = first; index < end; index++)
            {
                int code = block.RawCode((int)(index - first), channel);
                if (Math.Abs(code) >= RailCodes)
                    Spans.Cover(lane.RailedText, index, index + 1);
                else if (_isEeg && lane.StillSince(index, code, _flatRangeCodes) is long since)
                    Spans.Cover(lane.FlatText, since, index + 1);
            }
        }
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

    private sealed class Lane(string name, int windowFrames)
    {
        private readonly (long Index, int Code)[] _window = new (long, int)[windowFrames];
        private long _count;

        public string ContactText { get; } = On(Contact, name);

        public string RailedText { get; } = On(Railed, name);

        public string FlatText { get; } = On(Flat, name);

        /// <summary>Takes a sample. If the window that it ends stays within the range, gives that window's first index.</summary>
        public long? StillSince(long index, int code, double rangeCodes)
        {
            _window[_count++ % windowFrames] = (index, code);
            if (_count < windowFrames)
                return null;

            // Newest first, so that a live channel is known after a sample or two.
            (int low, int high) = (code, code);
            for (long at = _count - 1; at >= _count - windowFrames; at--)
            {
                (index, code) = _window[at % windowFrames];
                (low, high) = (Math.Min(low, code), Math.Max(high, code));
                if (high - low > rangeCodes)
                    return null;
            }

            return index;
        }
    }
}
