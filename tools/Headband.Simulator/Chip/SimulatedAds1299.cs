namespace Headband.Simulator;

/// <summary>
/// An ADS1299 at the level of its registers and pins. Like the real one it silently ignores or garbles what it cannot
/// follow; unlike it, it also notes each such case in <see cref="Objections"/>. Reach it through a <see cref="SimulatedBus"/>.
/// </summary>
public sealed class SimulatedAds1299
{
    private const double NominalClockNanoseconds = 1e9 / 2_048_000;
    private const int PowerOnClocks = 1 << 18;
    private const int ResetClocks = 18;
    private const int WakeClocks = 4;
    private const long ReferenceNanoseconds = 150_000_000;
    private const int StatusBytes = 3;
    private const int MostObjections = 1000;

    private readonly VirtualClock _clock;
    private readonly ChipOptions _options;
    private readonly List<Objection> _objections = [];
    private readonly int[] _codes;
    private readonly byte[] _result;
    private readonly Action _onDue;
    private long _readyAt;
    private long _referenceReadyAt;
    private bool _resultIsSound = true;
    private bool _started;
    private long _startedAt;
    private long _conversion;
    private long _dueAt = long.MaxValue;

    public SimulatedAds1299(VirtualClock clock, ISignalSource source, ChipOptions? options = null)
    {
        _clock = clock;
        _options = options ??= new ChipOptions();
        if (options.Channels is not (4 or 6 or 8))
            throw new ArgumentOutOfRangeException(nameof(options), "An ADS1299 has 4, 6 or 8 channels.");

        ClockNanoseconds = NominalClockNanoseconds / (1 + options.ClockError);
        Registers = new RegisterFile(options);
        Inputs = new AnalogFrontEnd(options, Registers, source);
        _codes = new int[options.Channels];
        _result = new byte[StatusBytes + 3 * options.Channels];
        Serial = new SerialInterface(this, _result);
        _onDue = OnDue;
    }

    /// <summary>DRDY has fallen, and <see cref="Codes"/> holds the new conversion.</summary>
    public event Action? DataReady;

    /// <summary>Raised before each conversion, with its number since START.</summary>
    internal event Action<long>? Converting;

    public AnalogFrontEnd Inputs { get; }

    /// <summary>The first thousand things that the host did wrong.</summary>
    public IReadOnlyList<Objection> Objections => _objections;

    /// <summary>The latest conversion, a code a channel.</summary>
    public ReadOnlySpan<int> Codes => _codes;

    /// <summary>Conversions since the simulation began.</summary>
    public long Conversions { get; private set; }

    public bool IsPowered { get; private set; }

    public bool IsInStandby { get; private set; }

    public bool IsConverting => _dueAt != long.MaxValue;

    /// <summary>RDATAC, the mode after every reset.</summary>
    public bool IsInContinuousRead { get; private set; }

    /// <summary>A defect: a bit for each register address that ignores writes.</summary>
    public int DeadRegisters { get; set; }

    /// <summary>Gives the levels of the four GPIO pins, GPIO1 lowest, for a conversion's number since START.</summary>
    public Func<long, int>? GpioLevels { get; set; }

    /// <summary>When DRDY will next fall, or <see cref="long.MaxValue"/>.</summary>
    public long NextDataReady => _dueAt;

    internal double ClockNanoseconds { get; }

    internal RegisterFile Registers { get; }

    internal SerialInterface Serial { get; }

    /// <summary>Looks at a register without using the bus.</summary>
    public byte Peek(int address) => Registers.Read(address);

    /// <summary>The PWDN and RESET pins together. Registers do not survive a power-down.</summary>
    public void SetPower(bool powered)
    {
        if (powered == IsPowered)
            return;

        IsPowered = powered;
        Reset(_clock.Nanoseconds, PowerOnClocks);
    }

    /// <summary>A brown-out or a static discharge.</summary>
    public void ResetItself() => Reset(_clock.Nanoseconds, ResetClocks);

    internal void Object(ObjectionKind kind, string detail)
    {
        if (_objections.Count < MostObjections)
            _objections.Add(new Objection(kind, _clock.Elapsed, detail));
    }

    /// <summary>Whether the chip, in its present state, listens to an opcode.</summary>
    internal bool Accepts(int opcode, long now)
    {
        if (!IsPowered || now < _readyAt)
            Object(ObjectionKind.TooEarly, $"Opcode {opcode:X2} came before the chip was ready.");
        else if (IsInStandby && opcode != Opcodes.Wakeup)
            Object(ObjectionKind.InStandby, $"Opcode {opcode:X2} came in standby, where only WAKEUP may.");
        else if (IsInContinuousRead && opcode >= Opcodes.Rdata)
            Object(ObjectionKind.InContinuousRead, $"Opcode {opcode:X2} needs SDATAC first.");
        else
            return true;
        return false;
    }

    internal void Execute(int opcode, long now)
    {
        switch (opcode)
        {
            case Opcodes.Wakeup when IsInStandby:
                IsInStandby = false;
                _readyAt = now + Clocks(WakeClocks);
                RestartFilter(now);
                break;
            case Opcodes.Standby:
                IsInStandby = true;
                _dueAt = long.MaxValue;
                break;
            case Opcodes.Reset:
                Reset(now, ResetClocks);
                break;
            case Opcodes.Start when _started && !_options.StartPinHigh:
                Object(ObjectionKind.AlreadyStarted, "START during conversions may or may not restart them; send STOP first.");
                break;
            case Opcodes.Start:
                _started = true;
                RestartFilter(now);
                break;
            case Opcodes.Stop:
                _started = _options.StartPinHigh;
                break;
            case Opcodes.Rdatac or Opcodes.Sdatac:
                IsInContinuousRead = opcode == Opcodes.Rdatac;
                break;
            case Opcodes.Rdata when !_resultIsSound:
                Object(ObjectionKind.ReferenceNotReady, "The reference was off, or had not had 150 ms to settle.");
                break;
        }
    }

    internal void Write(int address, int value, long now)
    {
        if (RegisterFile.Fault(address, value) is { } fault)
        {
            Object(ObjectionKind.BadValue, $"Register {address:X2} cannot take {value:X2}: {fault}.");
            return;
        }

        if (RegisterFile.SelectsMicroamps(address, value))
            Object(ObjectionKind.UnsafeCurrent, $"LOFF = {value:X2} drives microamperes into the wearer.");
        if ((DeadRegisters >> address & 1) != 0)
            return;

        (bool referenceWasOn, byte before) = (Registers.ReferenceOn, Registers.Read(address));
        Registers.Write(address, value);
        if (Registers.ReferenceOn && !referenceWasOn)
            _referenceReadyAt = now + ReferenceNanoseconds;
        if (address == RegisterFile.Config1 && value != before)
            RestartFilter(now);
    }

    private long Clocks(long count) => (long)Math.Round(count * ClockNanoseconds);

    private void Reset(long now, int quietClocks)
    {
        Registers.Reset();
        Array.Clear(_result);
        _resultIsSound = true;
        IsInContinuousRead = IsPowered;
        IsInStandby = false;
        _readyAt = now + Clocks(quietClocks);
        _started = IsPowered && _options.StartPinHigh;
        RestartFilter(_readyAt);
    }

    private void RestartFilter(long now)
    {
        _startedAt = now;
        _conversion = 0;
        ScheduleNext();
    }

    // The first result takes four periods and nine clocks. Reckoning each from the start keeps rounding from adding up.
    private void ScheduleNext()
    {
        _dueAt = _started ? _startedAt + Clocks(((_conversion + 4) << (7 + Registers.RateCode)) + 9) : long.MaxValue;
        if (_started)
            _clock.At(_dueAt, _onDue);
    }

    private void OnDue()
    {
        // An appointment made before a restart or a reset.
        if (_clock.Nanoseconds < _dueAt)
            return;

        Converting?.Invoke(_conversion);
        bool converted = Inputs.Convert(_conversion++, ClockNanoseconds * (128 << Registers.RateCode) / 1e9, _codes);
        _started &= !Registers.SingleShot;
        ScheduleNext();
        if (!converted)
            return;

        // Without its reference the modulator's output means nothing.
        _resultIsSound = Registers.ReferenceOn && _clock.Nanoseconds >= _referenceReadyAt;
        if (!_resultIsSound)
            Array.Clear(_codes);

        Registers.PinLevels = GpioLevels?.Invoke(_conversion - 1) ?? 0;
        Pack(Registers.StatusWord, 0);
        for (int channel = 0; channel < _codes.Length; channel++)
            Pack(_codes[channel], StatusBytes + 3 * channel);
        Conversions++;
        Serial.OnDataReady();
        DataReady?.Invoke();
    }

    private void Pack(int value, int offset) =>
        (_result[offset], _result[offset + 1], _result[offset + 2]) = ((byte)(value >> 16), (byte)(value >> 8), (byte)value);
}
