using System.CommandLine;
using Headband.Budget;
using Headband.Cli.Budgeting;
using Headband.Simulator;

namespace Headband.Cli.Commands;

internal sealed class BudgetCommand : Command
{
    private const double CountedSeconds = 120;
    private const double TimedSeconds = 600;
    private const double MaxMinutes = 7 * 24 * 60;
    private const double MinSyncSeconds = 0.1;
    private const double MinSpeed = 0.1;
    private const double MaxSpeed = 10;
    private const double MostClockPercent = 100 * BoardModel.MostClockError;

    private static readonly double[] Speeds = [0.4, 0.5, 1, 3];

    private readonly Argument<string?> _input = new("IN")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A recording to stream; without it, the synthetic wearer.",
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print JSON instead of tables." };
    private readonly Option<bool> _methods = new("--methods")
    {
        Description = "Also list the dearest methods, the worst pass's, and the heap by type.",
    };

    private readonly Option<bool> _check = new("--check") { Description = "Exit with 1 if a mark is missed." };
    private readonly Option<double?> _minutes = new("--minutes")
    {
        HelpName = "N",
        Description = "How long to stream. Default: all of IN, else 2, or 10 with --timing.",
    };

    private readonly Option<bool> _timing = new("--timing")
    {
        Description = "Simulate a board in time instead, and report lost frames and latency.",
    };

    private readonly Option<double[]> _speed = new("--speed")
    {
        HelpName = "MILLIONS",
        Description = "With --timing: operations a second. Repeatable. Default: 0.4, 0.5, 1 and 3.",
    };

    private readonly Option<string> _capture = new("--capture") { Description = "With --timing: one back end instead of both." };

    private readonly Option<double[]> _clockError = new("--clock-error")
    {
        HelpName = "PERCENT",
        Description = "With --timing: how fast the converter's clock runs, from -2.5 to 2.5. Repeatable. Default: 2.5.",
    };

    private readonly Option<double> _sync = new("--sync")
    {
        HelpName = "SECONDS",
        Description = "With --timing: how often the client sends a command. The default is our own client's.",
        DefaultValueFactory = _ => TimingScenario.UsualSyncSeconds,
    };

    private readonly Option<string> _output = new("--output")
    {
        HelpName = "OUT",
        Description = "With --timing, one --capture and one --speed: write what the client got, as .bdf, .edf, .csv or .tsv.",
    };

    private readonly Option<string> _events = new("--events")
    {
        HelpName = "CSV",
        Description = "With --output: write the blinks that it was told of, as 'clean' does.",
    };

    private readonly InputOptions _reading;

    public BudgetCommand()
        : base("budget", "Counts what the firmware costs on the device's interpreter: operations, allocations and heap.")
    {
        _capture.AcceptOnlyFromAmong("polling", "ring");
        Add(_input);
        foreach (Option option in (Option[])[_json, _methods, _check, _minutes, _timing, .. TimingOptions])
            Add(option);
        _reading = new InputOptions(this, withFrontal: true);
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private Option[] TimingOptions => [_speed, _capture, _clockError, _sync, _output, _events];

    private static T WithProgress<T>(string label, Func<Action<double>, T> work, CancellationToken cancellation)
    {
        using ProgressDisplay display = ProgressDisplay.Start(label);
        return work(fraction =>
        {
            cancellation.ThrowIfCancellationRequested();
            display.Report(fraction);
        });
    }

    private int Run(ParseResult call, CancellationToken cancellation)
    {
        Validate(call);
        (Signal signal, IList<string> notes) = OpenSignal(call, cancellation);
        if (call.GetValue(_timing))
        {
            TimingResult[] results =
                WithProgress("Simulating", progress => TimingResult.Measure(Scenarios(call, signal), progress), cancellation);
            InputOptions.ShowNotes(notes);
            Console.WriteLine(call.GetValue(_json) ? BudgetJson.Of(results) : TimingText.Of(results));
            return 0;
        }

        BudgetReport report = WithProgress("Counting", progress => BudgetReport.Measure(signal, progress), cancellation);
        InputOptions.ShowNotes(notes);
        bool methods = call.GetValue(_methods);
        Console.WriteLine(call.GetValue(_json) ? BudgetJson.Of(report, methods) : BudgetText.Of(report, methods));
        if (call.GetValue(_check) && report.Ble.Verdicts.FirstOrDefault(verdict => !verdict.Met) is { } missed)
        {
            throw new InvalidDataException(
                $"{missed.Name}: {missed.Value:#,0.#} is over the mark of {missed.Mark:N0}. See --methods for where it goes.");
        }

        return 0;
    }

    private void Validate(ParseResult call)
    {
        bool timing = call.GetValue(_timing);
        Option[] misplaced = timing ? [_methods, _check] : TimingOptions;
        if (misplaced.FirstOrDefault(option => call.GetResult(option) is { Implicit: false }) is { } given)
            throw new UsageException($"{given.Name} works only {(timing ? "without" : "with")} --timing.");
        if (call.GetValue(_minutes) is not (null or (> 0 and <= MaxMinutes)))
            throw new UsageException($"--minutes takes a number above 0 and up to {MaxMinutes}.");
        if (call.GetValue(_speed)?.Any(speed => speed is not (>= MinSpeed and <= MaxSpeed)) == true)
            throw new UsageException($"--speed is in millions of operations a second, from {MinSpeed} to {MaxSpeed}.");
        if (call.GetValue(_clockError)?.Any(percent => Math.Abs(percent) is not <= MostClockPercent) == true)
            throw new UsageException($"--clock-error is in percent, from -{MostClockPercent} to {MostClockPercent}.");
        if (call.GetValue(_sync) is not (>= MinSyncSeconds and <= 60 * MaxMinutes))
            throw new UsageException($"--sync is in seconds, from {MinSyncSeconds}.");
        ValidateOutputs(call);
    }

    private void ValidateOutputs(ParseResult call)
    {
        string? events = call.GetValue(_events);
        if (call.GetValue(_output) is not string output)
        {
            if (events is not null)
                throw new UsageException("--events works only with --output.");
            return;
        }

        if (Scenarios(call, new Signal(0)).Length != 1)
            throw new UsageException("--output holds one stream. Give one --capture, one --speed and at most one --clock-error.");
        CleanJob.CheckPaths(call.GetValue(_input) is string input ? [input] : [], output, events);
    }

    private (Signal Signal, IList<string> Notes) OpenSignal(ParseResult call, CancellationToken cancellation)
    {
        double? seconds = 60 * call.GetValue(_minutes);
        if (call.GetValue(_input) is not string path)
            return (new Signal(seconds ?? (call.GetValue(_timing) ? TimedSeconds : CountedSeconds)), []);

        // Opened here first, so that what is wrong with the file is said as every other command says it.
        using Recordings.RecordingReader reader = _reading.Open(path, call, cancellation);
        using ReplayedRecording replay = new(reader, _reading.Frontal(call));
        Signal signal = new(Math.Min(seconds ?? replay.Seconds, replay.Seconds), path)
        {
            Reading = _reading.From(call),
            Frontal = _reading.Frontal(call),
        };
        return (signal, replay.Notes);
    }

    private TimingScenario[] Scenarios(ParseResult call, Signal signal) =>
    [
        .. from capture in new[] { CaptureKind.Ring, CaptureKind.Polling }
           where call.GetValue(_capture)?.Equals(capture.ToString(), StringComparison.OrdinalIgnoreCase) ?? true
           from speed in call.GetValue(_speed) is { Length: > 0 } chosen ? chosen : Speeds
           from percent in call.GetValue(_clockError) is { Length: > 0 } errors ? errors : [MostClockPercent]
           select new TimingScenario(signal, capture, speed * 1e6)
           {
               ClockError = percent / 100,
               SyncSeconds = call.GetValue(_sync),
               Output = call.GetValue(_output),
               Events = call.GetValue(_events),
           },
    ];
}
