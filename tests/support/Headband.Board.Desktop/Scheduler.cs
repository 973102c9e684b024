using System;
using System.Collections.Generic;
using System.Runtime.ExceptionServices;
using System.Threading;
using System.Threading.Tasks;
using Headband.Simulator;

namespace Headband.Board.Desktop;

/// <summary>
/// nanoCLR's scheduler in virtual time: one thread runs until it sleeps or has had 20 ms, event handlers run only between
/// turns, and sleeps end on 10 ms ticks. Each thread is a real one, but only the holder of the turn moves, so runs repeat.
/// </summary>
internal sealed class Scheduler(VirtualClock clock)
{
    private const long Millisecond = 1_000_000;
    private const long Tick = 10 * Millisecond;
    private const long Quantum = 20 * Millisecond;

    private readonly List<ManagedThread> _threads = [];
    private readonly Queue<Action> _events = new();
    private readonly Baton _caller = new();
    private Func<bool> _shouldPause = () => true;
    private ExceptionDispatchInfo? _failure;
    private int _turn;
    private long _turnBegan;
    private bool _inHandler;

    public bool IsHalted { get; private set; }

    /// <summary>Lets the threads run until the condition holds between two turns, or one of them halts the processor.</summary>
    public void RunUntil(Func<bool> condition)
    {
        _shouldPause = condition;
        _threads[_turn].Baton.Pass();
        _caller.Await();
        if (IsHalted)
            Stop();
        _failure?.Throw();
    }

    /// <summary>Ends every thread, from outside.</summary>
    public void Stop()
    {
        IsHalted = true;
        foreach (ManagedThread thread in _threads)
        {
            thread.Baton.Pass();
            thread.Task.Wait();
        }
    }

    /// <summary>Ends every thread, from inside one.</summary>
    public void Halt()
    {
        IsHalted = true;
        ThrowIfHalted();
    }

    public void ThrowIfHalted()
    {
        if (IsHalted)
            throw new OperationCanceledException("The processor has stopped.");
    }

    public void Post(Action handler) => _events.Enqueue(handler);

    public void Start(Action body)
    {
        ManagedThread thread = new();
        _threads.Add(thread);
        thread.Task = Task.Factory.StartNew(() => Live(thread, body), TaskCreationOptions.LongRunning);
    }

    /// <summary>Takes the turn from a thread that has used up its quantum.</summary>
    public void Preempt()
    {
        ThrowIfHalted();
        if (!_inHandler && clock.Nanoseconds - _turnBegan > Quantum)
            Sleep(0);
    }

    public void Sleep(int milliseconds)
    {
        ThrowIfHalted();
        if (_inHandler)
            throw new InvalidOperationException("A handler must not wait: it holds up the BLE stack and every other handler.");

        ManagedThread self = _threads[_turn];
        clock.Charge(clock.Costs.Yield);

        // The runtime's time is that of the last tick, so a sleep can be up to a tick short.
        long lastTick = clock.Nanoseconds / Tick * Tick;
        self.WakeAt = milliseconds < 0 ? long.MaxValue : lastTick + (milliseconds * Millisecond + Tick - 1) / Tick * Tick;

        ManagedThread next = NextTurn(self);
        if (next != self)
        {
            next.Baton.Pass();
            self.Baton.Await();
            ThrowIfHalted();
        }
    }

    private ManagedThread NextTurn(ManagedThread self)
    {
        while (true)
        {
            if (_shouldPause())
            {
                _caller.Pass();
                self.Baton.Await();
                ThrowIfHalted();
            }

            RunHandlers();
            for (int step = 1; step <= _threads.Count; step++)
            {
                int turn = (_turn + step) % _threads.Count;
                if (_threads[turn].WakeAt > clock.Nanoseconds)
                    continue;
                (_turn, _turnBegan) = (turn, clock.Nanoseconds);
                return _threads[turn];
            }

            // An interrupt does not wake an idle runtime; only the next tick does.
            clock.AdvanceTo((clock.Nanoseconds / Tick + 1) * Tick);
        }
    }

    private void RunHandlers()
    {
        _inHandler = true;
        try
        {
            while (_events.TryDequeue(out Action? handler))
                handler();
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
            Halt();
        }

        _inHandler = false;
    }

    private void Live(ManagedThread thread, Action body)
    {
        thread.Baton.Await();
        if (IsHalted)
            return;

        try
        {
            body();
            Sleep(Timeout.Infinite);
        }
        catch (Exception failure)
        {
            _failure ??= IsHalted ? null : ExceptionDispatchInfo.Capture(failure);
            IsHalted = true;
            _caller.Pass();
        }
    }

    private sealed class ManagedThread
    {
        public Baton Baton { get; } = new();

        public Task Task { get; set; } = Task.CompletedTask;

        public long WakeAt { get; set; }
    }

    private sealed class Baton
    {
        private readonly object _gate = new();
        private bool _passed;

        public void Pass()
        {
            lock (_gate)
            {
                _passed = true;
                Monitor.Pulse(_gate);
            }
        }

        public void Await()
        {
            lock (_gate)
            {
                while (!_passed)
                    Monitor.Wait(_gate);
                _passed = false;
            }
        }
    }
}
