using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// Boot, sleep, and all that happens by the clock. Times are milliseconds that wrap, compared by their difference.
/// </summary>
internal sealed class Housekeeping(
    Ports ports, JobBoard board, LinkSet links, StreamControl stream, SettingsStore settings, Battery battery, Health health,
    StatusReporter status)
{
    private const int TickMilliseconds = 50;

    // Ticks are half a second apart while frames set the pace, and this makes it every second one.
    private const int StatusMilliseconds = 900;

    private const int BatteryMilliseconds = 4000;
    private const int MinuteMilliseconds = 60_000;
    private const int ClearBondsMilliseconds = 5000;

    // A stream that ends on a flat battery gets this many more readings' time to say so.
    private const int GraceReadings = 1;

    private readonly StatusLed _led = new(ports.Indicator);
    private int _tickedAt;
    private int _statusAt;
    private int _measuredAt;
    private int _activeAt;
    private int _buttonUpAt;
    private bool _sawActivity;
    private bool _bondsCleared;
    private int _readingsSinceFlat;

    private int Now => (int)(ports.Clock.Microseconds() / 1000);

    public void Boot()
    {
        _led.Show(stream.State, false, 0);
        if (RebootNote.Take(ports.Storage))
            health.Report(Fault.Stalled);
        Fault fault = settings.Load(ports.Entropy);
        if (fault != Fault.None)
            health.Report(fault);

        // The passkey is drawn with the radio on, because only then is the ESP32's generator truly random.
        links.Advertise(settings.Read().Name, settings.SerialNumber);
        if (settings.Passkey == RadioInbox.NoPasskey)
        {
            links.ClearBonds();
            if (!settings.Provision(ports.Entropy))
                health.Report(Fault.Storage);
        }

        links.UsePasskey(settings.Passkey);
        battery.Measure();
        stream.Prepare(converter: true);
        _tickedAt = _statusAt = _measuredAt = _activeAt = _buttonUpAt = Now;
    }

    public void KeepAwake() => _sawActivity = true;

    /// <summary>Asks for a tick if one is due. While the converter runs, its frames do that instead.</summary>
    public void Poll()
    {
        if (Now - _tickedAt >= TickMilliseconds)
            board.Pending |= Jobs.Tick;
    }

    public void Tick()
    {
        int now = _tickedAt = Now;
        DeviceState state = stream.State;
        _led.Show(state, battery.IsLow, now);
        if (now - _measuredAt >= BatteryMilliseconds)
        {
            _measuredAt = now;
            board.Pending |= Jobs.Battery;
        }

        if (state is DeviceState.Streaming or DeviceState.Recovering)
            TickStreaming(now);
        else
            TickIdle(now);
    }

    public void CheckBattery()
    {
        battery.Measure();
        if (!battery.IsFlat)
        {
            _readingsSinceFlat = 0;
            return;
        }

        if (stream.IsRunning)
            stream.Stop(StopReason.BatteryFlat);
        else if (stream.State != DeviceState.Stopping || ++_readingsSinceFlat > GraceReadings)
            Sleep();
    }

    private void TickStreaming(int now)
    {
        _activeAt = _buttonUpAt = now;
        board.Pending |= Jobs.Poll;
        if (now - _statusAt < StatusMilliseconds)
            return;

        // Behind a stalled link a status would only go stale, in room that events need.
        Link? link = stream.Link;
        if (link is not null && !link.HasMessages)
        {
            _statusAt = now;
            status.Request(link);
        }
    }

    private void TickIdle(int now)
    {
        bool pressed = ports.Power.IsButtonDown();
        if (!pressed)
        {
            _buttonUpAt = now;
            _bondsCleared = false;
        }
        else if (!_bondsCleared && now - _buttonUpAt >= ClearBondsMilliseconds)
        {
            _bondsCleared = true;
            links.ClearBonds();
        }

        if (pressed || _sawActivity || settings.SleepMinutes == 0 || ports.Power is IButtonless)
            _activeAt = now;
        else if (now - _activeAt >= settings.SleepMinutes * MinuteMilliseconds)
            Sleep();
        _sawActivity = false;
    }

    private void Sleep()
    {
        stream.Sleep();
        _led.Show(DeviceState.Asleep, false, 0);
        ports.Power.DeepSleep();
    }
}
