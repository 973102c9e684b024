namespace Headband.Hal;

/// <summary>
/// The simplest capture, for any polled bus: it keeps no frames, and reads the DRDY counter twice for each. Whatever the loop is
/// too late for is lost. The counter says how much, but misses some pulses that fall inside a read, so no board uses this.
/// </summary>
public sealed class PollingCapture : ICapture
{
    private readonly IPolledBus _bus;
    private readonly byte[] _readData = new byte[Ads1299.FrameLength];
    private int _length;
    private int _lastCount;
    private bool _metDataReady;

    public PollingCapture(IPolledBus bus)
    {
        _bus = bus;
        _readData[0] = Opcode.ReadData;
    }

    public void SetPower(bool powered) => _bus.SetPower(powered);

    public void Transfer(byte[] write, byte[] read, int length) => _bus.Transfer(write, read, length);

    public void StartReading(int length)
    {
        _length = length;
        _lastCount = _bus.CountPulses();
    }

    public void StopReading()
    {
        // Nothing runs between reads.
    }

    public int Read(byte[] frame)
    {
        int count = _bus.CountPulses();
        if (count == _lastCount)
            return 0;

        // If DRDY fell during the read, the frame is whole but could be either conversion. The next call takes the newer. But
        // calls a frame period apart would meet DRDY every time, and the chip would pass for dead; so the second tries again at
        // once.
        int after = _bus.TransferAndCount(_readData, frame, _length);
        if (after != count && _metDataReady)
        {
            count = after;
            after = _bus.TransferAndCount(_readData, frame, _length);
        }

        if (_metDataReady = after != count)
            return 0;

        int passed = count - _lastCount;
        _lastCount = count;
        return passed;
    }
}
