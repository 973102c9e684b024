using System.CommandLine;
using Headband.Cleaning;
using Headband.Cli.Plotting;
using Headband.Client;
using Headband.Recordings;
using Headband.Simulator;
using Headband.Streaming;

namespace Headband.Cli.Commands;

internal sealed class DemoCommand : Command
{
    private const int Seconds = 60;

    private readonly Option<string> _output = new("--output")
    {
        HelpName = "DIR",
        Description = "The folder for the recordings and the plot.",
        DefaultValueFactory = _ => "headband-demo",
    };

    public DemoCommand()
        : base("demo", "Runs a minute of a simulated wearer through the real firmware, and plots the result.")
    {
        Add(_output);
        SetAction((call, cancellation) => Task.Run(
            () => RunAsync(call.GetRequiredValue(_output), cancellation), CancellationToken.None));
    }

    private static async Task RunAsync(string folder, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new UsageException($"--output takes a folder, and '{folder}' cannot be one. Choose another name.");
        Directory.CreateDirectory(folder);
        string cleanedPath = Path.Combine(folder, "cleaned.bdf"), rawPath = Path.Combine(folder, "raw.bdf");
        string plotPath = Path.Combine(folder, "before-after.png");

        SimulatedHeadband simulated = new(new SimulatorOptions { SaysSimulated = true });
        List<Blink> blinks = [];
        StreamTally tally = await RecordAsync(simulated, cleanedPath, rawPath, blinks, cancellation);
        IReadOnlyList<string> notes = Plot(plotPath, rawPath, cleanedPath, blinks);

        double changedPercent = 100.0 * tally.CorrectedFrames / tally.Frames;
        Console.WriteLine($"Simulated {Seconds} s of a synthetic wearer, an ADS1299 and a BLE link around the real firmware.");
        Console.WriteLine($"  Samples  {tally.Frames - tally.LostFrames:N0} a channel received, {tally.LostFrames:N0} lost");
        Console.WriteLine($"  Blinks   {Found(simulated.Wearer!, blinks)}");
        Console.WriteLine($"  Changed  {changedPercent:F0} % of the samples; the rest are as measured, bit for bit");
        Console.WriteLine($"Wrote {cleanedPath}, {rawPath} and {plotPath}.");
        InputOptions.ShowNotes(notes);
    }

    /// <summary>Writes both recordings from the one stream, whole or not at all.</summary>
    private static async Task<StreamTally> RecordAsync(
        SimulatedHeadband simulated, string cleanedPath, string rawPath, List<Blink> blinks, CancellationToken cancellation)
    {
        await using HeadbandClient headband = await HeadbandClient.ConnectAsync(simulated, cancellation);
        StreamInfo stream = await headband.StartAsync(cancellation: cancellation);
        using RecordingWriter cleanedFile =
            RecordingWriter.Create(cleanedPath, StreamHeader.For(headband, stream, Provenance.Cleaned));
        using RecordingWriter rawFile = RecordingWriter.Create(rawPath, StreamHeader.For(headband, stream, Provenance.Raw));
        double rate = stream.RateHz;
        long frames = Seconds * stream.RateHz;
        StreamRecorder recorder = new(stream, [cleanedFile, rawFile], frames);

        using RecordingDisplay display = new(recorder.Tally, Seconds);
        await new RecordingSession(headband, recorder, next =>
        {
            display.Add(next);
            if (next is BlinkDetected blink && blink.PeakIndex < frames)
            {
                blinks.Add(
                    new Blink(blink.StartIndex / rate, blink.PeakIndex / rate, blink.EndIndex / rate, blink.AmplitudeMicrovolts));
            }
        }).RunAsync(cancellation);

        cancellation.ThrowIfCancellationRequested();
        cleanedFile.Complete();
        rawFile.Complete();
        return recorder.Tally;
    }

    private static IReadOnlyList<string> Plot(string plotPath, string rawPath, string cleanedPath, List<Blink> blinks)
    {
        using var png = OutputFile.Create(plotPath);
        using RecordingReader before = RecordingReader.Open(rawPath), after = RecordingReader.Open(cleanedPath);
        IReadOnlyList<string> notes =
            BeforeAfterPlot.Save(png.Stream, before, after, blinks, "Blink removal on a simulated wearer");
        png.Commit();
        return notes;
    }

    private static string Found(SyntheticWearer wearer, List<Blink> reported)
    {
        var made = wearer.Blinks.Where(blink => blink.PeakSeconds < Seconds).ToList();
        int found = made.Count(blink => reported.Any(report => Covers(report, blink)));
        int mistaken = reported.Count(report => !wearer.Blinks.Any(blink => Covers(report, blink)));
        return $"{found} of the wearer's {made.Count} found, {mistaken} false";
    }

    private static bool Covers(Blink report, TrueBlink blink) =>
        report.StartSeconds <= blink.PeakSeconds && blink.PeakSeconds <= report.EndSeconds;
}
