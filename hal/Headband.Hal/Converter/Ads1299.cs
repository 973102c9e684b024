using System;

namespace Headband.Hal;

/// <summary>
/// The ADS1299 driver. It never sleeps and allocates nothing, so the two long waits are the caller's:
/// <see cref="PowerUp"/>, wait <see cref="PowerUpMilliseconds"/>, <see cref="Reset"/>, <see cref="Configure"/>, wait
/// <see cref="ReferenceMilliseconds"/>, <see cref="Start"/>. Frames then come straight from <see cref="ICapture.Read"/>.
/// </summary>
/// <remarks>
/// The chip stays out of continuous-read mode, where a late read tears a frame. A chip that resets itself either stops
/// converting or falls back into that mode, which moves the status word a byte forward. So a reset shows as silence or as a
/// bad header, at no further cost a frame, and <see cref="Check"/> names the cause of either.
/// </remarks>
public sealed class Ads1299(ICapture capture)
{
    public const int RateHz = 250;
    public const int MaxChannels = 8;

    /// <summary>The chip needs 128 ms and a charged VCAP1, which takes most of a second with the recommended 100 µF.</summary>
    public const int PowerUpMilliseconds = 1000;

    /// <summary>
    /// From the first <see cref="Configure"/> after a reset until the reference has settled: 150 ms and a margin.
    /// </summary>
    public const int ReferenceMilliseconds = 170;

    /// <summary>The size of a frame's array: a byte without meaning, three of status, then three a channel, big-endian.</summary>
    public const int FrameLength = SamplesOffset + 3 * MaxChannels;

    public const int StatusOffset = 1;
    public const int SamplesOffset = 4;

    /// <summary>A frame is good only if <c>(frame[StatusOffset] &amp; HeaderMask) == Header</c>.</summary>
    public const int Header = 0xC0;

    public const int HeaderMask = 0xF0;

    /// <summary>The reference electrode's bit in <see cref="OpenElectrodes"/>.</summary>
    public const int ReferenceElectrode = 1 << MaxChannels;

    /// <summary>The status word ends with the levels of GPIO4 to GPIO1.</summary>
    internal const int PinsOffset = 3;

    internal const int PinsMask = 0x0F;

    /// <summary>For how many frames they are kept, which is more than the longest delay.</summary>
    internal const int PinsKept = 256;

    private const int IdFamilyMask = 0x1C;
    private const int IdChannelsMask = 0x03;

    // RREG and WREG are an opcode and a count, then the values.
    private const int ValuesOffset = 2;

    // The chip drops a command if chip select rises within 4 tCLK (2 µs) of it, and the stock SPI driver has no hold time.
    // So zeros, which are no command, follow each one. A byte lasts at least 4 µs; a reset needs 9 µs and waking 32 µs.
    private const int CommandLength = 4;
    private const int SlowCommandLength = 12;

    private readonly byte[] _write = new byte[FrameLength];
    private readonly byte[] _read = new byte[FrameLength];
    private readonly byte[] _map = new byte[Register.Count];
    private bool _running;
    private bool _inStandby;

    /// <summary>The ID register as last read.</summary>
    public int Id { get; private set; }

    /// <summary>4, 6 or 8 after a successful <see cref="Reset"/>, and 0 before.</summary>
    public int ChannelCount { get; private set; }

    public static bool IsGain(int gain) => RegisterMap.GainCode(gain) >= 0;

    public void PowerUp() => capture.SetPower(true);

    /// <summary>Takes the chip down to 10 µW. It must then be brought up from the beginning.</summary>
    public void PowerDown()
    {
        Stop();
        capture.SetPower(false);
        _inStandby = false;
    }

    /// <summary>Brings the chip from any state to its defaults, ready for register traffic, and identifies it.</summary>
    public ConverterFault Reset()
    {
        Stop();

        // The chip may have been left in standby before this program started.
        _inStandby = true;
        Wake();
        Send(Opcode.Reset, SlowCommandLength);
        ConverterFault fault = Identify();
        if (fault == ConverterFault.None)
            ChannelCount = 4 + 2 * (Id & IdChannelsMask);
        return fault;
    }

    /// <summary>Stops conversions, writes every register and reads them all back.</summary>
    public ConverterFault Configure(ConverterSettings settings)
    {
        if (!RegisterMap.IsValid(settings))
            return ConverterFault.BadSettings;

        Stop();
        Wake();

        // A chip that reset itself while idle is back in continuous-read mode, where it would ignore the writes.
        Send(Opcode.StopContinuousRead, CommandLength);
        RegisterMap.Fill(_map, settings, ChannelCount);
        WriteRegisters(Register.Config1, Register.LoffFlip);
        WriteRegisters(Register.Gpio, Register.Config4);
        return Matches(Register.Config1, Register.Config4) ? ConverterFault.None : Diagnose(ConverterFault.ReadBack);
    }

    /// <summary>Starts conversions and capture, out of standby too. The first frame comes 16 ms later and is settled.</summary>
    public void Start()
    {
        Stop();
        Wake();

        // In this order, a conversion that was still finishing after the last STOP is not counted.
        Send(Opcode.Start, CommandLength);
        capture.StartReading(WholeWords(SamplesOffset + 3 * ChannelCount));
        _running = true;
    }

    public void Stop()
    {
        if (!_running)
            return;

        _running = false;
        capture.StopReading();
        Send(Opcode.Stop, CommandLength);
    }

    /// <summary>
    /// Stops, and powers down all but the reference. The registers are kept, and any later call wakes the chip.
    /// </summary>
    public void Standby()
    {
        Stop();
        if (!_inStandby)
            Send(Opcode.Standby, CommandLength);
        _inStandby = true;
    }

    /// <summary>
    /// Asks one register whether the chip is still as configured; safe while streaming. Call it after a bad header, when
    /// frames stop coming, and before starting a chip that has been idle. The cure for a fault begins at <see cref="Reset"/>.
    /// </summary>
    public ConverterFault Check()
    {
        Wake();

        // CONFIG3 holds the reference's switch, which is off after a reset and on in every configuration.
        return Matches(Register.Config3, Register.Config3) ? ConverterFault.None : Diagnose(ConverterFault.SelfReset);
    }

    /// <summary>
    /// The electrodes that a frame's status word reports as open: a bit a channel, and <see cref="ReferenceElectrode"/>.
    /// Always 0 unless lead-off is <see cref="LeadOffMode.Dc"/>.
    /// </summary>
    public int OpenElectrodes(byte[] frame)
    {
        byte[] map = _map;
        if (map[Register.Config4] == 0)
            return 0;

        // 1100, LOFF_STATP, LOFF_STATN, four GPIO levels. A status bit means nothing unless its source is on.
        int status = frame[StatusOffset] << 16 | frame[StatusOffset + 1] << 8 | frame[StatusOffset + 2];
        int positive = status >> 12 & map[Register.LoffSensP];
        int negative = status >> 4 & map[Register.LoffSensN];
        return map[Register.Misc1] != 0
            ? positive | (negative != 0 ? ReferenceElectrode : 0)
            : negative | (positive != 0 ? ReferenceElectrode : 0);
    }

    // The ESP32's DMA writes whole words.
    private static int WholeWords(int bytes) => (bytes + 3) & ~3;

    private void Wake()
    {
        if (_inStandby)
            Send(Opcode.Wakeup, SlowCommandLength);
        _inStandby = false;
    }

    private ConverterFault Identify()
    {
        Send(Opcode.StopContinuousRead, CommandLength);
        ReadRegisters(Register.Id, Register.Id);
        int id = _read[ValuesOffset];
        Id = id;
        if (id == 0x00)
            return ConverterFault.StuckLow;
        if (id == 0xFF)
            return ConverterFault.StuckHigh;

        // The top three bits are a revision, which may change.
        bool known = (id & IdFamilyMask) == IdFamilyMask && (id & IdChannelsMask) != IdChannelsMask;
        return known ? ConverterFault.None : ConverterFault.WrongId;
    }

    /// <summary>A register is wrong. If the ID is too, the wires are to blame rather than the chip.</summary>
    private ConverterFault Diagnose(ConverterFault ifChipAnswers)
    {
        ConverterFault fault = Identify();
        return fault == ConverterFault.None ? ifChipAnswers : fault;
    }

    private bool Matches(int first, int last)
    {
        ReadRegisters(first, last);
        for (int address = first; address <= last; address++)
        {
            int wrongBits = _read[ValuesOffset + address - first] ^ _map[address];
            if (wrongBits != 0 && (wrongBits & RegisterMap.StableBits(address)) != 0)
                return false;
        }

        return true;
    }

    private void ReadRegisters(int first, int last)
    {
        _write[1] = (byte)(last - first);
        Send(Opcode.ReadRegisters | first, WholeWords(ValuesOffset + last - first + 1));
    }

    private void WriteRegisters(int first, int last)
    {
        int count = last - first + 1;
        _write[1] = (byte)(count - 1);
        Array.Copy(_map, first, _write, ValuesOffset, count);
        Send(Opcode.WriteRegisters | first, WholeWords(ValuesOffset + count + 1));
    }

    /// <summary>Leaves the buffer zeroed, because the chip takes any other filler for a command.</summary>
    private void Send(int opcode, int length)
    {
        _write[0] = (byte)opcode;
        capture.Transfer(_write, _read, length);
        Array.Clear(_write, 0, length);
    }
}
