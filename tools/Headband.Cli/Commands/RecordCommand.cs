using System.CommandLine;
using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;
using Headband.Streaming;

namespace Headband.Cli.Commands;

internal sealed class RecordCommand : Command
{
    private const double MostSeconds = 1e8;

    private readonly SourceOptions _source;
    private readonly Option<string> _output = new("--output")
    {
        Required = true,
        HelpName = "OUT",
        Description = "The recording: .bdf, .edf, .csv or .tsv. It is readable while it grows.",
    };

    private readonly Option<double?> _seconds = new("--seconds")
    {
        HelpName = "N",
        Description = "Stop after so long. Otherwise Ctrl-C stops.",
    };

    private readonly Option<bool> _raw = new("--raw")
    {
        Description = "Write only the samples as they were measured. Otherwise those go to OUT.raw.",
    };

    private readonly Option<bool> _testSignal = new("--test-signal")
    {
        Description = "Record the converter's square wave of ±1.875 mV.",
    };

    private readonly Option<bool> _overwrite = new("--overwrite")
    {
        Description = "Let a real headband's recording replace an existing file.",
    };

    private readonly Option<bool> _realTime = new("--real-time")
    {
        Description = "Run a simulated headband at its true pace, as for markers.",
    };

    public RecordCommand()
        : base("record", "Records a headband's stream. Each line on standard input becomes a marker.")
    {
        foreach (Option option in new Option[] { _output, _seconds, _raw, _testSignal, _overwrite, _realTime })
            Add(option);
        _source = new SourceOptions(this);
        SetAction((call, cancellation) => Task.Run(() => RunAsync(call, cancellation), CancellationToken.None));
    }

    private async Task RunAsync(ParseResult call, CancellationToken cancellation)
    {
        Source source = _source.From(call);
        string output = call.GetRequiredValue(_output);
        double? seconds = call.GetValue(_seconds);
        Check(call, source, output, seconds);

        // With no end in sight, a simulator at full speed would fill the disk.
        bool testSignal = call.GetValue(_testSignal);
        bool endless = seconds is null && (source.Kind != SourceKind.Replay || testSignal);
        await using HeadbandClient headband =
            await source.ConnectToStreamAsync(endless || call.GetValue(_realTime), cancellation);
        MarkerInput markers = new(Console.OpenStandardInput(), () => headband.Now);
        StreamOptions options = new() { Mode = testSignal ? StreamMode.TestSignal : StreamMode.Electrodes };
        StreamInfo stream = await headband.StartAsync(options, cancellation);

        string content = testSignal ? Provenance.TestSignal : call.GetValue(_raw) ? Provenance.Raw : Provenance.Cleaned;
        RecordingInfo header = StreamHeader.For(headband, stream, content);
        using RecordingWriter? rawCopy = BeginRawCopy(output, header);
        using var writer = RecordingWriter.CreateLive(output, header, source.Inputs);
        long frameLimit = seconds is double limit ? Math.Max(1, (long)Math.Round(limit * stream.RateHz)) : long.MaxValue;
        StreamRecorder recorder = new(stream, rawCopy is null ? [writer] : [rawCopy, writer], frameLimit);
        if (endless)
            Console.Error.WriteLine($"Recording to {output}. Type a line to place a marker; Ctrl-C ends the recording.");

        double? expected = endless ? null : Math.Min(seconds ?? MostSeconds, source.Replay?.Seconds ?? MostSeconds);
        string? problem = await RecordAsync(headband, recorder, markers, expected, cancellation);
        Complete(output, rawCopy, writer);

        // A replayed file ends the recording by right, whatever length was asked for.
        if (seconds is not null && !recorder.IsFull && (source.Replay is null || cancellation.IsCancellationRequested))
            problem ??= $"The recording was stopped before its {seconds} s were over.";
        Report(output, writer.Info with { Samples = recorder.Tally.Frames }, recorder.Tally, rawCopy is not null, problem);
        InputOptions.ShowNotes([.. source.Replay?.Notes ?? [], .. writer.Notes]);
    }

    private static RecordingWriter? BeginRawCopy(string output, RecordingInfo header)
    {
        if (!RawCopy.IsNeeded(output, header.Provenance))
        {
            // That of an earlier recording under the same name.
            File.Delete(RawCopy.PathFor(output));
            return null;
        }

        return RecordingWriter.CreateRawCopy(output, header.Provenance.Content == Provenance.Cleaned
            ? header with { Provenance = header.Provenance.WithContent(Provenance.Raw) }
            : header);
    }

    private static void Report(string output, RecordingInfo written, StreamTally tally, bool hasRawCopy, string? problem)
    {
        Provenance about = written.Provenance;
        string content = about.Content == Provenance.TestSignal ? "the test signal" : about.Content!;
        string shape = Wording.Shape(written);
        if (problem is null)
            Console.WriteLine($"Wrote {output}: {shape}, {content}{(about.IsSimulated ? ", from a simulated headband" : "")}.");
        foreach (string line in tally.Summary())
            Console.WriteLine(line);
        if (about.RateNote(written.RateHz) is { } rate)
            Console.WriteLine(rate);
        if (hasRawCopy)
            Console.WriteLine($"Keep {RawCopy.PathFor(output)} with it: 'headband convert --raw' needs it.");
        if (problem is not null)
            throw new IOException($"{problem} What was recorded is in {output}: {shape}.");
    }

    private static void Complete(string output, RecordingWriter? rawCopy, RecordingWriter writer)
    {
        try
        {
            writer.Complete();
            rawCopy?.Complete();
        }
        catch (IOException failure)
        {
            throw new IOException($"{failure.Message} What was written until then is in {output}.", failure);
        }
    }

    private void Check(ParseResult call, Source source, string output, double? seconds)
    {
        if (seconds is not (null or (> 0 and <= MostSeconds)))
            throw new UsageException("--seconds takes a length above zero, such as 60. Leave it out to record until Ctrl-C.");
        RecordingWriter.Check(output, source.Inputs);
        OutputFile.Check(RawCopy.PathFor(output), source.Inputs);

        // A session on a real head cannot be made again, and a repeated command is the usual way to lose one.
        string? taken =
            Array.Find([output, RawCopy.PathFor(output)], path => new FileInfo(path) is { Exists: true, Length: > 0 });
        if (taken is not null && !source.IsSimulated && !call.GetValue(_overwrite))
            throw new UsageException($"{taken} exists. Choose another name, or add --overwrite.");
    }

    /// <summary>Gives the reason if the headband or its link ended the recording early.</summary>
    private static async Task<string?> RecordAsync(
        HeadbandClient headband, StreamRecorder recorder, MarkerInput markers, double? expectedSeconds,
        CancellationToken cancellation)
    {
        using RecordingDisplay display = new(recorder.Tally, expectedSeconds);
        try
        {
            await new RecordingSession(headband, recorder, display.Add) { Markers = markers }.RunAsync(cancellation);
            return display.News.Problem(headband);
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            return failure.Message;
        }
    }
}
