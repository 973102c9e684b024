using System;
using System.Collections.Generic;
using System.Linq;
using Headband.App;
using Headband.Hal.Esp32;
using Headband.Simulator;
using Headband.StandIns;
using nanoFramework.Hardware.Esp32;

namespace Headband.Board.Desktop;

/// <summary>The processor from one boot to the next reset, wired to a <see cref="Bench"/> as its board's file says.</summary>
internal sealed class Esp32 : IMachine
{
    private const int UartFifoBytes = 128;
    private const int DataReadyPulseNanoseconds = 1950;
    private const int CounterLimit = 0x7FFF;

    private readonly Bench _bench;
    private readonly long _bootedAt;
    private readonly Dictionary<int, bool> _levels = [];
    private readonly HashSet<int> _pulledUp = [];
    private readonly int[] _enables;
    private long _uartEmptyAt;

    public Esp32(Bench bench)
    {
        _bench = bench;
        _bootedAt = bench.Clock.Nanoseconds;
        _enables = [.. bench.Board.Pins.Where(pin => pin.Key is "Power" or "PowerDown" or "Reset").Select(pin => pin.Value)];
        PowerConverter();
        Scheduler = new Scheduler(bench.Clock);
        Ble = new BleStack(bench, Scheduler);
        Libraries.Current = new Libraries(this, Ble);
    }

    public static Esp32 Running => (Esp32)Libraries.Current.Machine;

    public Scheduler Scheduler { get; }

    public BleStack Ble { get; }

    public bool IsAsleep { get; private set; }

    public bool WakesOnButton { get; private set; }

    public TimeSpan WakesAt { get; private set; } = TimeSpan.MaxValue;

    public BoardDescription Board => _bench.Board.Description;

    public string TargetName => _bench.TargetName;

    public int FreeHeapBytes => _bench.FreeHeapBytes;

    public bool IsS3 => Board.Chip == Chip.Esp32S3;

    public SimulatedRing Ring
    {
        get
        {
            Enter(TimeSpan.Zero);
            return _bench.Ring;
        }
    }

    private VirtualClock Clock => _bench.Clock;

    private ConverterPins Pins => Board.Converter;

    private bool ButtonIsRtcPin =>
        IsS3 ? Board.Button <= 21 : Board.Button is 0 or 2 or 4 or (>= 12 and <= 15) or (>= 25 and <= 27) or >= 32;

    public long Microseconds()
    {
        Enter(Clock.Costs.ClockRead);
        return (Clock.Nanoseconds - _bootedAt) / 1000;
    }

    public void PullUp(int pin) => _pulledUp.Add(pin);

    public void Drive(int pin, bool high)
    {
        Enter(Clock.Costs.Pin);
        _levels[pin] = high;
        Expect(pin == Board.Led || pin == Pins.Start || _enables.Contains(pin), $"Nothing on GPIO {pin} takes an output.");
        if (pin == Board.Led)
            _bench.LedIsLit = high != Board.LedIsLitWhenLow;
        PowerConverter();
    }

    public bool Sense(int pin)
    {
        Enter(Clock.Costs.Pin);
        return !(pin == Board.Button && _bench.ButtonIsDown);
    }

    public int ReadAdc(int channel)
    {
        Enter(Clock.Costs.Pin);
        int pinMillivolts = channel == Board.BatteryChannel ? _bench.CellMillivolts / 2 : 0;

        // Espressif's nominal lines at 12 dB. An S3's has no offset, and ends at 3.1 V.
        double counts = IsS3 ? pinMillivolts * 4095 / 3100.0 : (pinMillivolts - 142) / 0.8057;
        return Math.Clamp((int)Math.Round(counts), 0, 4095);
    }

    public long EdgesCountedAt => ((Hal.IWordBus)_bench.Bus).CountedAt - (_bootedAt / 1000);

    public long CountFallingEdges(int pin, int filterNanoseconds)
    {
        Enter(TimeSpan.Zero);
        Expect(pin == Pins.DataReady && filterNanoseconds < DataReadyPulseNanoseconds, "The counter cannot see DRDY.");
        long count = _bench.Bus.CountPulses();
        if (!_bench.MisreadsCounterOnce)
            return count;

        _bench.MisreadsCounterOnce = false;
        return count + CounterLimit;
    }

    public void Exchange(int chipSelectPin, int mode, int clockHz, byte[] bytes)
    {
        Enter(TimeSpan.Zero);
        Libraries libraries = Libraries.Current;
        Expect(
            libraries.PinOf(DeviceFunction.SPI1_CLOCK) == Pins.Clock
            && libraries.PinOf(DeviceFunction.SPI1_MOSI) == Pins.Mosi
            && libraries.PinOf(DeviceFunction.SPI1_MISO) == Pins.Miso
            && chipSelectPin == Pins.ChipSelect,
            "SPI is miswired.");
        Expect(mode == 1, "The ADS1299 needs SPI mode 1.");
        ExpectStartLow();
        _bench.Bus.ClockHz = clockHz;
        _bench.Bus.Transfer([.. bytes], bytes);
    }

    public void OpenRing(int[] pins, int clockHz)
    {
        Expect(pins.SequenceEqual([Pins.Clock, Pins.Mosi, Pins.Miso, Pins.ChipSelect, Pins.DataReady]), "The ring is miswired.");
        ExpectStartLow();
        Array.ForEach(pins, Libraries.Current.Reserve);
        _bench.Bus.ClockHz = clockHz;
    }

    public void OpenUart(int transmitPin, int receivePin, int baudRate, int bufferBytes)
    {
        Expect(transmitPin == Board.UartTransmit && receivePin == Board.UartReceive, "The UART is miswired.");
        Expect(_pulledUp.Contains(receivePin), "Without an adapter the UART's RX floats, and its noise floods the runtime.");
        Expect(baudRate == _bench.Uart.Baud, "The UART runs at the wrong speed.");
        _bench.Uart.BufferBytes = bufferBytes;

        // What came while the port was shut is gone.
        _bench.Uart.Read(new byte[_bench.Uart.BytesToRead], 0, _bench.Uart.BytesToRead);
    }

    public int UartBytesWaiting()
    {
        Enter(Clock.Costs.SerialCall);
        return _bench.Uart.BytesToRead;
    }

    public void ReadUart(byte[] buffer, int offset, int count)
    {
        while (UartBytesWaiting() < count)
            Scheduler.Sleep(1);
        _bench.Uart.Read(buffer, offset, count);
    }

    public void WriteUart(byte[] buffer, int offset, int count)
    {
        Enter(TimeSpan.Zero);
        _bench.Uart.Write(buffer, offset, count);
        long byteNanoseconds = 10_000_000_000 / _bench.Uart.Baud;
        _uartEmptyAt = Math.Max(_uartEmptyAt, Clock.Nanoseconds) + count * byteNanoseconds;
        while (_uartEmptyAt - Clock.Nanoseconds > UartFifoBytes * byteNanoseconds)
            Scheduler.Sleep(1);
    }

    public byte[]? ReadFile(string path) => _bench.Flash.TryGetValue(path, out byte[]? bytes) ? [.. bytes] : null;

    public void WriteFile(string path, byte[] bytes)
    {
        Enter(Clock.Costs.StorageWrite);
        Expect(path.StartsWith(@"I:\", StringComparison.Ordinal), "The internal flash is drive I.");
        if (_bench.FlashFails)
            throw new System.IO.IOException("The flash is worn out.");
        _bench.Flash[path] = [.. bytes];
    }

    public void WakeOn(long pinMask, int level) => WakesOnButton = pinMask == 1L << Board.Button && level == 0 && ButtonIsRtcPin;

    public void WakeAfter(long ticks) => WakesAt = Clock.Elapsed + TimeSpan.FromTicks(ticks);

    public void DeepSleep()
    {
        Enter(TimeSpan.Zero);
        Expect(WakesOnButton || WakesAt != TimeSpan.MaxValue, "Nothing can end this sleep.");
        IsAsleep = true;
        Scheduler.Halt();
    }

    public void Reboot() => Scheduler.Halt();

    public void Complain(string misuse) => _bench.Complain(misuse);

    public void Print(string line)
    {
        Scheduler.ThrowIfHalted();
        _bench.Log.Add(line);
    }

    // The model has one switch for PWDN and RESET. One that has no pin is tied high.
    private void PowerConverter() => _bench.Chip.SetPower(_enables.All(_levels.GetValueOrDefault));

    private void ExpectStartLow() =>
        Expect(Pins.Start == Pin.None || !_levels.GetValueOrDefault(Pins.Start, true), "START floats or is high.");

    private void Expect(bool condition, string otherwise)
    {
        if (!condition)
            Complain(otherwise);
    }

    // Every native call takes time, and is a chance for the scheduler, or for the bench's next mishap.
    private void Enter(TimeSpan cost)
    {
        Scheduler.Preempt();
        Clock.Charge(cost);
        _bench.TakeMishap()?.Invoke();
    }
}
