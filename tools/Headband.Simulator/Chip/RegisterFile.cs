namespace Headband.Simulator;

/// <summary>
/// The ADS1299's registers and what their fields mean. It shares no constant with the driver, so that a mistake in one
/// shows against the other.
/// </summary>
internal sealed class RegisterFile
{
    public const int Count = 0x18;
    public const int Config1 = 0x01;
    public const int Config3 = 0x03;

    private const int Id = 0x00;
    private const int Config2 = 0x02;
    private const int Loff = 0x04;
    private const int Ch1Set = 0x05;
    private const int Ch8Set = 0x0C;
    private const int BiasSensP = 0x0D;
    private const int LoffSensP = 0x0F;
    private const int LoffSensN = 0x10;
    private const int LoffFlip = 0x11;
    private const int LoffStatP = 0x12;
    private const int LoffStatN = 0x13;
    private const int Gpio = 0x14;
    private const int Misc1 = 0x15;
    private const int Misc2 = 0x16;
    private const int Config4 = 0x17;

    private static readonly int[] Gains = [1, 2, 4, 6, 8, 12, 24];
    private static readonly double[] Amperes = [6e-9, 24e-9, 6e-6, 24e-6];
    private static readonly double[] Thresholds = [0.95, 0.925, 0.9, 0.875, 0.85, 0.8, 0.75, 0.7];

    private readonly byte[] _values = new byte[Count];
    private readonly int _channels;

    public RegisterFile(ChipOptions options)
    {
        _channels = options.Channels;
        _values[Id] = options.Id ?? (byte)(0x3C + (_channels - 4) / 2);
        Reset();
    }

    public int RateCode => _values[Config1] & 7;

    public bool MultipleReadBack => Bit(Config1, 6);

    public bool InternalTest => Bit(Config2, 4);

    public bool DoubleTest => Bit(Config2, 2);

    public int TestFrequencyCode => _values[Config2] & 3;

    public bool ReferenceOn => Bit(Config3, 7);

    public double LeadOffAmperes => Amperes[_values[Loff] >> 2 & 3];

    public int LeadOffFrequencyCode => _values[Loff] & 3;

    /// <summary>The positive comparator's threshold, as a share of the supply.</summary>
    public double Threshold => Thresholds[_values[Loff] >> 5];

    public int SourcesP => _values[LoffSensP];

    public int SourcesN => _values[LoffSensN];

    public int Flipped => _values[LoffFlip];

    public bool Srb1 => Bit(Misc1, 5);

    public bool SingleShot => Bit(Config4, 3);

    public bool ComparatorsOn => Bit(Config4, 1);

    /// <summary>What drives the four GPIO pins from outside.</summary>
    public int PinLevels { get; set; }

    public int StatusWord => 0xC00000 | _values[LoffStatP] << 12 | _values[LoffStatN] << 4 | Read(Gpio) >> 4;

    /// <summary>Why a value must not be written, or null.</summary>
    public static string? Fault(int address, int value)
    {
        (int reserved, int required) = address switch
        {
            Config1 => (0x98, 0x90),
            Config2 => (0xE8, 0xC0),
            Config3 => (0x60, 0x60),
            Loff => (0x10, 0),
            Misc1 => (0xDF, 0),
            Misc2 => (0xFF, 0),
            Config4 => (0xF5, 0),
            _ => (0, 0),
        };
        return address switch
        {
            _ when (value & reserved) != required => "a reserved bit is wrong",
            Config1 when (value & 7) == 7 => "there is no data rate 7",
            Config2 when (value & 3) == 2 => "there is no test frequency 2",
            >= Ch1Set and <= Ch8Set when (value >> 4 & 7) == 7 => "there is no gain 7",
            _ => null,
        };
    }

    public static bool SelectsMicroamps(int address, int value) => address == Loff && (value & 0x08) != 0;

    public bool IsPowered(int channel) => !Bit(Ch1Set + channel, 7);

    public int Gain(int channel) => Gains[GainCode(channel)];

    public int GainCode(int channel) => _values[Ch1Set + channel] >> 4 & 7;

    public bool Srb2(int channel) => Bit(Ch1Set + channel, 3);

    public int Mux(int channel) => _values[Ch1Set + channel] & 7;

    public void Reset()
    {
        Array.Clear(_values, Config1, Count - Config1);
        (_values[Config1], _values[Config2], _values[Config3], _values[Gpio]) = (0x96, 0xC0, 0x60, 0x0F);
        _values.AsSpan(Ch1Set, _channels).Fill(0x61);
    }

    public byte Read(int address) => address switch
    {
        // BIAS_STAT can read 1 with its sensing off. A pin that is an input reads its level.
        Config3 => (byte)(_values[Config3] | (ReferenceOn ? 1 : 0)),
        Gpio => (byte)((_values[Gpio] & ~(_values[Gpio] << 4)) | ((_values[Gpio] & PinLevels) << 4)),
        _ => _values[address],
    };

    public void Write(int address, int value)
    {
        int writable = address switch
        {
            Id or LoffStatP or LoffStatN => 0,
            Config3 => 0xFE,
            >= Ch1Set and <= Ch8Set => address - Ch1Set < _channels ? 0xFF : 0,
            >= BiasSensP and <= LoffFlip => (1 << _channels) - 1,
            _ => 0xFF,
        };
        _values[address] = (byte)(_values[address] & ~writable | value & writable);
    }

    public void SetLeadOffStatus(int positive, int negative) =>
        (_values[LoffStatP], _values[LoffStatN]) = ((byte)positive, (byte)negative);

    private bool Bit(int address, int bit) => (_values[address] >> bit & 1) != 0;
}
