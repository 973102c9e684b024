using Headband.StandIns;
using nanoFramework.Hardware.Esp32;

namespace System.IO.Ports;

internal enum Parity
{
    None = 0,
}

internal enum StopBits
{
    One = 1,
}

internal sealed class SerialPort
{
    private readonly int _baudRate;
    private bool _open;

    public SerialPort(
        string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One)
    {
        // COM1 is the debugger's.
        if (portName != "COM2" || parity != Parity.None || dataBits != 8 || stopBits != StopBits.One)
            throw new ArgumentException(null);
        _baudRate = baudRate;
    }

    public int ReadBufferSize { get; set => field = _open ? throw new InvalidOperationException() : value; } = 256;

    public int BytesToRead => Machine.UartBytesWaiting();

    private IMachine Machine => _open ? Libraries.Current.Machine : throw new InvalidOperationException();

    public void Open()
    {
        Libraries libraries = Libraries.Current;
        _open = true;
        Machine.OpenUart(
            libraries.PinOf(DeviceFunction.COM2_TX), libraries.PinOf(DeviceFunction.COM2_RX), _baudRate, ReadBufferSize);
    }

    /// <summary>Unlike .NET's, it waits for all <paramref name="count"/> bytes.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        Machine.ReadUart(buffer, offset, count);
        return count;
    }

    public void Write(byte[] buffer, int offset, int count) => Machine.WriteUart(buffer, offset, count);
}
