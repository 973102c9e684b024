using System.CommandLine;
using System.Diagnostics;
using Headband.Protocol;
using Headband.Simulator;
using Headband.Transports;

namespace Headband.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(2);

    // After a hold-up the headband catches up in steps, so that a host can empty the terminal in between.
    private static readonly TimeSpan LongestStep = TimeSpan.FromMilliseconds(20);

    private static readonly string FaultNames = string.Join(", ", Defect.All.Select(defect => defect.Name));

    private readonly SourceOptions _source;
    private readonly Option<string> _port = new("--port")
    {
        Description = "Where its serial port appears: a new path, such as /tmp/headband.",
        HelpName = "PATH",
        Required = true,
    };

    private readonly Option<string[]> _faults = new("--fault")
    {
        Description = $"Give it a defect; repeat for more: {FaultNames}.",
        HelpName = "NAME",
    };

    private readonly FixtureOption _fixture = new("Plug in a fixture with these resistors, in place of the synthetic wearer.");

    public SimulateCommand()
        : base("simulate", "Serves a simulated headband on a serial port, in real time.")
    {
        foreach (Option option in new Option[] { _port, _faults, _fixture })
            Add(option);
        _source = new SourceOptions(this, byDefault: "sim");
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        string port = call.GetRequiredValue(_port);
        if (string.IsNullOrWhiteSpace(port))
            throw new UsageException("The port's name is empty. Give a path, such as /tmp/headband.");
        if (OperatingSystem.IsWindows())
            throw new UsageException("Windows has no pseudo-terminals. Run this in WSL, or give other commands --from sim.");
        Defect[] defects = [.. (call.GetValue(_faults) ?? []).Distinct().Select(Find)];
        Source source = _source.From(call);
        if (!source.IsSimulated)
            throw new UsageException("simulate takes --from sim or sim:FILE.");
        SimulatedHeadband headband = source.Simulate(defects: defects, fixtureKilohms: _fixture.From(call));
        using ReplayedRecording? replay = source.Replay;
        headband.RunUntil(() => headband.Firmware.State != DeviceState.Booting, TimeSpan.FromSeconds(5));

        using PseudoTerminal terminal = new();
        using TerminalLink link = new(port, terminal);
        string faults = defects.Length == 0 ? "" : $", with {string.Join(", ", defects.Select(defect => defect.Name))}";
        Console.WriteLine($"A simulated headband is at {port}{faults}. Reach it with --from serial:{port}. Ctrl-C ends it.");
        InputOptions.ShowNotes(replay?.Notes ?? []);
        Serve(headband, terminal, cancellation);
    }

    private static Defect Find(string name) => Defect.All.FirstOrDefault(defect => defect.Name == name)
        ?? throw new UsageException($"'{name}' is no fault. Choose from {FaultNames}.");

    private static void Serve(SimulatedHeadband headband, PseudoTerminal terminal, CancellationToken cancellation)
    {
        byte[] commands = new byte[1024], packets = new byte[1024];

        // Whole frames only: a host gives up half of one if this process is held up for 100 ms, as a board never is.
        SerialDeframer frames = new();
        TimeSpan origin = headband.Clock.Elapsed;
        var real = Stopwatch.StartNew();
        while (!cancellation.IsCancellationRequested)
        {
            int received = terminal.Read(commands, Tick);

            // Up to the present first, so that a command never arrives before it was sent.
            for (TimeSpan now = origin + real.Elapsed; headband.Clock.Elapsed < now && !cancellation.IsCancellationRequested;)
            {
                headband.Run(TimeSpan.FromTicks(Math.Min((now - headband.Clock.Elapsed).Ticks, LongestStep.Ticks)));
                for (int count; (count = headband.Uart.HostRead(packets)) > 0;)
                    frames.Push(packets, 0, count, packet => terminal.TryWrite(SerialFrame.Encode(packet)));
            }

            if (terminal.WasOpened())
                headband.Uart.HostOpens();
            if (received > 0)
                headband.Wake();
            headband.Uart.HostWrite(commands.AsSpan(0, received));
        }
    }
}
