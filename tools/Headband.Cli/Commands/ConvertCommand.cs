using System.CommandLine;
using Headband.Recordings;

namespace Headband.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    private readonly Argument<string> _input = new("IN")
    {
        Description = "The recording: EDF, BDF, or text such as OpenBCI's or CSV.",
    };
    private readonly Option<string> _output = new("--output")
    {
        Required = true,
        HelpName = "OUT",
        Description = "The file to write: .bdf, .edf, .csv or .tsv.",
    };
    private readonly Option<bool> _raw = new("--raw")
    {
        Description = "Give a headband's recording as it was measured, from IN.raw.",
    };
    private readonly Option<bool> _trueRate = new("--true-rate")
    {
        Description = "State the rate that the recorder measured, so that times and frequencies are true. No sample changes.",
    };
    private readonly InputOptions _reading;

    public ConvertCommand()
        : base("convert", "Writes a recording in another format.")
    {
        Add(_input);
        Add(_output);
        Add(_raw);
        Add(_trueRate);
        _reading = new InputOptions(this);
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        string input = call.GetRequiredValue(_input), output = call.GetRequiredValue(_output);
        RecordingWriter.Check(output, input);
        string samples = call.GetValue(_raw) ? FindRaw(input, call, cancellation) : input;
        using RecordingReader source = _reading.Open(samples, call, cancellation);
        using RecordingReader reader = call.GetValue(_trueRate) ? new TrueRateReader(source) : source;
        using RecordingWriter writer = RecordingWriter.Create(output, reader.Info, input, samples);
        using (ProgressDisplay progress = ProgressDisplay.Start("Converting"))
        {
            foreach (SampleBlock block in reader.Blocks(progress, cancellation))
                writer.Write(block);
            writer.Complete();
        }

        InputOptions.ShowNotes([.. source.Notes, .. writer.Notes]);
        Console.WriteLine($"Wrote {output}: {Wording.Shape(reader.Info)}.");
    }

    private string FindRaw(string input, ParseResult call, CancellationToken cancellation)
    {
        using RecordingReader recording = _reading.Open(input, call, cancellation);
        return RawCopy.Find(input, recording.Info);
    }
}
