using System.Diagnostics;
using Headband.Simulator;

namespace Headband.Benches;

/// <summary>A simulated headband that runs by itself in real time, as one at the end of a real link does.</summary>
internal sealed class RunningHeadband : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);

    private readonly Lock _turn = new();
    private readonly SimulatedHeadband _headband;
    private readonly Task _running;
    private volatile bool _stop;

    /// <param name="options">How it is built.</param>
    /// <param name="exchange">Moves what is waiting in each direction. Called after every tick.</param>
    public RunningHeadband(SimulatorOptions? options, Action<SimulatedHeadband> exchange)
    {
        _headband = new SimulatedHeadband(options);
        _headband.Run(TimeSpan.FromSeconds(1));
        _running = Task.Factory.StartNew(
            () => Run(exchange), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public T Use<T>(Func<SimulatedHeadband, T> use)
    {
        lock (_turn)
            return use(_headband);
    }

    public void Use(Action<SimulatedHeadband> use)
    {
        lock (_turn)
            use(_headband);
    }

    public void Dispose()
    {
        _stop = true;
        _running.GetAwaiter().GetResult();
    }

    private void Run(Action<SimulatedHeadband> exchange)
    {
        var real = Stopwatch.StartNew();
        for (TimeSpan simulated = TimeSpan.Zero; !_stop; simulated += Tick)
        {
            if (simulated > real.Elapsed)
                Thread.Sleep(Tick);
            lock (_turn)
            {
                _headband.Run(Tick);
                exchange(_headband);
            }
        }
    }
}
