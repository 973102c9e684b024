using System.CommandLine;
using Headband.Client;
using Headband.Recordings;
using Headband.Rig;
using Headband.Simulator;
using Spectre.Console;

namespace Headband.Cli.Commands;

internal sealed class RigCommand : Command
{
    private const double ShortestSoakSeconds = 5;
    private const double LongestSoakSeconds = 7 * 24 * 3600;
    private const int LogWidth = 110;

    private static readonly RigOptions Defaults = new();

    private readonly SourceOptions _source;
    private readonly Option<string> _junit =
        new("--junit") { Description = "Also write the results as JUnit XML.", HelpName = "XML" };
    private readonly Option<string> _cable = new("--cable")
    {
        Description = "The same board's serial link, for the injection check while --from is ble.",
        HelpName = "serial:PORT",
    };

    private readonly Option<double> _seconds =
        Number("--seconds", "How long to stream for contact, loss, latency and CPU load.", Defaults.Soak.TotalSeconds);
    private readonly Option<double> _maxLoss =
        Number("--max-loss", "The percentage of frames that may be lost.", Defaults.MaxLossPercent);
    private readonly Option<double> _maxKilohms =
        Number("--max-kohms", "The highest impedance that passes.", Defaults.MaxKilohms);
    private readonly FixtureOption _fixture =
        new("The known resistance in each lead of a fixture. A different one for each proves the order of the leads.");
    private readonly Option<int?> _channels =
        new("--channels") { Description = "The channels the converter must have.", HelpName = "4|6|8" };
    private readonly Option<string[]> _skip = new("--skip")
    {
        Description = $"Leave checks out: {string.Join(", ", AcceptanceSuite.CheckNames)}.",
        HelpName = "A,B",
    };

    public RigCommand()
        : base("rig", "Run the acceptance suite on a headband. Exits 1 if a check fails.")
    {
        Option[] options = [_junit, _cable, _seconds, _maxLoss, _maxKilohms, _fixture, _channels, _skip];
        foreach (Option option in options)
            Add(option);
        _source = new SourceOptions(this);
        SetAction(RunAsync);
    }

    private static Option<double> Number(string name, string description, double byDefault) =>
        new(name) { Description = description, HelpName = "N", DefaultValueFactory = _ => byDefault };

    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new UsageException(message);
    }

    private static void Show(RigReport report)
    {
        string kind = report.IsSimulated ? "Simulated headband" : "Headband";
        if (report.SerialNumber is not null)
            Console.WriteLine($"{kind} {report.SerialNumber}, firmware {report.FirmwareVersion}");

        Table table = new Table().Border(TableBorder.Simple).AddColumns("Check", "Result", "Measured", "Limit");
        foreach (CheckResult check in report.Checks)
        {
            string verdict = check.Verdict switch
            {
                Verdict.Pass => "[green]pass[/]",
                Verdict.Fail => "[red]FAIL[/]",
                _ => "[yellow]skipped[/]",
            };
            table.AddRow(check.Name, verdict, Markup.Escape(check.Measured), Markup.Escape(check.Limit));
        }

        if (Console.IsOutputRedirected)
            AnsiConsole.Profile.Width = LogWidth;
        AnsiConsole.Write(table);
        foreach (var alike in report.Checks.Where(check => check.Advice.Length > 0).GroupBy(check => check.Advice))
            Console.WriteLine($"{string.Join(", ", alike.Select(check => check.Name))}: {PlainText.OneLine(alike.Key)}");
        if (report.IsSimulated)
            Console.WriteLine("These figures are simulated, and the load is bus time alone; see 'headband budget'.");
        Console.WriteLine(
            $"{report.Count(Verdict.Pass)} passed, {report.Count(Verdict.Fail)} failed, {report.Count(Verdict.Skip)} skipped.");
    }

    private async Task RunAsync(ParseResult call, CancellationToken cancellation)
    {
        Source source = _source.From(call);
        Source? wire = call.GetValue(_cable) is { } text ? Source.Parse(text) : null;
        Require(
            wire is null || (wire.Kind == SourceKind.Serial && source.IsBluetooth),
            "--cable takes serial:PORT, and goes with --from ble or browser.");
        RigOptions options = ReadOptions(call);
        using OutputFile? junit = call.GetValue(_junit) is { } path ? OutputFile.Create(path, source.Inputs) : null;

        await using IHeadbandTransport transport =
            source.IsSimulated ? source.Simulate(fixtureKilohms: _fixture.From(call)) : source.Open();
        await using IHeadbandTransport? cable = wire?.Open() ?? (transport as SimulatedHeadband)?.OpenTransport(LinkKind.Serial);
        RigReport report = await TestAsync(transport, cable, options, cancellation);

        Show(report);
        if (junit is not null)
        {
            report.WriteJUnit(junit.Stream, _source.Text(call));
            junit.Commit();
        }

        if (report.Checks.FirstOrDefault(check => check.Verdict == Verdict.Fail) is { } failed)
            throw new IOException($"The {failed.Name} check failed. {PlainText.OneLine(failed.Advice)}");
    }

    private static async Task<RigReport> TestAsync(
        IHeadbandTransport transport, IHeadbandTransport? cable, RigOptions options, CancellationToken cancellation)
    {
        // The display waits for the first check, because connecting may ask for the passkey.
        ProgressDisplay? progress = null;
        void OnCheck(string name)
        {
            Passkey.StopPrompting();
            (progress ??= ProgressDisplay.Start("Checking")).Status = name;
        }

        try
        {
            return await AcceptanceSuite.RunAsync(transport, options, cable, OnCheck, cancellation);
        }
        finally
        {
            progress?.Dispose();
        }
    }

    private RigOptions ReadOptions(ParseResult call)
    {
        string[] skip = [.. (call.GetValue(_skip) ?? []).SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries))];
        Require(
            !skip.Except(AcceptanceSuite.CheckNames).Any(),
            $"--skip names an unknown check. Choose from {string.Join(", ", AcceptanceSuite.CheckNames)}.");
        Require(
            call.GetValue(_seconds) is >= ShortestSoakSeconds and <= LongestSoakSeconds,
            $"--seconds must be from {ShortestSoakSeconds} to {LongestSoakSeconds}.");
        Require(call.GetValue(_maxLoss) is >= 0 and <= 100, "--max-loss must be a percentage from 0 to 100.");
        Require(call.GetValue(_maxKilohms) > 0, "--max-kohms must be above 0.");
        double[] fixture = _fixture.From(call);
        Require(call.GetValue(_channels) is null or 4 or 6 or 8, "--channels must be 4, 6 or 8.");
        return new RigOptions
        {
            Soak = TimeSpan.FromSeconds(call.GetValue(_seconds)),
            MaxLossPercent = call.GetValue(_maxLoss),
            MaxKilohms = call.GetValue(_maxKilohms),
            FixtureKilohms = fixture is [double each] ? each : null,
            LeadKilohms = fixture.Length > 1 ? fixture : null,
            Channels = call.GetValue(_channels),
            Skip = skip,
        };
    }
}
