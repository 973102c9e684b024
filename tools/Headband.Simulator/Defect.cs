using Headband.Hal;
using Headband.Protocol;

namespace Headband.Simulator;

/// <summary>A way in which a board can be bad. The rig claims to catch each one, over either link.</summary>
/// <param name="Name">As <c>headband simulate --fault</c> takes it.</param>
internal sealed record Defect(string Name)
{
    private const double LateSeconds = 6;

    private static readonly TimeSpan Hesitation = TimeSpan.FromMilliseconds(240);

    public static IReadOnlyList<Defect> All { get; } =
    [
        OfChip("wrong-part", chip => chip with { Channels = 4 }),
        OfChip("noisy-supply", chip => chip with { NoiseFactor = 3 }),
        OfChip("frozen-converter", chip => chip with { NoiseFactor = 0 }),
        OfChip("gain-error", chip => chip with { GainError = 0.05 }),
        OfChip("fast-clock", chip => chip with { ClockError = 0.02 }),
        OfBoard("drdy-ringing", board =>
            board.Bus.DataReady += () => board.Bus.Pulses += board.Chip.Conversions % 1200 == 1199 ? 1 : 0),
        OfLead("broken-lead", (inputs, lead) => inputs.Electrodes[lead].Detach()),
        OfLead("dry-electrode", (inputs, lead) => inputs.Electrodes[lead].Ohms = 900_000),
        OfBoard("no-reference", board => board.Chip.Inputs.Reference.Detach()),
        OfChip("wrong-reference", chip => chip with { Reference = ReferencePin.Srb2 }),
        OfLead("input-noise", (inputs, lead) => inputs.Electrodes[lead].NoiseMicrovolts = 20),
        OfLead("mains", (inputs, lead) => inputs.Electrodes[lead].MainsMicrovolts = 5000),
        OfLead("offset", (inputs, lead) => inputs.Electrodes[lead].OffsetMicrovolts = 150_000),
        OfLead("swapped-leads", (inputs, lead) => (inputs.Wiring[lead - 1], inputs.Wiring[lead]) = (lead, lead - 1)),
        OfLead("duplicated-leads", (inputs, lead) => inputs.Wiring[lead] = lead - 1),
        OfLead("shorted-lead", (inputs, lead) => inputs.Electrodes[lead].Ohms = 0),
        OfLead("joined-leads", (inputs, lead) => Join(inputs, lead + 1)),
        OfBoard("shorted-leads", board => Join(board.Chip.Inputs, board.Chip.Inputs.Wiring.Count)),
        Opens("late-lead", LeadOf, seconds => seconds >= LateSeconds),
        Opens("late-reference", board => board.Chip.Inputs.Reference, seconds => seconds >= LateSeconds),
        Opens("loose-lead", LeadOf, seconds => seconds % 2 is >= 1 and < 1.5),
        Opens("loose-reference", board => board.Chip.Inputs.Reference, seconds => seconds % 2 is >= 1 and < 1.5),
        OfBoard("late-rails", board => OverTime(board, seconds =>
            board.Chip.Inputs.Reference.OffsetMicrovolts = seconds >= LateSeconds ? 300_000 : 0)),
        OnFixture("tone", seconds => 500 * Math.Sin(Math.Tau * 10 * seconds)),
        OnFixture("spikes", seconds => Math.Round(seconds * Ads1299.RateHz) % 400 == 399 ? 2000 : 0),
        OnFixture("pops", seconds => seconds < 3 ? 0 : 1000 * Math.Exp(-(seconds % 3) / 0.2)),
        OnFixture("drift", seconds => 2000 * seconds),
        OfBoard("converter-reset", board => board.Bus.DataReady += () =>
        {
            if (board.Chip.Conversions == 500)
                board.Clock.After(TimeSpan.FromMilliseconds(1), board.Chip.ResetItself);
        }),
        OfBoard("no-battery", board =>
        {
            board.Power.BatteryMillivolts = 0;
            board.Reboot();
        }),
        OfBoard("draining-battery", board => OverTime(board, _ => board.Power.BatteryMillivolts -= 6.0 / Ads1299.RateHz)),
        OfBoard("bit-flip", board => RewriteSamples(board, (samples, packet) =>
            samples.Corrected ? packet : [.. packet[..^1], (byte)(packet[^1] ^ 1)])),
        OfBoard("other-arithmetic", board => RewriteSamples(board, (samples, packet) =>
            samples.Corrected ? MoveOneCodeIntoTheCorrection(samples, packet) : packet)),
        OfBoard("long-pauses", board => board.AfterPass += _ =>
            board.Clock.Sleep(board.Chip.IsConverting && board.Chip.Conversions % 500 == 499 ? 30 : 0)),
        OfBoard("lost-packet", board =>
        {
            board.Ble.Loses = packet => Packet.Decode(packet) is SamplesPacket { FirstIndex: 0 };
            RewriteSamples(board, (samples, packet) => samples.FirstIndex == 0 && board.Chip.IsConverting ? null : packet);
        }),
        new("slow-link")
        {
            Build = options => options with
            {
                Ble = options.Ble with { ConnectionInterval = Hesitation, PacketsPerEvent = 20, Buffers = 20 },
            },

            // Not during injection, whose hundreds of round trips would take minutes.
            Damage = board => board.Uart.Delay = () => board.Chip.IsConverting ? Hesitation : TimeSpan.Zero,
        },
        new("slow-interpreter")
        {
            // With the native ring, since polling would also lose frames.
            Build = options => options with { Capture = CaptureKind.Ring },
            Damage = board => board.Clock.Costs = new PortCosts { RingRead = TimeSpan.FromMilliseconds(3.3) },
        },
        OfBoard("no-reconnect", board => OnDrop(board, () => (board.Ble.IsAdvertising, board.Uart.Damages) = (false, _ => []))),
        OfBoard("reboot-on-drop", board => OnDrop(board, board.Power.Reboot)),
    ];

    /// <summary>What lies under the electrodes when they are plugged into a fixture.</summary>
    public static ISignalSource Fixture => new GeneratedSignal((_, _) => 0) { IsRecorded = false };

    /// <summary>It brings a fixture, unless the board has a source already.</summary>
    public bool NeedsFixture { get; private init; }

    private Func<SimulatorOptions, SimulatorOptions> Build { get; init; } = options => options;

    private Action<SimulatedHeadband>? Damage { get; init; }

    /// <summary>A headband with these defects.</summary>
    /// <param name="defects">Any of <see cref="All"/>.</param>
    /// <param name="options">The sound board, with its source.</param>
    /// <param name="fixtureKilohms">The resistance in each lead, as far as it goes.</param>
    public static SimulatedHeadband Board(
        IReadOnlyCollection<Defect> defects, SimulatorOptions options, IEnumerable<double>? fixtureKilohms = null)
    {
        // It is set up for the way it should have been wired.
        ISignalSource source = options.Source
            ?? (defects.Any(defect => defect.NeedsFixture) ? Fixture : new SyntheticWearer(options.Wearer));
        options = options with { Source = source };
        SimulatorOptions built = defects.Aggregate(options, (sound, defect) => defect.Build(sound));
        DeviceSettings settings = Factory.SettingsFor(source, built.Chip with { Reference = options.Chip.Reference });
        SimulatedHeadband board = new(built with { Settings = options.Settings ?? settings });
        foreach ((Electrode electrode, double kilohms) in board.Chip.Inputs.Electrodes.Zip(fixtureKilohms ?? []))
            electrode.Ohms = 1000 * kilohms;
        foreach (Defect defect in defects)
            defect.Damage?.Invoke(board);
        return board;
    }

    private static Defect OfChip(string name, Func<ChipOptions, ChipOptions> change) =>
        new(name) { Build = options => options with { Chip = change(options.Chip) } };

    private static Defect OfBoard(string name, Action<SimulatedHeadband> damage) => new(name) { Damage = damage };

    private static Defect OfLead(string name, Action<AnalogFrontEnd, int> damage) =>
        OfBoard(name, board => damage(board.Chip.Inputs, LeadNumber(board)));

    /// <summary>The electrode is off at these seconds of each stream.</summary>
    private static Defect Opens(string name, Func<SimulatedHeadband, Electrode> of, Func<double, bool> isOff) =>
        OfBoard(name, board =>
        {
            (Electrode electrode, double ohms) = (of(board), of(board).Ohms);
            OverTime(board, seconds => electrode.Ohms = isOff(seconds) ? double.PositiveInfinity : ohms);
        });

    /// <summary>One lead picks up these microvolts, by the seconds of each stream.</summary>
    private static Defect OnFixture(string name, Func<double, double> microvolts) =>
        OfBoard(name, board => OverTime(board, seconds => LeadOf(board).OffsetMicrovolts = microvolts(seconds))) with
        {
            NeedsFixture = true,
        };

    /// <summary>The sixth lead, or else the last.</summary>
    private static int LeadNumber(SimulatedHeadband board) =>
        Math.Min(6, Math.Min(board.Chip.Inputs.Electrodes.Count, board.Source.ChannelNames.Count)) - 1;

    private static Electrode LeadOf(SimulatedHeadband board) => board.Chip.Inputs.Electrodes[LeadNumber(board)];

    private static void Join(AnalogFrontEnd inputs, int leads)
    {
        for (int lead = 0; lead < leads; lead++)
            inputs.Wiring[lead] = 0;
    }

    private static void OverTime(SimulatedHeadband board, Action<double> act) =>
        board.Chip.Converting += conversion => act((double)conversion / Ads1299.RateHz);

    private static void OnDrop(SimulatedHeadband board, Action fail)
    {
        void FailIf(bool dropped)
        {
            if (dropped && board.Firmware.State == DeviceState.Streaming)
                fail();
        }

        board.Ble.ConnectionChanged += up => FailIf(!up && board.Ble.IsAdvertising);
        board.Uart.HostOpened += () => FailIf(true);
    }

    /// <summary>Changes or drops the UART's samples under a good checksum, as a fault inside the device would.</summary>
    private static void RewriteSamples(SimulatedHeadband board, Func<SamplesPacket, byte[], byte[]?> change)
    {
        SerialDeframer deframer = new();
        Func<byte[], byte[]>? earlier = board.Uart.Damages;
        board.Uart.Damages = bytes =>
        {
            bytes = earlier?.Invoke(bytes) ?? bytes;
            List<byte> frames = [];
            deframer.Push(bytes, 0, bytes.Length, packet =>
            {
                if ((Packet.Decode(packet) is SamplesPacket samples ? change(samples, packet) : packet) is { } sent)
                    frames.AddRange(SerialFrame.Encode(sent));
            });
            return [.. frames];
        };
    }

    /// <summary>The last frame's cleaned samples change, while the raw ones that they restore to stay right.</summary>
    /// <param name="samples">A view of the packet, which follows its changes.</param>
    /// <param name="packet">Its bytes.</param>
    private static byte[] MoveOneCodeIntoTheCorrection(SamplesPacket samples, byte[] packet)
    {
        int last = samples.FrameCount - 1;
        int[] raw = [.. Enumerable.Range(0, samples.ChannelCount).Select(channel => samples.RawSample(last, channel))];
        packet[^2] ^= 1;
        for (int channel = 0; channel < raw.Length; channel++)
        {
            int code = samples.Sample(last, channel) + raw[channel] - samples.RawSample(last, channel);
            int at = packet.Length - 2 - 3 * (raw.Length - channel);
            (packet[at], packet[at + 1], packet[at + 2]) = ((byte)(code >> 16), (byte)(code >> 8), (byte)code);
        }

        return packet;
    }
}
