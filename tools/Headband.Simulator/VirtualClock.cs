using Headband.Hal;

namespace Headband.Simulator;

/// <summary>
/// The simulation's time. It moves only when told to, and runs what was scheduled in order as it does. The firmware sees it
/// as its clock port and a receiver as a <see cref="TimeProvider"/>.
/// </summary>
public sealed class VirtualClock : TimeProvider, IClock
{
    private const long NanosecondsPerTick = TimeSpan.NanosecondsPerTick;
    private const long NanosecondsPerSecond = 1_000_000_000;

    // A turn lasts two ticks of the scheduler, so 10 to 20 ms.
    private const long QuantumNanoseconds = 15_000_000;

    private readonly PriorityQueue<Action, (long Due, long Order)> _agenda = new();
    private long _scheduled;
    private long _bootedAt;
    private long _turnBegan;
    private long _othersNanoseconds;

    /// <summary>Nanoseconds since the simulation began.</summary>
    public long Nanoseconds { get; private set; }

    public TimeSpan Elapsed => TimeSpan.FromTicks(Nanoseconds / NanosecondsPerTick);

    /// <summary>When the next scheduled action is due, or <see cref="long.MaxValue"/>.</summary>
    public long NextDue { get; private set; } = long.MaxValue;

    /// <summary>The date and time at which the simulation began.</summary>
    public DateTimeOffset Epoch { get; set; } = DateTimeOffset.UtcNow;

    /// <summary>
    /// How many nanoseconds the firmware has computed since this was last asked. It is asked at every port call and after
    /// every pass of the loop. Without it, computing takes no time.
    /// </summary>
    public Func<long>? ComputeTime { get; set; }

    public PortCosts Costs { get; set; } = new();

    public override long TimestampFrequency => NanosecondsPerSecond;

    public override long GetTimestamp() => Nanoseconds;

    public override DateTimeOffset GetUtcNow() => Epoch + Elapsed;

    /// <summary>Runs an action once, after a delay. It may schedule others, but must not move the clock.</summary>
    public void After(TimeSpan delay, Action action) => At(Nanoseconds + ToNanoseconds(delay), action);

    /// <summary>Runs an action at every multiple of a period from now.</summary>
    public void Every(TimeSpan period, Action action)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(period, TimeSpan.Zero);
        After(period, () =>
        {
            Every(period, action);
            action();
        });
    }

    /// <summary>Lets time pass without the firmware running, as in a garbage collection.</summary>
    public void Advance(TimeSpan duration) => AdvanceTo(Nanoseconds + ToNanoseconds(duration));

    public void AdvanceTo(long nanoseconds)
    {
        while (NextDue <= nanoseconds)
        {
            Nanoseconds = Math.Max(Nanoseconds, NextDue);
            Action action = _agenda.Dequeue();
            NextDue = _agenda.TryPeek(out _, out (long Due, long) next) ? next.Due : long.MaxValue;
            action();
        }

        Nanoseconds = Math.Max(Nanoseconds, nanoseconds);
    }

    /// <summary>Lets the time pass that the firmware has computed so far, and then that of a native call.</summary>
    public void Charge(TimeSpan nativeCall)
    {
        AdvanceTo(Nanoseconds + (ComputeTime?.Invoke() ?? 0));
        if (Nanoseconds - _turnBegan > QuantumNanoseconds)
            EndTurn();
        AdvanceTo(Nanoseconds + ToNanoseconds(nativeCall));
    }

    public long Microseconds()
    {
        Charge(Costs.ClockRead);
        return DeviceMicroseconds(Nanoseconds);
    }

    public void Sleep(int milliseconds)
    {
        Charge(Costs.Yield + TimeSpan.FromMilliseconds(milliseconds));
        EndTurn();
    }

    internal static long ToNanoseconds(TimeSpan duration) => duration.Ticks * NanosecondsPerTick;

    /// <summary>The moment a time-out ends. An infinite or a huge one never does.</summary>
    internal long Deadline(TimeSpan timeout) =>
        timeout == Timeout.InfiniteTimeSpan || timeout.Ticks >= (long.MaxValue - Nanoseconds) / NanosecondsPerTick
            ? long.MaxValue
            : Nanoseconds + ToNanoseconds(timeout);

    internal void At(long nanoseconds, Action action)
    {
        _agenda.Enqueue(action, (nanoseconds, _scheduled++));
        NextDue = Math.Min(NextDue, nanoseconds);
    }

    internal long DeviceMicroseconds(long nanoseconds) => (nanoseconds - _bootedAt) / 1000;

    /// <summary>The device's own time starts again from zero.</summary>
    internal void Boot() => _bootedAt = Nanoseconds;

    /// <summary>Another thread has this much to do, which it does when the loop sleeps or has used up its turn.</summary>
    internal void AfterTurn(TimeSpan work) => _othersNanoseconds += ToNanoseconds(work);

    private void EndTurn()
    {
        (long others, _othersNanoseconds) = (_othersNanoseconds, 0);
        AdvanceTo(Nanoseconds + others);
        _turnBegan = Nanoseconds;
    }
}
