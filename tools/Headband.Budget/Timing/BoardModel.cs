using Headband.Simulator;

namespace Headband.Budget;

/// <summary>
/// How long things take on a board whose interpreter has a given speed. The operations and garbage of the SPI, counter,
/// clock and yield calls and of a BLE event were counted on nanoCLR on a PC; all else is assumed.
/// </summary>
internal sealed class BoardModel(double operationsPerSecond, CaptureKind capture)
{
    /// <summary>The limit of the converter's oscillator, either way. The fastest leaves the least time for a frame.</summary>
    public const double MostClockError = 0.025;

    /// <summary>The application needs PSRAM, and the heap takes nearly all of its 4 MB: collections are rare and long.</summary>
    public const int FreeHeapBytes = 3584 * 1024;

    /// <summary>The library copies each payload and makes a result object.</summary>
    public const int GarbagePerNotification = 400;

    public static readonly TimeSpan StallPeriod = TimeSpan.FromMinutes(5);

    public const int GarbagePerCounterRead = 108;
    public const int GarbagePerByteTransfer = 192;

    /// <summary>How long the loop sleeps when the native ring is empty: its own 10 ms, and a tick.</summary>
    public static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(20);

    // The board's clock adds a tick of the scheduler to a sleep, so that none is short. Only the ring sleeps in mid-stream.
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);

    public TimeSpan Collection => Time(operations: 50_000, microseconds: 100_000);

    // Operations are the adapter's and the library's managed code; microseconds are native.
    public PortCosts Ports => new()
    {
        SpiTransfer = Time(operations: 238, microseconds: 100),
        WordTransfer = Time(operations: 38, microseconds: 100),

        // 340, and 75 to find its result's type when Hardware.Esp32 loads first, and 60 to take the time out of that.
        CounterRead = Time(operations: 475, microseconds: 5),
        RingRead = Time(operations: 40, microseconds: 20),
        Notify = Time(operations: 300, microseconds: 500),
        RadioEvent = Time(operations: 3500, microseconds: 0),
        SerialCall = Time(operations: 120, microseconds: 50),
        ClockRead = Time(operations: 36, microseconds: 2),
        Yield = Time(operations: 70, microseconds: 50) + (capture == CaptureKind.Ring ? Tick : TimeSpan.Zero),
        Pin = Time(operations: 150, microseconds: 50),
    };

    public double NanosecondsPerOperation => 1e9 / operationsPerSecond;

    private TimeSpan Time(int operations, int microseconds) =>
        TimeSpan.FromMicroseconds(operations * NanosecondsPerOperation / 1000 + microseconds);
}
