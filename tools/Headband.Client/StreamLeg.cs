using Headband.Protocol;

namespace Headband.Client;

/// <summary>
/// The part of a stream that one <c>Start</c> brings. A reconnection begins another, with its own count and clocks.
/// </summary>
internal sealed class StreamLeg(StartReply start, double began, DeviceClock deviceClock, double expectedPeriod)
{
    private const int MostArrivals = 256;

    // Whatever the device's clock says, a frame was measured within this of the leg's span so far.
    private const double PlausibleSeconds = 1;

    private readonly ConverterClock _converter = new(1.0 / start.RateHz, expectedPeriod);
    private readonly double _began = began;
    private readonly int _delayFrames = start.DelayFrames;

    // Injected frames follow no clock, and are timed at the nominal rate.
    private readonly bool _live = start.Mode != StreamMode.Injected;

    // The packets since the last anchor. They are judged at the next, which vouches that the converter ran meanwhile.
    private readonly List<(long Newest, double Arrived)> _arrivals = [];

    // The wire's 32-bit indices wrap, so each is read as a distance from a recent one.
    private int _recentWireIndex = start.FirstIndex;
    private long _recentIndex;

    // When frame 0 was measured, as far as one can tell without an anchor.
    private double _roughStart = began;
    private double _heardAt = began;

    public double Period => _converter.Period;

    public bool AwaitsAnchor => _live && !_converter.IsKnown;

    /// <summary>Where this leg's frame 0 lies in the stream, once that has been settled.</summary>
    public long? Offset { get; set; }

    public bool IsAnchor(StatusPacket status) => _live && status.HasAnchor && status.State == DeviceState.Streaming;

    public long Unwrap(int wireIndex) => _recentIndex + unchecked(wireIndex - _recentWireIndex);

    public int Wrap(long index) => unchecked(_recentWireIndex + (int)(index - _recentIndex));

    /// <summary>When a frame was at the electrodes, on our clock.</summary>
    public double TimeOf(long index) => _converter.IsKnown && deviceClock.IsKnown
        ? Math.Clamp(deviceClock.ToOurs(_converter.TimeOf(index)), _began - PlausibleSeconds, _heardAt + PlausibleSeconds)
        : _roughStart + (index * Period);

    public void Note(SamplesPacket samples, double arrived)
    {
        _recentIndex = Unwrap(samples.FirstIndex);
        _recentWireIndex = samples.FirstIndex;
        _heardAt = Math.Max(_heardAt, arrived);
        if (!_live)
            return;

        // The packet could not leave before this frame had gone into the cleaner.
        long newest = _recentIndex + samples.FrameCount - 1 + _delayFrames;
        _roughStart = Math.Min(_roughStart, arrived - (newest * Period));
        if (_arrivals.Count < MostArrivals)
            _arrivals.Add((newest, arrived));
    }

    public void Note(StatusPacket status, double arrived)
    {
        if (!IsAnchor(status))
            return;
        _heardAt = Math.Max(_heardAt, arrived);
        _converter.AddAnchor(Unwrap(status.AnchorIndex), status.AnchorMicroseconds * DeviceClock.SecondsPerMicrosecond);
        if (_arrivals.Count > 0)
            deviceClock.AddStream(_arrivals.Min(packet => packet.Arrived - _converter.ConvertedAt(packet.Newest)), arrived);
        _arrivals.Clear();
    }

    /// <summary>The converter was down: its count has slipped, and the frames before the break were flushed out early.</summary>
    public void NoteInterruption()
    {
        _converter.Restart();
        _arrivals.Clear();
    }
}
