using Headband.Client;
using Headband.Hal;
using Headband.Protocol;
using Headband.Simulator;

namespace Headband.Budget;

/// <summary>
/// Runs the firmware's own <c>Run</c>, idle passes and sleeps included, on a virtual clock that each counted operation, port call
/// and collection moves on. The client lives in the clock's callbacks. Runs in the sandbox.
/// </summary>
internal sealed class TimedStream : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TimingScenario _scenario;
    private readonly Action<double> _progress;
    private readonly SimulatedHeadband _headband;
    private readonly BoardModel _board;
    private readonly Witness _witness;
    private readonly ClientCopy _copy;
    private readonly long _frames;
    private readonly byte[] _stop = Commands.Stop(0);
    private long _charged;
    private long _garbage;
    private long _busGarbage;
    private int _commands;
    private long _collections;
    private int _refusals;
    private int _stalls;
    private bool _stopping;
    private bool _outOfPatience;

    private TimedStream(TimingScenario scenario, Action<double> progress)
    {
        (_scenario, _progress) = (scenario, progress);
        _board = new BoardModel(scenario.OperationsPerSecond, scenario.Capture);
        _headband = scenario.Signal.Connect(new SimulatorOptions
        {
            Capture = scenario.Capture,
            Chip = new ChipOptions { ClockError = scenario.ClockError },
        });
        _headband.Bus.MissedShortPulses = scenario.MissedShortPulses;
        _headband.Bus.StampsCounts = scenario.StampsCounts;
        _witness = new Witness(_headband);
        _frames = (long)Math.Round(scenario.Signal.Seconds * Ads1299.RateHz);
        _copy = new ClientCopy(scenario, _headband.Source.ChannelNames, _frames);
    }

    public static TimingResult Run(TimingScenario scenario, Action<double> progress)
    {
        using TimedStream stream = new(scenario, progress);
        stream.Schedule();
        try
        {
            stream._headband.Firmware.Run();
        }
        catch (PowerCutException)
        {
            // Nothing else brings a waking headband out of its loop.
        }

        if (!stream._stopping)
        {
            throw new InvalidDataException($"The simulated stream broke off with the fault {stream._headband.Firmware.Fault}. "
                + "A long gap in a recording looks like a dead converter here; use one without.");
        }

        TimingResult result = stream._witness.Testify(scenario);
        stream._copy.Complete();
        return result with
        {
            Collections = stream._collections,
            Stalls = stream._stalls,
            CounterReads = stream._headband.Bus.CounterReads,
            Commands = stream._commands,
        };
    }

    public void Dispose()
    {
        _copy.Dispose();
        (_headband.Source as IDisposable)?.Dispose();
    }

    private void Schedule()
    {
        VirtualClock clock = _headband.Clock;
        _headband.Ble.Write(Commands.Start(0, StreamMode.Electrodes, cleaning: true));
        byte[] getTime = Commands.GetTime(0);
        clock.Every(TimeSpan.FromSeconds(_scenario.SyncSeconds), () =>
        {
            if (_stopping)
                return;
            _commands++;
            _headband.Ble.Write(getTime);
        });
        clock.Every(_headband.Ble.Options.ConnectionInterval, RunClient);
        clock.After(BoardModel.StallPeriod / 2, Stall);
        clock.After(TimeSpan.FromSeconds(2 * _scenario.Signal.Seconds) + Patience, Stop);
        clock.Costs = _board.Ports;
        clock.ComputeTime = ComputeTime;
        _charged = Meter.Operations;
    }

    private void Stall()
    {
        _stalls++;
        _headband.Ble.Stall(_scenario.Stall);
        _headband.Clock.After(BoardModel.StallPeriod, Stall);
    }

    private void Stop()
    {
        if (_stopping)
            return;
        _stopping = true;
        _headband.Ble.Write(_stop);
        _headband.Clock.After(Patience, () => _outOfPatience = true);
    }

    private void RunClient()
    {
        // The client decodes with the portable code too, but not in the device's time.
        long before = Meter.Operations;
        int notifications = _headband.Ble.RefusedPackets - _refusals;
        _refusals = _headband.Ble.RefusedPackets;
        for (; _headband.Ble.TryReceive(out ReceivedPacket packet); notifications++)
        {
            Packet? decoded = Packet.Decode(packet.Bytes);
            _witness.See(decoded, packet.Timestamp);
            _copy.Add(decoded);
        }

        _charged += Meter.Operations - before;
        if (_headband.Chip.Inputs.SourceEnded || _witness.Converted >= _frames)
            Stop();
        _garbage += notifications * BoardModel.GarbagePerNotification;
        _progress(Math.Min(1, (double)_witness.Converted / _frames));
    }

    // Asked at every port call.
    private long ComputeTime()
    {
        if (_witness.SawEnd || _outOfPatience)
            throw new PowerCutException();

        long nanoseconds = (long)((Meter.Operations - _charged) * _board.NanosecondsPerOperation);
        _charged = Meter.Operations;
        long busGarbage = (_headband.Bus.CounterReads * BoardModel.GarbagePerCounterRead)
            + (_headband.Bus.ByteTransfers * BoardModel.GarbagePerByteTransfer);
        _garbage += busGarbage - _busGarbage;
        _busGarbage = busGarbage;
        if (_garbage < BoardModel.FreeHeapBytes)
            return nanoseconds;

        _garbage = 0;
        _collections++;
        return nanoseconds + (long)_board.Collection.TotalNanoseconds;
    }

    private sealed class PowerCutException : Exception;
}
