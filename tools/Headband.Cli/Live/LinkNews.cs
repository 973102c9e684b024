using Headband.Client;
using Headband.Protocol;

namespace Headband.Cli;

/// <summary>Tells the user of trouble with a stream as it happens, and remembers why it ended.</summary>
internal sealed class LinkNews(Action<string> say)
{
    public const string CountInDoubt =
        "The headband was once unsure how many samples had passed, so times may be off by a few. Check its DRDY wire.";

    private const string KeepingUp = "The headband keeps up again, and cleans and learns as usual.";

    private StreamEnded? _end;
    private bool _stalled;
    private bool _batteryLow;
    private bool _inDoubt;
    private string _workload = KeepingUp;

    /// <summary>Why the stream ended, unless that was asked for. A simulated one also ends with its recording.</summary>
    public string? Problem(HeadbandClient headband) => _end?.Problem
        ?? (_end is null || headband.AskedToStop || headband.IsSimulated ? null : "Another program stopped the stream.");

    public void Add(StreamEvent next)
    {
        switch (next)
        {
            case StreamStalled:
                _stalled = true;
                say("No samples are coming from the headband.");
                break;
            case LinkLost lost:
                say($"{lost.Reason} Reconnecting.");
                break;
            case EegBlock when _stalled:
                _stalled = false;
                say("Samples are coming again.");
                break;
            case ConverterRecovered recovered:
                say($"The converter failed ({recovered.Fault}) and was restarted.");
                break;
            case StatusReported report:
                Note(report.Status);
                break;
            case StreamEnded ended:
                _end = ended;
                break;
        }
    }

    private void Note(StatusPacket status)
    {
        if (status.BatteryLow && !_batteryLow)
            say("The headband's battery is low.");
        _batteryLow |= status.BatteryLow;
        if (status.CountInDoubt && !_inDoubt)
            say(CountInDoubt);
        _inDoubt = status.CountInDoubt;

        string workload =
            status.CleaningPaused ? "The headband cannot keep up, and has paused cleaning: samples come as measured."
            : status.LearningPaused ? "The headband cannot keep up, and has paused learning: it cleans with what it knows."
            : KeepingUp;
        if (workload != _workload)
            say(_workload = workload);
    }
}
