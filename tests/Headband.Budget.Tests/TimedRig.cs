using Headband.Client;
using Headband.Rig;
using Headband.Simulator;

namespace Headband.Budget.Tests;

/// <summary>A polling S3 for the rig, in the sandbox. Only what runs inside the transport takes its time.</summary>
internal sealed class TimedRig(SimulatedHeadband board) : IHeadbandTransport
{
    private long _charged;

    public TimeProvider Clock => board.Clock;

    public static string Failures(double clockError)
    {
        BoardModel model = new(Marks.Esp32S3Speed, CaptureKind.Polling);
        SimulatedHeadband board = new(new SimulatorOptions { Chip = new ChipOptions { ClockError = clockError } });
        TimedRig rig = new(board);
        board.Clock.Costs = model.Ports;
        board.Clock.ComputeTime = () => (long)(rig.TakeOperations() * model.NanosecondsPerOperation);

        RigReport report = AcceptanceSuite.RunAsync(rig, new RigOptions()).GetAwaiter().GetResult();
        return string.Join("; ", report.Checks.Where(check => check.Verdict == Rig.Verdict.Fail).Select(check => check.Measured));
    }

    public ValueTask ConnectAsync(CancellationToken cancellation) => Resume().ConnectAsync(cancellation);

    public ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation) =>
        Resume().SendAsync(command, cancellation);

    public ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation) =>
        Resume().ReceiveAsync(timeout, cancellation);

    public ValueTask DisposeAsync() => board.DisposeAsync();

    private SimulatedHeadband Resume()
    {
        TakeOperations();
        return board;
    }

    private long TakeOperations()
    {
        (long operations, _charged) = (Meter.Operations - _charged, Meter.Operations);
        return operations;
    }
}
