using System.Collections.Concurrent;
using Headband.Protocol;

namespace Headband.Client;

/// <summary>Turns a stream's packets into events, with one count of frames and one timeline across every reconnection.</summary>
internal sealed class StreamDecoder
{
    // A leg's first packets wait for its first anchor, so as to be timed well, but for no more than about half a second.
    private const int MostHeld = 16;

    private readonly Lock _state = new();
    private readonly Queue<(Packet, double)> _held = new();
    private readonly DateTimeOffset _epoch;
    private readonly Timeline _timeline;
    private StreamLeg _leg;
    private long _estimatedUpTo;

    public StreamDecoder(StreamInfo info, StartReply start, double began, DeviceClock clock, DateTimeOffset epoch)
    {
        Info = info;
        _epoch = epoch;
        _timeline = new Timeline(began, 1.0 / info.RateHz);
        _leg = new StreamLeg(start, began, clock, _timeline.Period) { Offset = 0 };
    }

    public StreamInfo Info { get; }

    public ConcurrentQueue<StreamEvent> Events { get; } = new();

    /// <summary>Carries on after a new <c>Start</c>. The gap is sized when the first index needs it.</summary>
    public void Resume(StartReply start, double began, DeviceClock clock)
    {
        lock (_state)
            _leg = new StreamLeg(start, began, clock, _timeline.Period);
    }

    public long IndexAt(DateTimeOffset time)
    {
        lock (_state)
            return Math.Max(0, _timeline.IndexAt((time - _epoch).TotalSeconds));
    }

    public int ToWire(long index)
    {
        lock (_state)
            return _leg.Wrap(index - Offset());
    }

    public void Add(Packet packet, double arrived)
    {
        lock (_state)
        {
            if (packet is StatusPacket status)
                _leg.Note(status, arrived);
            _held.Enqueue((packet, arrived));
            if (!_leg.AwaitsAnchor || _held.Count > MostHeld)
                Release();
        }
    }

    /// <summary>Decodes the packets that were waiting for an anchor, with or without one.</summary>
    public void Release()
    {
        lock (_state)
        {
            while (_held.TryDequeue(out (Packet Packet, double Arrived) next))
            {
                if (Decode(next.Packet, next.Arrived) is { } decoded)
                    Events.Enqueue(decoded);
            }
        }
    }

    private StreamEvent? Decode(Packet packet, double arrived) => packet switch
    {
        SamplesPacket samples => Decode(samples, arrived),
        StatusPacket status => new StatusReported(status)
        {
            Index = _leg.IsAnchor(status) ? FromWire(status.AnchorIndex) : _timeline.NextIndex,
        },
        InterruptedPacket interrupted => Decode(interrupted),
        StoppedPacket stopped => Decode(stopped),
        MarkerPacket marker => new MarkerPlaced(FromWire(marker.Index), marker.Code),
        BlinkPacket blink => new BlinkDetected(
            FromWire(blink.StartIndex),
            FromWire(blink.PeakIndex),
            FromWire(blink.EndIndex),
            blink.AmplitudeCodes * Info.MicrovoltsPerCode),
        ImpedancePacket impedance => new ImpedanceMeasured([.. Enumerable.Range(0, impedance.ChannelCount).Select(impedance.Ohms)
            .Select(ohms => ohms == ImpedancePacket.Open ? double.PositiveInfinity : unchecked((uint)ohms))]),
        _ => null,
    };

    private EegBlock? Decode(SamplesPacket samples, double arrived)
    {
        // A packet of the wrong shape, or one that goes back over frames already given out, has no place in the stream.
        if (samples.ChannelCount != Info.ChannelNames.Count || samples.FrameCount == 0)
            return null;
        long index = FromWire(samples.FirstIndex);
        if (index < _timeline.NextIndex)
            return null;

        _leg.Note(samples, arrived);
        ReportGapUpTo(index);
        (double time, double spacing) = _timeline.Place(index, samples.FrameCount, _leg.TimeOf(index - Offset()), _leg.Period);
        return new EegBlock(samples, Info.MicrovoltsPerCode, index, _epoch.AddSeconds(time), 1 / spacing);
    }

    private ConverterRecovered Decode(InterruptedPacket interrupted)
    {
        _leg.NoteInterruption();
        _estimatedUpTo = FromWire(unchecked(interrupted.FirstIndex + interrupted.FrameCount));
        return new ConverterRecovered(interrupted.Fault);
    }

    private StreamEnded Decode(StoppedPacket stopped)
    {
        ReportGapUpTo(FromWire(stopped.EndIndex));
        return new StreamEnded(
            stopped.Reason, stopped.Fault, unchecked((uint)stopped.LostInCapture), unchecked((uint)stopped.LostOnLink));
    }

    private void ReportGapUpTo(long index)
    {
        long first = _timeline.NextIndex;
        if (index > first)
            Events.Enqueue(new Gap(first, index - first, Estimated: first < _estimatedUpTo && _estimatedUpTo <= index));
    }

    private long FromWire(int wireIndex) => Offset() + _leg.Unwrap(wireIndex);

    // A later leg goes where the earlier one would have been at that moment, and at least a frame on, so that the break shows.
    private long Offset()
    {
        if (_leg.Offset is null)
            _leg.Offset = _estimatedUpTo = Math.Max(_timeline.NextIndex + 1, _timeline.IndexAt(_leg.TimeOf(0)));
        return _leg.Offset.Value;
    }
}
