using System.Runtime.InteropServices;
using Headband.Hal;

namespace Headband.Simulator;

/// <summary>
/// The wires between the processor and the chip, with the pulse counter on DRDY. A transfer takes its true time.
/// </summary>
public sealed class SimulatedBus : IWordBus
{
    /// <summary>A pulse of up to 500 ns, against a filter of 100.</summary>
    internal const double UsualMissedShortPulses = 0.2;

    // What a driver takes between two transfers at the very least.
    private const long SelectHighNanoseconds = 2000;

    private readonly VirtualClock _clock;
    private readonly SimulatedAds1299 _chip;
    private readonly Noise _noise = new(1);
    private long _freeAt;
    private long _countedAt;

    public SimulatedBus(VirtualClock clock, SimulatedAds1299 chip)
    {
        _clock = clock;
        _chip = chip;
        chip.DataReady += OnDataReady;
    }

    /// <summary>A falling edge of DRDY has reached the processor.</summary>
    public event Action? DataReady;

    public int ClockHz { get; set; } = 2_000_000;

    /// <summary>From the last clock edge until chip select rises. The stock driver has no such setting, so assume none.</summary>
    public TimeSpan ChipSelectHold { get; set; }

    /// <summary>A defect: every byte reads as this.</summary>
    public byte? MisoStuckAt { get; set; }

    /// <summary>A defect: the chip converts, but the processor sees no edge.</summary>
    public bool DataReadyCut { get; set; }

    /// <summary>The pulse counter.</summary>
    public int Pulses { get; set; }

    /// <summary>
    /// When DRDY falls inside a transfer the next clock edge raises it again, within 500 ns. This share of such pulses is too
    /// short for the counter's filter.
    /// </summary>
    internal double MissedShortPulses { get; set; }

    /// <summary>How many there have been, counted or not.</summary>
    internal long ShortPulses { get; private set; }

    public bool IsBusy { get; private set; }

    /// <summary>The calls that make garbage on a board, so far.</summary>
    internal long ByteTransfers { get; private set; }

    internal long CounterReads { get; private set; }

    internal long WordTransfers { get; private set; }

    /// <summary>Runtimes from before March 2024 give no usable time with a count.</summary>
    internal bool StampsCounts { get; set; } = true;

    int IWordBus.CountedAt => StampsCounts ? (int)_clock.DeviceMicroseconds(_countedAt) : 0;

    internal bool InGap => _chip.Inputs.InGap;

    public void SetPower(bool powered)
    {
        _clock.Charge(_clock.Costs.Pin);
        _chip.SetPower(powered);
    }

    public void Transfer(byte[] write, byte[] read, int length) => Transfer(write.AsSpan(0, length), read.AsSpan(0, length));

    /// <summary>A transfer that the processor waits for. Conversions go on meanwhile, so DRDY can fall at any byte.</summary>
    public void Transfer(ReadOnlySpan<byte> write, Span<byte> read)
    {
        _clock.Charge(_clock.Costs.SpiTransfer);
        ByteTransfers++;
        Await(write, read);
    }

    void IWordBus.TransferWords(ushort[] write, ushort[] read)
    {
        _clock.Charge(_clock.Costs.WordTransfer ?? _clock.Costs.SpiTransfer);
        WordTransfers++;
        Await(MemoryMarshal.AsBytes(write.AsSpan()), MemoryMarshal.AsBytes(read.AsSpan()));
    }

    /// <summary>A transfer by a native task on the other core: it takes the wires' time but none of the interpreter's.</summary>
    public void TransferInBackground(ReadOnlySpan<byte> write, Span<byte> read) => Exchange(write, read, waiting: false);

    public int CountPulses()
    {
        // Most of the call's time goes into making its result.
        _clock.Charge(_clock.Costs.CounterRead / 4);
        int pulses = Pulses;
        _countedAt = _clock.Nanoseconds;
        CounterReads++;
        _clock.Charge(_clock.Costs.CounterRead * 3 / 4);
        return pulses;
    }

    public int TransferAndCount(byte[] write, byte[] read, int length)
    {
        Transfer(write, read, length);
        return CountPulses();
    }

    private void Await(ReadOnlySpan<byte> write, Span<byte> read)
    {
        IsBusy = true;
        Exchange(write, read, waiting: true);
        IsBusy = false;
    }

    private void Exchange(ReadOnlySpan<byte> write, Span<byte> read, bool waiting)
    {
        long byteNanoseconds = 8_000_000_000 / ClockHz;
        long now = Math.Max(_clock.Nanoseconds, _freeAt);
        _chip.Serial.Select(now);
        for (int i = 0; i < write.Length; i++)
        {
            now += byteNanoseconds;
            byte answer = _chip.Serial.Shift(write[i], now);
            read[i] = MisoStuckAt ?? answer;
            if (waiting)
                _clock.AdvanceTo(now);
        }

        now += VirtualClock.ToNanoseconds(ChipSelectHold);
        _chip.Serial.Deselect(now);
        _freeAt = now + SelectHighNanoseconds;
    }

    private void OnDataReady()
    {
        if (DataReadyCut)
            return;

        ShortPulses += IsBusy ? 1 : 0;
        if (!IsBusy || _noise.Between(0, 1) >= MissedShortPulses)
            Pulses++;
        DataReady?.Invoke();
    }
}
