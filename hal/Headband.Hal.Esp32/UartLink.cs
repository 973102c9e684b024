using System.Device.Gpio;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;

namespace Headband.Hal.Esp32;

/// <summary>The second UART, 8N1 without flow control. The first belongs to the debugger.</summary>
/// <remarks>
/// A write that does not fit the transmit FIFO parks its thread until a later 10 ms tick, which would cost polling two or
/// three frames. The FIFO's level cannot be read, so it is reckoned from the time, and a write spins until it fits:
/// for under a millisecond, with the pieces that the firmware sends.
/// </remarks>
public sealed class UartLink : ISerialLink
{
    private const int ReceiveBufferBytes = 1024;
    private const int BitsPerByte = 10;

    // The FIFO holds 128; the rest allows for the time from reading the clock to writing.
    private const int FifoBytes = 112;

    private readonly SerialPort _port;
    private readonly IClock _clock;
    private readonly int _byteMicroseconds;
    private long _emptyAtMicroseconds;

    public UartLink(int transmitPin, int receivePin, int baudRate, IClock clock)
    {
        _clock = clock;
        _byteMicroseconds = BitsPerByte * 1_000_000 / baudRate + 1;

        // The UART's driver sets no pull-up, and without an adapter the open pin's noise would flood the runtime with events.
        // It comes first, since opening a pin resets it. The library keeps the pin open, and the UART leaves its pull-up alone.
        new GpioController().OpenPin(receivePin, PinMode.InputPullUp);
        Configuration.SetPinFunction(transmitPin, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(receivePin, DeviceFunction.COM2_RX);
        _port = new SerialPort("COM2", baudRate) { ReadBufferSize = ReceiveBufferBytes };
        _port.Open();
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        // The port's Read waits for every byte that it is asked for.
        int waiting = _port.BytesToRead;
        return waiting == 0 ? 0 : _port.Read(buffer, offset, waiting < count ? waiting : count);
    }

    public bool Write(byte[] buffer, int offset, int count)
    {
        long fitsAt = _emptyAtMicroseconds - (FifoBytes - count) * _byteMicroseconds;
        long now;
        do
            now = _clock.Microseconds();
        while (now < fitsAt);

        _emptyAtMicroseconds = (now > _emptyAtMicroseconds ? now : _emptyAtMicroseconds) + count * _byteMicroseconds;
        _port.Write(buffer, offset, count);
        return true;
    }
}
