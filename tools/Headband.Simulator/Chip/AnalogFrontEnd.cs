using Headband.Hal;

namespace Headband.Simulator;

/// <summary>
/// The physical side of the chip: electrodes, multiplexers, amplifiers and modulators, from microvolts to codes.
/// </summary>
public sealed class AnalogFrontEnd
{
    private const double ReferenceMicrovolts = 4_500_000;
    private const int FullScale = 1 << 23;
    private const int OffsetCodes = -800;
    private const double TestMicrovolts = ReferenceMicrovolts / 2400;
    private const double RoomTemperatureMicrovolts = 145_300;
    private const int ElectrodeMux = 0, SupplyMux = 3, TemperatureMux = 4, TestMux = 5;

    // What an input picks up when nothing holds it.
    private const double FloatingMicrovolts = 3000;
    private const double MainsHz = 50;

    // The datasheet's noise with shorted inputs, in µV RMS, by data rate and gain.
    private static readonly double[][] NoiseMicrovolts =
    [
        [21.70, 10.85, 5.60, 3.87, 3.05, 2.27, 1.66],
        [6.93, 3.65, 1.98, 1.31, 1.11, 0.92, 0.80],
        [4.33, 2.28, 1.24, 0.93, 0.79, 0.65, 0.56],
        [3.06, 1.61, 0.88, 0.66, 0.56, 0.46, 0.40],
        [2.17, 1.14, 0.62, 0.46, 0.39, 0.32, 0.28],
        [1.53, 0.81, 0.44, 0.33, 0.28, 0.23, 0.20],
        [1.08, 0.57, 0.31, 0.23, 0.20, 0.16, 0.14],
    ];

    private readonly ChipOptions _options;
    private readonly RegisterFile _registers;
    private readonly LeadOffCircuit _leadOff;
    private readonly ISignalSource _source;
    private readonly Noise _noise;
    private readonly Electrode[] _electrodes;
    private readonly double[] _signal;
    private double _seconds;

    internal AnalogFrontEnd(ChipOptions options, RegisterFile registers, ISignalSource source)
    {
        _options = options;
        _registers = registers;
        _leadOff = new LeadOffCircuit(registers);
        _source = source;
        _noise = new Noise(options.Seed);
        _electrodes = [.. Enumerable.Range(0, options.Channels).Select(_ => new Electrode())];
        Wiring = Enumerable.Range(0, options.Channels).ToArray();
        _signal = new double[Math.Max(options.Channels, source.ChannelNames.Count)];
    }

    public IReadOnlyList<Electrode> Electrodes => _electrodes;

    public Electrode Reference { get; } = new() { Ohms = 5_000 };

    /// <summary>The electrode of each channel's lead. Change it to swap leads, or to put two on one electrode.</summary>
    public IList<int> Wiring { get; }

    /// <summary>The source has run out, and conversions of the electrodes have ended with it.</summary>
    public bool SourceEnded { get; internal set; }

    /// <summary>The latest conversion lies in a gap of the source.</summary>
    internal bool InGap { get; private set; }

    /// <summary>Makes one conversion. False if that needs the source and it is over.</summary>
    internal bool Convert(long conversion, double seconds, Span<int> codes)
    {
        int onElectrodes = 0;
        for (int channel = 0; channel < codes.Length; channel++)
            onElectrodes |= _registers.IsPowered(channel) && _registers.Mux(channel) == ElectrodeMux ? 1 << channel : 0;

        SourceEnded = onElectrodes != 0 && !_source.Read(seconds, _signal.AsSpan(0, _source.ChannelNames.Count));
        InGap = onElectrodes != 0 && !SourceEnded && _source.WasMissing;
        if (SourceEnded)
            return false;

        _seconds += seconds;
        _leadOff.Advance(conversion);
        bool srb1 = _options.Reference == ReferencePin.Srb1;
        int electrodeSources = (srb1 ? _registers.SourcesP : _registers.SourcesN) & onElectrodes;
        int referenceSources = (srb1 ? _registers.SourcesN : _registers.SourcesP) & onElectrodes;
        double referenceDrop = _leadOff.Microvolts(Reference, referenceSources, positivePin: !srb1);

        // Channels on one electrode share its voltage, and their currents add up in it.
        Span<int> leadsOn = stackalloc int[_electrodes.Length];
        Span<double> atElectrode = stackalloc double[_electrodes.Length];
        double atReference = OwnMicrovolts(Reference);
        for (int i = 0; i < _electrodes.Length; i++)
        {
            leadsOn[Wiring[i]] |= 1 << i;
            atElectrode[i] = _signal[i] + OwnMicrovolts(_electrodes[i]) - atReference;
        }

        int openElectrodes = 0;
        for (int channel = 0; channel < codes.Length; channel++)
        {
            if ((onElectrodes >> channel & 1) == 0)
            {
                codes[channel] = _registers.IsPowered(channel) ? Digitise(channel, InternalInput(channel, conversion)) : 0;
                continue;
            }

            int site = Wiring[channel];
            double drop = _leadOff.Microvolts(_electrodes[site], electrodeSources & leadsOn[site], positivePin: srb1);
            openElectrodes |= _leadOff.Trips(drop) ? 1 << channel : 0;
            codes[channel] = ConvertElectrode(channel, _electrodes[site], atElectrode[site], drop - referenceDrop);
        }

        // Every channel's comparator sees the shared reference, whichever one feeds it.
        int openReference = _leadOff.Trips(referenceDrop) ? onElectrodes : 0;
        _registers.SetLeadOffStatus(srb1 ? openElectrodes : openReference, srb1 ? openReference : openElectrodes);
        return true;
    }

    private double Mains(double peak) => peak == 0 ? 0 : peak * Math.Sin(Math.Tau * MainsHz * _seconds);

    private double OwnMicrovolts(Electrode electrode) => electrode.OffsetMicrovolts + Mains(electrode.MainsMicrovolts)
        + (electrode.NoiseMicrovolts == 0 ? 0 : electrode.NoiseMicrovolts * _noise.Normal());

    private int ConvertElectrode(int channel, Electrode electrode, double signalMicrovolts, double leadOffMicrovolts)
    {
        bool srb1 = _options.Reference == ReferencePin.Srb1;
        bool routed = _registers.Srb1 == srb1 && _registers.Srb2(channel) != srb1;
        bool floating = !routed || electrode.IsOff || Reference.IsOff;
        double microvolts = floating ? Mains(FloatingMicrovolts) : signalMicrovolts;

        if (_source.IsRecorded && !floating && _registers.LeadOffFrequencyCode == 0)
            return Quantise(channel, srb1 ? microvolts : -microvolts, offsetCodes: 0);
        return Digitise(channel, (srb1 ? 1 : -1) * (microvolts + leadOffMicrovolts));
    }

    private double InternalInput(int channel, long conversion) => _registers.Mux(channel) switch
    {
        SupplyMux => channel is 2 or 3 ? 3_300_000 / 4 : 2_500_000,
        TemperatureMux => RoomTemperatureMicrovolts,
        TestMux when _registers.InternalTest => (_registers.DoubleTest ? 2 : 1) * TestMicrovolts * TestWave(conversion),
        _ => 0,
    };

    /// <summary>
    /// The square wave, which START begins at its positive half. The decimator spreads each edge over three samples.
    /// </summary>
    private double TestWave(long conversion)
    {
        if (_registers.TestFrequencyCode == 3)
            return -1;

        int halfPeriodLog2 = 20 - _registers.TestFrequencyCode - 7 - _registers.RateCode;
        double Level(long at) => at < 0 || (at >> halfPeriodLog2 & 1) == 0 ? 1 : -1;
        return (Level(conversion) + 4 * Level(conversion - 1) + Level(conversion - 2)) / 6;
    }

    private int Digitise(int channel, double microvolts)
    {
        double noise =
            _options.NoiseFactor * NoiseMicrovolts[_registers.RateCode][_registers.GainCode(channel)] * _noise.Normal();
        return Quantise(channel, microvolts * (1 + _options.GainError) + noise, OffsetCodes);
    }

    private int Quantise(int channel, double microvolts, int offsetCodes)
    {
        double code = Math.Round(microvolts * _registers.Gain(channel) * (FullScale / ReferenceMicrovolts)) + offsetCodes;
        return (int)Math.Clamp(code, -FullScale, FullScale - 1);
    }
}
