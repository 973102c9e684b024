using System.Xml.Linq;
using Headband.Client;
using Headband.Protocol;

namespace Headband.Streaming.Lsl;

/// <summary>Turns a headband's stream into the samples of the outlets that <see cref="Describe"/> gives, in that order.</summary>
internal sealed class StreamPublisher(StreamInfo stream, IReadOnlyList<Outlet> outlets, LslClock clock)
{
    private readonly Outlet _eeg = outlets[0];
    private readonly Outlet _markers = outlets[1];
    private readonly Outlet? _raw = outlets.ElementAtOrDefault(2);
    private readonly ContactTracker _contact = new(stream);
    private readonly TriggerEdges _trigger = new();
    private readonly List<(long Index, string Text)> _untimed = [];
    private IReadOnlyList<string> _bad = [];
    private EegBlock? _latest;
    private int _markerInlets;

    /// <summary>The cleaned EEG, the markers, and the raw EEG if it is wanted, with XDF's names for the details.</summary>
    public static IEnumerable<StreamDescription> Describe(
        string name, StreamInfo stream, InfoReply device, bool simulated, bool raw)
    {
        XElement acquisition = new(
            "acquisition",
            new XElement("model", simulated ? "Simulated headband" : "Headband"),
            new XElement("serial_number", device.SerialNumber),
            new XElement("firmware", device.FirmwareVersion),
            new XElement("precision", 24),
            new XElement("gain", stream.Gain));
        XElement channels = new("channels", stream.ChannelNames.Select(label => new XElement(
            "channel",
            new XElement("label", StreamDescription.Legal(label)),
            new XElement("unit", "microvolts"),
            new XElement("type", "EEG"))));

        // Without this, XDF readers smooth the timestamps across a gap, which moves the whole recording against its markers.
        XElement synchronization = new("synchronization", new XElement("can_drop_samples", true));

        // Simulated headbands share one serial number, so the name is part of the identity.
        string Id(string suffix) => $"headband-{device.SerialNumber}-{name}{suffix}";
        StreamDescription Eeg(string suffix, string blinks) => new(
            name + suffix, "EEG", Id(suffix), stream.ChannelNames.Count, stream.RateHz,
            new XElement("desc", channels, acquisition, synchronization, new XElement("blinks", blinks)));

        yield return Eeg("", "removed");
        yield return new(name + "-markers", "Markers", Id("-markers"), Channels: 1, RateHz: 0, new XElement("desc", acquisition));
        if (raw)
            yield return Eeg("-raw", "kept");
    }

    public void Add(StreamEvent next)
    {
        _contact.Add(next);
        switch (next)
        {
            case EegBlock block:
                _latest = block;
                clock.Compare(unheard: outlets.All(outlet => outlet.Inlets == 0));
                Push(_eeg, block, block.Microvolts);
                if (_raw is not null)
                    Push(_raw, block, block.RawMicrovolts);
                MarkContact(block);
                _untimed.AddRange(_trigger.In(block));
                break;
            case Gap gap:
                _untimed.Add((gap.FirstIndex, $"gap {gap.FrameCount}"));
                break;
            case BlinkDetected blink:
                _untimed.Add((blink.StartIndex, "blink"));
                break;
            case MarkerPlaced marker:
                _untimed.Add((marker.Index, $"marker {marker.Code}"));
                break;
        }

        if (_latest is null)
            return;
        foreach ((long index, string text) in _untimed)
            Mark(_latest.Timestamp.AddSeconds((index - _latest.FirstIndex) / _latest.RateHz), text);
        _untimed.Clear();
    }

    public void Mark(DateTimeOffset time, string text) => _markers.Push(Sample.Of(clock.Of(time), text));

    private void Push(Outlet outlet, EegBlock block, IReadOnlyList<IReadOnlyList<double>> microvolts)
    {
        Span<float> values = stackalloc float[block.ChannelCount];
        for (int frame = 0; frame < block.FrameCount; frame++)
        {
            for (int channel = 0; channel < values.Length; channel++)
                values[channel] = (float)microvolts[channel][frame];
            outlet.Push(Sample.Of(clock.Of(block.TimeOf(frame)), values));
        }
    }

    // Bad contact is said again when an inlet joins, since it may have begun before.
    private void MarkContact(EegBlock block)
    {
        int joined = _markers.Joined;
        foreach (string electrode in joined == _markerInlets ? _contact.Bad.Except(_bad) : _contact.Bad)
            Mark(block.Timestamp, $"bad contact {electrode}");
        foreach (string electrode in _bad.Except(_contact.Bad))
            Mark(block.Timestamp, $"good contact {electrode}");
        (_bad, _markerInlets) = (_contact.Bad, joined);
    }
}
