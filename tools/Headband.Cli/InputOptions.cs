using System.CommandLine;
using Headband.Recordings;

namespace Headband.Cli;

/// <summary>The options that settle what a recording leaves open, shared by every command that reads one.</summary>
internal sealed class InputOptions
{
    private readonly Option<string> _frontal = new("--frontal")
    {
        HelpName = "A,B",
        Description = "A file's two channels above the eyes, by name or by number from 1.",
    };
    private readonly Option<double?> _rate = new("--rate")
    {
        HelpName = "HZ",
        Description = "The sample rate of a text file that does not give it.",
    };
    private readonly Option<string> _unit = new("--unit")
    {
        HelpName = "V|mV|uV|nV",
        Description = "The unit of EEG whose file gives none or an impossible one, or the size of one count, as in 0.5uV.",
    };
    private readonly Option<string> _eeg = new("--eeg")
    {
        HelpName = "A,B,...",
        Description = "Exactly which channels are EEG, by name or by number from 1.",
    };
    private readonly Option<string> _encoding = new("--encoding")
    {
        HelpName = "NAME",
        Description = "The code page of a text file or of an EDF's annotations, such as windows-1252.",
    };
    private readonly Option<string> _decimal = new("--decimal")
    {
        HelpName = "point|comma",
        Description = "The decimal mark of a text file.",
    };

    /// <summary>Adds the options to the command, with <c>--frontal</c> if it looks for blinks.</summary>
    public InputOptions(Command command, bool withFrontal = false)
    {
        if (withFrontal)
            command.Add(_frontal);
        foreach (Option option in new Option[] { _rate, _unit, _eeg, _encoding, _decimal })
            command.Add(option);
    }

    /// <summary>
    /// Prints what readers and writers assumed or changed. Call it once the job has succeeded, so that an error stays one
    /// line.
    /// </summary>
    public static void ShowNotes(IEnumerable<string> notes)
    {
        foreach (string note in notes)
            Console.Error.WriteLine($"note: {note}");
    }

    public string? Frontal(ParseResult call) => call.GetValue(_frontal);

    public ReadOptions From(ParseResult call) => new()
    {
        RateHz = call.GetValue(_rate),
        Unit = call.GetValue(_unit),
        Eeg = call.GetValue(_eeg)?.Split(','),
        Encoding = call.GetValue(_encoding),
        DecimalMark = call.GetValue(_decimal) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => throw new UsageException("--decimal takes point or comma."),
        },
    };

    public RecordingReader Open(string path, ParseResult call, CancellationToken cancellation)
    {
        using ProgressDisplay progress = ProgressDisplay.Start("Checking");
        return RecordingReader.Open(path, From(call), progress, cancellation);
    }
}
