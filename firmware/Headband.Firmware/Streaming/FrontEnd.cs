using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>The converter as the firmware uses it: the driver, with its waits kept and its faults named and reported.</summary>
internal sealed class FrontEnd(Ports ports, Health health)
{
    /// <summary>Whether the chip worked when it was last tried.</summary>
    public bool Works;

    // Long enough for its supply pins to let go of whatever state it was stuck in.
    public const int OffMilliseconds = 20;

    private readonly Ads1299 _chip = new(ports.Capture);
    private readonly ConverterSettings _settings = new();

    /// <summary>How many channels settings may count on: all eight if the chip has never answered.</summary>
    public int Channels => _chip.ChannelCount == 0 ? Ads1299.MaxChannels : _chip.ChannelCount;

    public int Id => _chip.Id;

    /// <summary>Makes sure that the idle chip is in order. If it is not, powering it up from cold takes over a second.</summary>
    public Fault Prepare()
    {
        if (Works && Check() == Fault.None)
            return Fault.None;

        _chip.PowerDown();
        ports.Clock.Sleep(OffMilliseconds);
        _chip.PowerUp();
        ports.Clock.Sleep(Ads1299.PowerUpMilliseconds);
        Fault fault = Reset();
        if (fault == Fault.None)
            ports.Clock.Sleep(Ads1299.ReferenceMilliseconds);
        return fault;
    }

    public void Start() => _chip.Start();

    public void PowerUp() => _chip.PowerUp();

    public void PowerDown() => _chip.PowerDown();

    /// <summary>It is in no known state, as half way through a recovery.</summary>
    public void Distrust() => Works = false;

    /// <summary>None if the frame is a bad one.</summary>
    public int OpenElectrodes(byte[] frame) =>
        (frame[Ads1299.StatusOffset] & Ads1299.HeaderMask) == Ads1299.Header ? _chip.OpenElectrodes(frame) : 0;

    public Fault Configure(DeviceSettings settings, StreamMode mode, int channels)
    {
        _settings.Gain = settings.Gain;
        _settings.Reference = settings.Reference == 1 ? ReferencePin.Srb1 : ReferencePin.Srb2;
        _settings.Channels = (1 << channels) - 1;
        _settings.BiasChannels = settings.BiasDrive ? _settings.Channels : 0;
        _settings.Input = mode switch
        {
            StreamMode.TestSignal => ConverterInput.TestSignal,
            StreamMode.Shorted => ConverterInput.Shorted,
            _ => ConverterInput.Electrodes,
        };
        _settings.LeadOff = mode switch
        {
            StreamMode.Impedance => LeadOffMode.Ac,
            StreamMode.Electrodes when settings.ContactSensing => LeadOffMode.Dc,
            _ => LeadOffMode.Off,
        };
        return Judge(_chip.Configure(_settings));
    }

    /// <summary>Resets the chip and gives it its last configuration. The reference must then be left to settle.</summary>
    public Fault Reset()
    {
        ConverterFault fault = _chip.Reset();
        return Judge(fault == ConverterFault.None ? _chip.Configure(_settings) : fault);
    }

    public Fault Check() => Judge(_chip.Check());

    /// <summary>Reports a fault that the driver cannot see.</summary>
    public Fault Blame(Fault fault)
    {
        Works = false;
        health.Report(fault);
        return fault;
    }

    /// <summary>Stops conversions and every current through the wearer.</summary>
    public void Rest()
    {
        if (Works)
            _chip.Standby();
        else
            _chip.PowerDown();
    }

    private Fault Judge(ConverterFault fault)
    {
        Works = true;
        return fault switch
        {
            ConverterFault.None => Fault.None,
            ConverterFault.StuckLow => Blame(Fault.BusStuckLow),
            ConverterFault.StuckHigh => Blame(Fault.BusStuckHigh),
            ConverterFault.WrongId => Blame(Fault.WrongChip),
            ConverterFault.SelfReset => Blame(Fault.ConverterReset),
            _ => Blame(Fault.RegisterMismatch),
        };
    }
}
