namespace Headband.Transports;

/// <summary>What a host sees of an OpenBCI Cyton: its answers to commands, and its packets.</summary>
internal sealed class CytonBoard
{
    public const int Baud = 115_200;
    public const int PacketBytes = 33;

    private const int Channels = 8;
    private const byte StartByte = 0xA0;
    private const byte EndByte = 0xC0;
    private const byte DigitalEndByte = 0xC1;
    private const int FirstSampleOffset = 2;
    private const int AuxOffset = FirstSampleOffset + (3 * Channels);
    private const int TriggerInputs = 4;
    private const int MaxCode = 0x7FFFFF;
    private const int DefaultGain = 24;
    private const double CodesPerMicrovoltAtGain1 = (MaxCode + 1) / 4.5e6;
    private const string ChannelOnKeys = "!@#$%^&*";
    private const string Version = "v3.1.2";
    private const string Banner =
        $"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\nLIS3DH Device ID: 0x00\nFirmware: {Version}\n";

    private static readonly int[] GainByCode = [1, 2, 4, 6, 8, 12, 24];

    // BrainFlow scales by the last gain it asked for, whatever we answer, so the packets follow that gain.
    private readonly int[] _gains = new int[Channels];
    private readonly bool[] _off = new bool[Channels];
    private byte _sampleNumber;
    private int _radioChannel = 1;
    private bool _digital;

    public CytonBoard() => RestoreDefaults();

    public bool Streaming { get; private set; }

    /// <summary>Whether the headband sends its trigger inputs, without which digital mode would show no change ever.</summary>
    public bool HasTrigger { get; set; }

    /// <summary>
    /// Carries out a command and gives the reply. There is none while streaming, when it would break the packets.
    /// </summary>
    public string? Execute(string command) => Answer(command) is string reply && !Streaming ? reply + "$$$" : null;

    /// <summary>Lost samples use up their numbers, which is how a Cyton's host learns of a loss.</summary>
    public void Skip(long frames) => _sampleNumber = unchecked((byte)(_sampleNumber + frames));

    /// <summary>
    /// Writes one frame. Channels that the headband lacks read zero, and so does the accelerometer. In digital mode the trigger
    /// inputs are the pins D11, D12, D13 and D17, a byte each.
    /// </summary>
    public void WritePacket(ReadOnlySpan<double> microvolts, int triggerLevels, Span<byte> packet)
    {
        packet[..PacketBytes].Clear();
        packet[0] = StartByte;
        packet[1] = unchecked(_sampleNumber++);
        for (int channel = 0; channel < microvolts.Length; channel++)
        {
            double exact = _off[channel] ? 0 : microvolts[channel] * _gains[channel] * CodesPerMicrovoltAtGain1;
            int code = (int)Math.Clamp(Math.Round(exact), -MaxCode - 1, MaxCode);
            Span<byte> sample = packet[(FirstSampleOffset + (3 * channel))..];
            (sample[0], sample[1], sample[2]) = unchecked(((byte)(code >> 16), (byte)(code >> 8), (byte)code));
        }

        for (int input = 0; _digital && input < TriggerInputs; input++)
            packet[AuxOffset + input] = (byte)(triggerLevels >> input & 1);
        packet[PacketBytes - 1] = _digital ? DigitalEndByte : EndByte;
    }

    private string? Answer(string command) => command switch
    {
        "b" => Start(),
        "s" => Stop(),
        "v" => Reset(),
        "V" => Version,
        "d" => RestoreDefaults(),
        "D" => "060110",
        [>= '1' and <= '8' and char key] => Switch(key - '1', off: true),
        [char key] when ChannelOnKeys.Contains(key) => Switch(ChannelOnKeys.IndexOf(key), off: false),
        ['x', ..] => SetChannel(command),
        ['z', >= '1' and <= '8' and char key, '0', '0', 'Z'] => $"Success: Lead off set for {key}",
        ['z', ..] => "Failure: the bridge cannot measure impedance; use headband config",
        "~~" or "~6" => "Success: Sample rate is 250Hz",
        ['~', ..] => "Failure: the headband samples at 250Hz only",
        "//" => SetMode(_digital),
        "/0" => SetMode(digital: false),
        "/3" => HasTrigger ? SetMode(digital: true) : "Failure: the headband's trigger is off; use headband config trigger=on",
        ['/', ..] => "Failure: the bridge has the default and digital board modes only",
        ">" => "Time stamp OFF",
        "c" or "C" => "8",
        [CytonCommandReader.DonglePrefix, .. string request] => AnswerAsDongle(request),
        "0" or "-" or "=" or "[" or "]" or "p" => "Failure: the bridge has no test signals; use headband rig",
        "<" or "?" or ['`', ..] => "Failure: the bridge has no time stamps, registers or markers",
        [char key] when "ASFGHJKLa".Contains(key) => "Failure: the bridge has no SD card; use headband record",
        [char key] when "qwertyuiQWERTYUI".Contains(key) => "Failure: the bridge has 8 channels only",
        _ => null,
    };

    // There is no radio, so the board is on whichever channel a host looks for it.
    private string AnswerAsDongle(string request)
    {
        const int RadioChannels = 25;
        if (request is ['\u0001' or '\u0002', char channel])
        {
            if (channel is < '\u0001' or > (char)RadioChannels)
                return $"Failure: Verify channel number is 1-{RadioChannels}";
            _radioChannel = channel;
        }

        return request switch
        {
            ['\0'] or ['\u0001', _] => $"Success: Host and Device on Channel number: {_radioChannel}",
            ['\u0002', _] => $"Success: Host override - Channel number: {_radioChannel}",
            ['\a'] => "Success: System is Up",
            _ => "Failure: the bridge has no radio to set up",
        };
    }

    private string SetMode(bool digital)
    {
        _digital = digital;
        return digital ? "Success: digital" : "Success: default";
    }

    private string? Start()
    {
        if (!Streaming)
            _sampleNumber = 0;
        Streaming = true;
        return null;
    }

    private string? Stop()
    {
        Streaming = false;
        return null;
    }

    private string Reset()
    {
        Stop();
        SetMode(digital: false);
        RestoreDefaults();
        return Banner;
    }

    private string RestoreDefaults()
    {
        Array.Fill(_gains, DefaultGain);
        Array.Clear(_off);
        return "updating channel settings to default";
    }

    private string? Switch(int channel, bool off)
    {
        _off[channel] = off;
        return null;
    }

    private string SetChannel(string command)
    {
        if (command is not
            ['x', >= '1' and <= '8', '0' or '1', >= '0' and <= '6', >= '0' and <= '7', '0' or '1', '0' or '1', '0' or '1', 'X'])
        {
            return "Failure: expected x, channel 1-8, power-down 0-1, gain 0-6, input, bias, SRB2, SRB1, X";
        }

        // Before any refusal: BrainFlow has taken this gain already, and does not read the reply.
        int channel = command[1] - '1';
        _gains[channel] = GainByCode[command[3] - '0'];

        // Electrode input, in the bias, SRB2 on, SRB1 off. A channel that is off may ask for any wiring.
        const string DefaultWiring = "0110";
        bool off = command[2] == '1';
        if (!off && command[4..8] != DefaultWiring)
            return "Failure: the bridge cannot change a channel's input, bias or reference";

        _off[channel] = off;
        return $"Success: Channel set for {command[1]}";
    }
}
