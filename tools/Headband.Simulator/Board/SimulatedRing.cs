using Headband.Hal;

namespace Headband.Simulator;

/// <summary>
/// The custom image's capture: on each DRDY a native task reads the frame into a ring, whatever the interpreter is doing.
/// When the ring is full the newest frames are dropped, and their number shows in the next one that is kept.
/// </summary>
public sealed class SimulatedRing : IRunCapture
{
    public const int DefaultFrames = 512;

    private readonly VirtualClock _clock;
    private readonly SimulatedBus _bus;
    private readonly byte[] _readData = new byte[Ads1299.FrameLength];
    private readonly byte[] _frames;
    private readonly int[] _passed;
    private readonly byte[] _runPins = new byte[Ads1299.PinsKept];
    private int _length;
    private int _oldest;
    private int _count;
    private int _unread;
    private bool _waitingForBus;

    public SimulatedRing(VirtualClock clock, SimulatedBus bus, int frames = DefaultFrames)
    {
        _clock = clock;
        _bus = bus;
        _frames = new byte[frames * Ads1299.FrameLength];
        _passed = new int[frames];
        _readData[0] = Opcodes.Rdata;
        bus.DataReady += OnDataReady;
    }

    /// <summary>The most frames that have ever waited.</summary>
    public int HighWater { get; private set; }

    int IRunCapture.Backlog => _count;

    public void SetPower(bool powered) => _bus.SetPower(powered);

    public void Transfer(byte[] write, byte[] read, int length)
    {
        _bus.Transfer(write, read, length);
        if (_waitingForBus)
            Fetch();
    }

    public void StartReading(int length) => (_length, _count, _unread) = (length, 0, 0);

    public void StopReading() => _length = 0;

    public int Read(byte[] frame)
    {
        _clock.Charge(_clock.Costs.RingRead);
        return _count == 0 ? 0 : Take(frame);
    }

    int IRunSource.ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames)
    {
        _clock.Charge(_clock.Costs.RingRead);
        int run = 0;
        while (run < frames && run < _count && IsOrdinary((_oldest + run) % _passed.Length))
            run++;
        if (run == 0 || (run == _count && run < Math.Min(frames, _passed.Length)))
            return run == _count ? 0 : -1;

        for (int taken = 0, railed = 0; taken < run; taken++)
        {
            Take(frame);
            _runPins[taken] = frame[Ads1299.PinsOffset];
            Array.Copy(frame, Ads1299.SamplesOffset, samples, offset + (taken * frameBytes), frameBytes);
            for (int at = 0; at < frameBytes; at += 3)
                railed |= frame[Ads1299.SamplesOffset + at] is 0x7F or 0x80 ? 1 << (at / 3) : 0;
            frame[0] = (byte)railed;
        }

        return run;
    }

    void IRunCapture.CopyPins(byte[] pins, int first, int frames)
    {
        _clock.Charge(_clock.Costs.RingRead);
        for (int frame = 0; frame < frames; frame++)
            pins[(first + frame) & (Ads1299.PinsKept - 1)] = _runPins[frame];
    }

    private bool IsOrdinary(int slot) =>
        _passed[slot] == 1
        && (_frames[(slot * Ads1299.FrameLength) + Ads1299.StatusOffset] & Ads1299.HeaderMask) == Ads1299.Header;

    private int Take(byte[] frame)
    {
        int slot = _oldest;
        _oldest = (slot + 1) % _passed.Length;
        _count--;
        Array.Copy(_frames, slot * Ads1299.FrameLength, frame, 0, _length);
        return _passed[slot];
    }

    private void OnDataReady()
    {
        if (_length == 0)
            return;

        _unread++;
        _waitingForBus = true;
        if (!_bus.IsBusy)
            Fetch();
    }

    private void Fetch()
    {
        _waitingForBus = false;
        if (_count == _passed.Length || _bus.InGap)
            return;

        int slot = (_oldest + _count++) % _passed.Length;
        _bus.TransferInBackground(_readData.AsSpan(0, _length), _frames.AsSpan(slot * Ads1299.FrameLength, _length));
        _passed[slot] = _unread;
        _unread = 0;
        HighWater = Math.Max(HighWater, _count);
    }
}
