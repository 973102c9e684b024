using System.CommandLine;
using Headband.Lab;
using Headband.Lab.Mixing;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Cli.Commands;

internal sealed class MixCommand : Command
{
    private const string Kinds = "blinks, veog, heog, eog (both), emg, ecg or all (eog, emg and ecg)";
    private const int WearerSeconds = 150;
    private const int ShortestSeconds = 10;
    private const int LongestSeconds = 3600;
    private const int WidestSnrDb = 40;

    private readonly Argument<string?> _input = new("IN")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Clean EEG. Without it, the synthetic wearer's.",
    };

    private readonly Option<string> _output = new("--output")
    {
        Required = true,
        HelpName = "OUT",
        Description = "The mixture. NAME.truth.EXT and NAME.labels.csv go beside it.",
    };

    private readonly Option<string> _artifact = new("--artifact")
    {
        HelpName = "KIND,...",
        DefaultValueFactory = _ => "blinks",
        Description = $"{Kinds}.",
    };

    private readonly Option<double?> _snr = new("--snr")
    {
        HelpName = "DB",
        Description = "EEG power over artifact power, 1-40 Hz, all channels. Without it, artifacts are life size.",
    };

    private readonly Option<int> _seed = new("--seed")
    {
        HelpName = "N",
        DefaultValueFactory = _ => 1,
        Description = "The same seed gives the same files.",
    };

    private readonly Option<int?> _seconds = new("--seconds")
    {
        HelpName = "N",
        Description = $"The length of the synthetic wearer's EEG. [default: {WearerSeconds}]",
    };

    private readonly (Option<string> Option, ArtifactKind[] Kinds)[] _files =
    [
        (new("--blinks") { HelpName = "FILE", Description = "Take the four blinks from this recording." }, [ArtifactKind.Blinks]),
        (new("--eog") { HelpName = "FILE", Description = "Take eye movements from this recording." },
            [ArtifactKind.Veog, ArtifactKind.Heog]),
        (new("--emg") { HelpName = "FILE", Description = "Take muscle activity from this recording." }, [ArtifactKind.Emg]),
        (new("--ecg") { HelpName = "FILE", Description = "Take the pulse from this recording." }, [ArtifactKind.Ecg]),
    ];

    private readonly InputOptions _reading;

    public MixCommand()
        : base("mix", "Adds known artifacts to clean EEG, and writes the mixture with its truth and labels.")
    {
        Add(_input);
        foreach (Option option in new Option[] { _output, _artifact, _snr, _seed, _seconds }.Concat(
            _files.Select(file => file.Option)))
        {
            Add(option);
        }

        _reading = new InputOptions(this);
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private static ArtifactKind[] KindsNamed(string word) => word.ToLowerInvariant() switch
    {
        "blinks" or "blink" => [ArtifactKind.Blinks],
        "veog" => [ArtifactKind.Veog],
        "heog" => [ArtifactKind.Heog],
        "eog" => [ArtifactKind.Veog, ArtifactKind.Heog],
        "emg" => [ArtifactKind.Emg],
        "ecg" => [ArtifactKind.Ecg],
        "all" => [ArtifactKind.Veog, ArtifactKind.Heog, ArtifactKind.Emg, ArtifactKind.Ecg],
        _ => throw new UsageException($"There is no artifact '{word}'. Choose from {Kinds}."),
    };

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        string output = call.GetRequiredValue(_output);
        string[] inputs = [.. _files.Select(file => call.GetValue(file.Option)).Append(call.GetValue(_input)).OfType<string>()];
        RecordingWriter.Check(output, inputs);
        Recipe recipe = RecipeOf(call, cancellation);
        List<string> notes = [];
        Recording clean = CleanEeg(call, notes, cancellation);

        // A mixture is neither what a headband measured nor what it cleaned.
        Mixture mixture = Mixer.Mix(clean with { Info = clean.Info with { Provenance = Provenance.None } }, recipe);
        cancellation.ThrowIfCancellationRequested();
        InputOptions.ShowNotes([.. notes, .. mixture.Notes, .. mixture.Save(output, inputs)]);
        string labels = string.Join(", ", mixture.Labels.CountBy(label => label.Kind).Select(kind => $"{kind.Value} {kind.Key}"));
        Console.WriteLine($"Mixed   {output}: {Wording.Shape(clean.Info)}, SNR {mixture.SnrDb:0.0} dB");
        Console.WriteLine($"Truth   {Companions.TruthOf(output)}");
        Console.WriteLine($"Labels  {Companions.LabelsOf(output)}: {labels}");
    }

    private Recipe RecipeOf(ParseResult call, CancellationToken cancellation)
    {
        ArtifactKind[] kinds =
            [.. call.GetRequiredValue(_artifact).Split(',', StringSplitOptions.TrimEntries).SelectMany(KindsNamed)];
        if (call.GetValue(_snr) is not (null or (>= -WidestSnrDb and <= WidestSnrDb)))
            throw new UsageException($"--snr takes decibels from {-WidestSnrDb} to {WidestSnrDb}.");

        Dictionary<ArtifactKind, ContaminantFile> files = [];
        foreach ((Option<string> option, ArtifactKind[] served) in _files.Where(file => call.GetValue(file.Option) is not null))
        {
            if (!kinds.Intersect(served).Any())
            {
                throw new UsageException(
                    $"{option.Name} gives an artifact that is not being mixed. Add --artifact {option.Name.TrimStart('-')}.");
            }

            ContaminantFile file = ContaminantFile.Load(call.GetRequiredValue(option), cancellation);
            foreach (ArtifactKind kind in served)
                files[kind] = file;
        }

        return new Recipe(kinds) { SnrDb = call.GetValue(_snr), Seed = call.GetValue(_seed), Files = files };
    }

    private Recording CleanEeg(ParseResult call, List<string> notes, CancellationToken cancellation)
    {
        if (call.GetValue(_input) is { } path)
        {
            if (call.GetValue(_seconds) is not null)
                throw new UsageException("--seconds is for the synthetic wearer. Leave out either it or the input.");
            using RecordingReader reader = _reading.Open(path, call, cancellation);
            notes.AddRange(reader.Notes);
            return Recording.ReadAll(reader, null, cancellation);
        }

        int seconds = call.GetValue(_seconds) ?? WearerSeconds;
        if (seconds is < ShortestSeconds or > LongestSeconds)
            throw new UsageException($"--seconds takes {ShortestSeconds} to {LongestSeconds}.");
        if (_reading.From(call) != new ReadOptions())
        {
            throw new UsageException(
                "--rate, --unit, --eeg, --encoding and --decimal describe an input. Give one, or leave them out.");
        }

        WearerOptions wearer = new() { Seed = call.GetValue(_seed), BlinksPerMinute = 0 };
        return Recording.OfEeg(wearer.ChannelNames, SyntheticWearer.RateHz, SyntheticWearer.Record(seconds, wearer).Signal);
    }
}
