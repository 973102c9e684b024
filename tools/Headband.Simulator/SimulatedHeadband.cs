using System.Diagnostics.CodeAnalysis;
using Headband.Client;
using Headband.Firmware;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Simulator;

/// <summary>
/// The real firmware on a simulated board, and a transport to it. It has no thread of its own: it runs while a receive waits,
/// or in <see cref="Step()"/> and <see cref="Run"/>, as fast as the processor allows and the same way every time.
/// </summary>
public sealed class SimulatedHeadband : IHeadbandTransport
{
    // The loop keeps timers of its own, which the clock knows nothing of. An idle runtime looks up this often too.
    private const long LongestIdleNanoseconds = 10_000_000;

    private const long ShortestPollNanoseconds = 50_000;

    // Time must move even when nothing is charged for computing.
    private const long ShortestPassNanoseconds = 1000;

    private readonly SimulatorOptions _options;
    private readonly SeededEntropy _entropy;
    private readonly SimulatedTransport _transport;

    public SimulatedHeadband(SimulatorOptions? options = null)
    {
        _options = options ??= new SimulatorOptions();
        _entropy = new SeededEntropy(options.Chip.Seed);
        Source = options.Source ?? new SyntheticWearer(options.Wearer);
        Chip = new SimulatedAds1299(Clock, Source, options.Chip);
        Bus = new SimulatedBus(Clock, Chip) { MissedShortPulses = SimulatedBus.UsualMissedShortPulses };
        Capture = options.Capture == CaptureKind.Ring
            ? new SimulatedRing(Clock, Bus, options.RingFrames)
            : new PolledRing(Bus, Clock);
        Ble = new BleLink(Clock, options.Ble);
        Radio = new SimulatedRadio(Ble);
        Uart = new SimulatedUart(Clock);
        Storage = new SimulatedStorage(Clock);
        Power = new SimulatedPower(Clock);
        _transport = NewTransport(options.Link);
        Reboot();
        DeviceSettings settings = options.Settings?.Copy() ?? Factory.SettingsFor(Source, options.Chip);
        if (options.PulseFrames is int period)
        {
            settings.Trigger = true;
            Chip.GpioLevels = frame => frame >= period && 10 * (frame % period) < period ? 1 : 0;
        }

        Factory.Store(this, settings);
    }

    public VirtualClock Clock { get; } = new();

    public ISignalSource Source { get; }

    /// <summary>The synthetic wearer, with the truth about its blinks and alpha; null if something else is the source.</summary>
    public SyntheticWearer? Wearer => Source as SyntheticWearer;

    public SimulatedAds1299 Chip { get; }

    public SimulatedBus Bus { get; }

    public ICapture Capture { get; }

    public BleLink Ble { get; }

    public SimulatedRadio Radio { get; }

    public SimulatedUart Uart { get; }

    public SimulatedStorage Storage { get; }

    public SimulatedPower Power { get; }

    /// <summary>The running firmware: a new one after each boot.</summary>
    public FirmwareLoop Firmware { get; private set; }

    /// <summary>
    /// Called after each pass of the loop, with whether it found work. It may advance the clock, as a collection would.
    /// </summary>
    public Action<bool>? AfterPass { get; set; }

    TimeProvider IHeadbandTransport.Clock => Clock;

    /// <summary>Held by whichever transport is running the simulation.</summary>
    internal Lock Turn { get; } = new();

    /// <summary>The last stream was stopped because its source ran out.</summary>
    internal bool ReplayIsOver { get; private set; }

    /// <summary>A headband with a recording under its electrodes. The stream stops by itself after the last sample.</summary>
    public static SimulatedHeadband Replaying(string path, SimulatorOptions? options = null) =>
        new((options ?? new SimulatorOptions()) with { Source = ReplayedRecording.Open(path) });

    /// <summary>A transport on the other link, for a second client.</summary>
    public IHeadbandTransport OpenTransport(LinkKind link) => link == _options.Link ? _transport : NewTransport(link);

    /// <summary>
    /// One pass of the firmware's loop. If that found nothing to do, time moves on to the next thing that happens.
    /// </summary>
    public void Step() => Step(long.MaxValue);

    public void Run(TimeSpan duration) => RunUntil(() => false, duration);

    /// <summary>Runs until a condition holds, or returns false when the time is up.</summary>
    public bool RunUntil(Func<bool> condition, TimeSpan timeout)
    {
        long deadline = Clock.Deadline(timeout);
        while (!condition())
        {
            if (Clock.Nanoseconds >= deadline)
                return false;
            Step(deadline);
        }

        return true;
    }

    /// <summary>Cuts the power and restores it. Only the storage remembers.</summary>
    [MemberNotNull(nameof(Firmware))]
    public void Reboot()
    {
        SwitchOff();
        Clock.Boot();
        Power.Boot();
        Firmware = new FirmwareLoop(new Ports
        {
            Capture = Capture,
            CaptureIsBuffered = _options.Capture == CaptureKind.Ring,
            Radio = Radio,
            Serial = Uart,
            Clock = Clock,
            Storage = Storage,
            Power = Power,
            Indicator = Power,
            Entropy = _entropy,
            HasBatteryGauge = true,
            IsSimulated = _options.SaysSimulated,
        });
    }

    public ValueTask ConnectAsync(CancellationToken cancellation) => _transport.ConnectAsync(cancellation);

    public ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation) =>
        _transport.SendAsync(command, cancellation);

    public ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation) =>
        _transport.ReceiveAsync(timeout, cancellation);

    public async ValueTask DisposeAsync()
    {
        await _transport.DisposeAsync().ConfigureAwait(false);
        (Source as IDisposable)?.Dispose();
    }

    /// <summary>Presses the button of a sleeping headband, as whoever wants to connect to it would.</summary>
    internal void Wake()
    {
        if (Power.IsAsleep)
            Reboot();
    }

    internal void Step(long deadline)
    {
        if (Power.WantsBoot || (Power.IsAsleep && Power.ButtonDown))
            Reboot();

        bool worked = !Power.IsAsleep && !MissesConversion() && Pass();
        long now = Clock.Nanoseconds;
        long idleUntil = Math.Min(Math.Min(Clock.NextDue, deadline), now + IdleNanoseconds());
        Clock.AdvanceTo(Math.Max(now + ShortestPassNanoseconds, worked ? now : idleUntil));
    }

    // A board that polls never sleeps, but its passes do nothing until the ring is due.
    private long IdleNanoseconds()
    {
        if (Capture is not PolledRing ring || Firmware.State != DeviceState.Streaming || !Chip.IsConverting || MissesConversion())
            return LongestIdleNanoseconds;

        int microseconds = ring.DueAt - (int)Clock.DeviceMicroseconds(Clock.Nanoseconds);
        return Math.Clamp(1000L * microseconds, ShortestPollNanoseconds, LongestIdleNanoseconds);
    }

    private bool Pass()
    {
        long conversions = Chip.Conversions;
        bool worked = Firmware.Step();

        // A polled ring ends the loop's turns itself.
        if (Capture is PolledRing { IsConverting: true })
            Clock.Charge(TimeSpan.Zero);
        else
            Clock.Sleep(0);
        AfterPass?.Invoke(worked);
        if (Power.IsAsleep)
            SwitchOff();

        // DRDY may have fallen since the loop looked, and then there is no waiting for it.
        worked |= Chip.Conversions != conversions;
        if (!worked)
            StopAtEndOfSource();
        return worked;
    }

    // Polling loses a frame by being late for it. The ring leaves such frames out by itself.
    private bool MissesConversion() => Chip.Inputs.InGap && Chip.IsConverting && _options.Capture == CaptureKind.Polling;

    private void StopAtEndOfSource()
    {
        // Polling keeps its last frames back, if they are all alike, until it has found that no more come.
        if (Capture is PolledRing { IsConverting: true })
            return;

        if (Firmware.State == DeviceState.Streaming)
        {
            ReplayIsOver = Chip.Inputs.SourceEnded;
            if (ReplayIsOver)
                Firmware.RequestStop();
        }

        Chip.Inputs.SourceEnded = false;
    }

    private void SwitchOff()
    {
        Radio.SwitchOff();
        Capture.StopReading();
        Chip.SetPower(false);
    }

    private SimulatedTransport NewTransport(LinkKind link) =>
        new(this, link == LinkKind.Ble ? new BleHostEnd(Ble) : new SerialHostEnd(Clock, Uart));
}
