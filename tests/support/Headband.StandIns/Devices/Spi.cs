using Headband.StandIns;
using nanoFramework.Hardware.Esp32;

namespace System.Device.Spi;

internal enum SpiMode
{
    Mode0,
    Mode1,
}

internal sealed class SpiConnectionSettings(int busId, int chipSelectLine = -1)
{
    public int BusId => busId;

    public int ChipSelectLine => chipSelectLine;

    public int ClockFrequency { get; set; } = 500_000;

    public SpiMode Mode { get; set; }
}

internal class SpiDevice
{
    private const int DummyBytes = 4;

    // The settings are frozen when the device is made.
    private readonly int _chipSelect;
    private readonly int _mode;
    private readonly int _clockHz;

    private SpiDevice(SpiConnectionSettings settings)
    {
        _chipSelect = settings.ChipSelectLine;
        _mode = (int)settings.Mode;
        _clockHz = settings.ClockFrequency;
    }

    public static SpiDevice Create(SpiConnectionSettings settings)
    {
        if (settings.BusId != 1)
            throw new ArgumentException(null);

        Libraries libraries = Libraries.Current;
        libraries.Reserve(libraries.PinOf(DeviceFunction.SPI1_CLOCK));
        libraries.Reserve(libraries.PinOf(DeviceFunction.SPI1_MOSI));
        libraries.Reserve(libraries.PinOf(DeviceFunction.SPI1_MISO));
        libraries.Reserve(settings.ChipSelectLine);

        // Making the device clocks out four zeros.
        SpiDevice device = new(settings);
        libraries.Machine.Exchange(device._chipSelect, device._mode, device._clockHz, new byte[DummyBytes]);
        return device;
    }

    public void TransferFullDuplex(ushort[] writeBuffer, ushort[] readBuffer)
    {
        byte[] write = new byte[2 * writeBuffer.Length], read = new byte[2 * readBuffer.Length];
        for (int i = 0; i < write.Length; i++)
            write[i] = (byte)(writeBuffer[i / 2] >> (8 * (i % 2)));
        TransferFullDuplex(new SpanByte(write, 0, write.Length), new SpanByte(read, 0, read.Length));
        for (int i = 0; i < readBuffer.Length; i++)
            readBuffer[i] = (ushort)(read[2 * i] | read[2 * i + 1] << 8);
    }

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer)
    {
        IMachine machine = Libraries.Current.Machine;
        if (writeBuffer.Length != readBuffer.Length)
            machine.Complain("A transfer clocks the longer buffer and overruns the shorter.");
        if (readBuffer.Length % 4 != 0)
            machine.Complain("DMA writes whole words, past the end of this buffer.");

        byte[] bytes = writeBuffer.ToArray();
        machine.Exchange(_chipSelect, _mode, _clockHz, bytes);
        for (int i = 0; i < bytes.Length && i < readBuffer.Length; i++)
            readBuffer[i] = bytes[i];
    }
}
