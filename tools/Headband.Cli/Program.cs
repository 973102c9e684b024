using System.CommandLine;
using System.CommandLine.Parsing;
using Headband.Cli.Commands;
using Headband.Recordings;

namespace Headband.Cli;

/// <summary>Parses the command line and turns failures into one line and an exit code.</summary>
internal static class Program
{
    private const int FailedJob = 1;
    private const int WrongCall = 2;

    /// <summary>After Ctrl-C, for a recording to be closed or a half-written output removed.</summary>
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(15);

    private static async Task<int> Main(string[] args)
    {
        RootCommand root = new("Records, cleans, simulates and tests the EEG headband.")
        {
            new DemoCommand(),
            new RecordCommand(),
            new ConfigCommand(),
            new AppCommand(),
            new BridgeCommand(),
            new LslCommand(),
            new CleanCommand(),
            new InfoCommand(),
            new ConvertCommand(),
            new MixCommand(),
            new CompareCommand(),
            new EvaluateCommand(),
            new BudgetCommand(),
            new RigCommand(),
            new SimulateCommand(),
        };

        ParseResult call = root.Parse(args.Length == 0 ? ["--help"] : args);
        if (call.Errors is [ParseError error, ..])
        {
            string command = "";
            for (CommandResult result = call.CommandResult; result.Parent is CommandResult parent; result = parent)
                command = $"{result.Command.Name} {command}";
            return Fail(WrongCall, $"{error.Message} See 'headband {command}--help'.");
        }

        using HangUp hangUp = new(TimeToFinish);
        try
        {
            InvocationConfiguration how =
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeToFinish };
            return await call.InvokeAsync(how, hangUp.Token);
        }
        catch (Exception wrong) when (wrong is UsageException or OptionException)
        {
            return Fail(WrongCall, wrong.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(FailedJob, "Interrupted.");
        }
        catch (OutOfMemoryException)
        {
            return Fail(FailedJob, "Memory ran out. Use a shorter recording; 'headband clean --method device' takes any length.");
        }
        catch (Exception failure)
            when (failure is IOException or InvalidDataException or UnauthorizedAccessException or TimeoutException)
        {
            return Fail(FailedJob, failure.Message);
        }
    }

    private static int Fail(int exitCode, string message)
    {
        Console.Error.WriteLine($"headband: {message.ReplaceLineEndings(" ")}");
        return exitCode;
    }
}
