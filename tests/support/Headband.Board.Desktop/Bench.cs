using System;
using System.Collections.Generic;
using System.Threading;
using Headband.Simulator;

namespace Headband.Board.Desktop;

public enum Image
{
    /// <summary>Headband.App, which polls.</summary>
    Stock,

    /// <summary>Headband.App.Ring.</summary>
    Ring,
}

/// <summary>
/// An ESP32 that runs the real <c>Main</c>, with all that is wired to it. The libraries keep static state, so there can be
/// one bench at a time. Time passes only inside <see cref="RunUntil"/>.
/// </summary>
public sealed class Bench : IDisposable
{
    private static readonly TimeSpan BootTime = TimeSpan.FromMilliseconds(500);

    // Round figures that make time pass. They measure nothing.
    private static readonly PortCosts Costs = new()
    {
        SpiTransfer = TimeSpan.FromMicroseconds(200),
        CounterRead = TimeSpan.FromMicroseconds(100),
        RingRead = TimeSpan.FromMicroseconds(100),
        Notify = TimeSpan.FromMicroseconds(500),
        SerialCall = TimeSpan.FromMicroseconds(50),
        ClockRead = TimeSpan.FromMicroseconds(20),
        Yield = TimeSpan.FromMicroseconds(100),
        Pin = TimeSpan.FromMicroseconds(100),
        StorageWrite = TimeSpan.FromMilliseconds(50),
    };

    private readonly Image _image;
    private readonly HashSet<string> _complaints = [];
    private Action? _mishap;

    public Bench(BenchBoard board, Image image, ISignalSource? wearer = null)
    {
        Board = board;
        TargetName = board.Image;
        _image = image;
        Chip = new SimulatedAds1299(Clock, wearer ?? new SyntheticWearer());
        Bus = new SimulatedBus(Clock, Chip);
        Ring = new SimulatedRing(Clock, Bus);
        Uart = new SimulatedUart(Clock);

        // A phone exchanges the MTU when its test says so.
        Link = new BleLink(Clock, new BleOptions { Mtu = 23 });
        Processor = Boot();
    }

    public BenchBoard Board { get; }

    /// <summary>The image in the flash.</summary>
    public string TargetName { get; set; }

    public int FreeHeapBytes { get; set; } = 3_800_000;

    public VirtualClock Clock { get; } = new() { Costs = Costs };

    public SimulatedAds1299 Chip { get; }

    public SimulatedBus Bus { get; }

    public SimulatedUart Uart { get; }

    public BleLink Link { get; }

    /// <summary>The files, by path.</summary>
    public Dictionary<string, byte[]> Flash { get; } = [];

    /// <summary>What the board printed on its own USB port.</summary>
    public List<string> Log { get; } = [];

    /// <summary>Zero is a grounded battery pin.</summary>
    public int CellMillivolts { get; set; } = 3900;

    public bool ButtonIsDown { get; set; }

    public bool LedIsLit { get; internal set; }

    public bool FlashFails { get; set; }

    /// <summary>The runtime adds the counter to its overflows without a lock, so a rare read is 32,767 too high.</summary>
    public bool MisreadsCounterOnce { get; set; }

    public int Boots { get; private set; }

    public bool IsAsleep => Processor.IsAsleep;

    /// <summary>How often this boot has asked the stack to advertise. The runtime leaks a copy of the data each time.</summary>
    public int AdvertisementsLeaked => Processor.Ble.AdvertisementsLeaked;

    /// <summary>Every misuse of a library.</summary>
    public IEnumerable<string> Complaints => _complaints;

    internal SimulatedRing Ring { get; }

    internal Esp32 Processor { get; private set; }

    public void Run(TimeSpan duration) => RunUntil(() => false, duration);

    /// <summary>Runs, through any reboots and sleeps, until the condition holds. False if the time ran out first.</summary>
    public bool RunUntil(Func<bool> condition, TimeSpan limit)
    {
        TimeSpan deadline = Clock.Elapsed + limit;
        while (!condition() && Clock.Elapsed < deadline)
        {
            if (!IsAsleep)
                RunProcessor(() => condition() || Clock.Elapsed >= deadline);
            else if ((ButtonIsDown && Processor.WakesOnButton) || Clock.Elapsed >= Processor.WakesAt)
                Processor = Boot();
            else
                Clock.Advance(TimeSpan.FromMilliseconds(10));
        }

        return condition();
    }

    public void CyclePower()
    {
        Processor.Scheduler.Stop();
        ReleasePins();
        Processor = Boot();
    }

    /// <summary>The next native call, which is nearly always the loop's, never returns.</summary>
    public void Hang() => _mishap = () => Thread.Sleep(Timeout.Infinite);

    /// <summary>The next native call throws.</summary>
    public void Throw(Exception exception) => _mishap = () => throw exception;

    public void Dispose() => Processor.Scheduler.Stop();

    internal Action? TakeMishap() => _mishap is null ? null : Interlocked.Exchange(ref _mishap, null);

    internal void Complain(string misuse) => _complaints.Add(misuse);

    private void RunProcessor(Func<bool> condition)
    {
        Processor.Scheduler.RunUntil(condition);
        if (!Processor.Scheduler.IsHalted)
            return;

        ReleasePins();
        if (!IsAsleep)
            Processor = Boot();
    }

    // In reset and in deep sleep the pins float, and the converter is taken to be off.
    private void ReleasePins()
    {
        Chip.SetPower(false);
        Ring.StopReading();
        LedIsLit = false;
        Processor.Ble.SwitchOff();
    }

    private Esp32 Boot()
    {
        Boots++;
        Clock.Advance(BootTime);
        Esp32 processor = new(this);
        processor.Scheduler.Start(_image == Image.Stock ? App.Program.Main : App.Ring.Program.Main);
        return processor;
    }
}
