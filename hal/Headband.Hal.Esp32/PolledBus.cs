using System;
using System.Device.Gpio;
using System.Device.Spi;
using nanoFramework.Hardware.Esp32;

namespace Headband.Hal.Esp32;

/// <summary>The converter's bus on a stock image: the SPI driver, and a pulse counter on DRDY.</summary>
public sealed class PolledBus : IWordBus
{
    private const int BusId = 1;
    private const int TicksPerMicrosecond = 10;

    // After an unread frame DRDY is high for only 2 µs, and that pulse must count.
    private const ushort GlitchFilterNanoseconds = 100;

    private readonly ConverterControl _control;
    private readonly SpiDevice _spi;
    private readonly GpioPulseCounter _counter;
    private int _countedAt;

    public PolledBus(ConverterPins pins)
    {
        _control = new ConverterControl(pins);

        Configuration.SetPinFunction(pins.Clock, DeviceFunction.SPI1_CLOCK);
        Configuration.SetPinFunction(pins.Mosi, DeviceFunction.SPI1_MOSI);
        Configuration.SetPinFunction(pins.Miso, DeviceFunction.SPI1_MISO);
        _spi = SpiDevice.Create(new SpiConnectionSettings(BusId, pins.ChipSelect)
        {
            ClockFrequency = ConverterPins.ClockHz,
            Mode = SpiMode.Mode1,
        });

        _counter = new GpioPulseCounter(pins.DataReady)
        {
            Polarity = GpioPulsePolarity.Falling,
            FilterPulses = GlitchFilterNanoseconds,
        };
        _counter.Start();
    }

    int IWordBus.CountedAt => _countedAt;

    public void SetPower(bool powered) => _control.SetPower(powered);

    // The driver clocks the longer span and overruns the shorter, so the two are always equal.
    public void Transfer(byte[] write, byte[] read, int length) =>
        _spi.TransferFullDuplex(new SpanByte(write, 0, length), new SpanByte(read, 0, length));

    void IWordBus.TransferWords(ushort[] write, ushort[] read) => _spi.TransferFullDuplex(write, read);

    // The runtime stamps each count from the timer that the clock reads.
    public int CountPulses()
    {
        GpioPulseCount count = _counter.Read();
        _countedAt = (int)(count.RelativeTime.Ticks / TicksPerMicrosecond);
        return (int)count.Count;
    }

    public int TransferAndCount(byte[] write, byte[] read, int length)
    {
        Transfer(write, read, length);
        return CountPulses();
    }
}
