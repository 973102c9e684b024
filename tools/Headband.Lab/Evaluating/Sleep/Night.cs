using Headband.Lab.Comparing;
using Headband.Lab.Signals;
using Headband.Recordings;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>In the order of a hypnogram, from the top. <see cref="Asleep"/> is sleep of no stated stage.</summary>
internal enum Stage
{
    Awake,
    Rem,
    Asleep,
    N1,
    N2,
    N3,
}

/// <summary>A recording or a table of band powers, with the stage that its labels give each 30 s.</summary>
internal sealed class Night
{
    /// <summary>Two states cannot be learned from fewer.</summary>
    public const int FewestEpochs = 4;

    private readonly string _path;
    private readonly Plan _plan;
    private readonly BandPowers[]? _table;

    public Night(string path, Plan plan, Log log)
    {
        (_path, _plan, Name) = (path, plan, Path.GetFileName(path));
        double start = 0;
        int count;
        if (BandTable.IsOne(path))
        {
            (start, _table) = BandTable.Read(path, plan);
            count = _table[0].Epochs.Length;
        }
        else
        {
            using RecordingReader reader = RecordingReader.Open(path, plan.Reading, null, plan.Cancellation);
            Analysable.RequireRate(reader.Info.RateHz);
            new EegChannels(reader.Info).Choose(plan.Channels, Name);
            count = (int)(reader.Info.Seconds / BandPowers.EpochSeconds);
            log.Notes.AddRange(reader.Notes.Select(note => (Name, note)));
        }

        if (count < FewestEpochs)
            throw new InvalidDataException($"Staging takes {FewestEpochs} epochs of 30 s or more. Use a longer recording.");
        Stages = ReadStages(Companions.LabelsOf(path), start, count, log);
    }

    public string Name { get; }

    /// <summary>Null where an epoch is not scored.</summary>
    public Stage?[] Stages { get; }

    public BandPowers[] Powers(Contender contender, Log log, Action<double> progress) =>
        _table is null ? NightSpectra.Of(_path, _plan, contender, log, progress)
        : contender.Method is NoCleaning ? _table
        : throw new InvalidDataException($"{Name} is a table of band powers, with no waveform to clean. Give the recording.");

    /// <summary>The names of the AASM, of Rechtschaffen and Kales, and of Sleep-EDF.</summary>
    private static Stage? StageOf(string kind) => kind.Replace("sleep stage ", "", StringComparison.Ordinal) switch
    {
        "w" or "wake" or "awake" or "0" => Stage.Awake,
        "r" or "rem" => Stage.Rem,
        "s" or "sleep" or "asleep" or "nrem" => Stage.Asleep,
        "n1" or "s1" or "1" => Stage.N1,
        "n2" or "s2" or "2" => Stage.N2,
        "n3" or "s3" or "3" or "n4" or "s4" or "4" => Stage.N3,
        _ => null,
    };

    /// <summary>An epoch has the stage at its middle.</summary>
    private Stage?[] ReadStages(string path, double start, int count, Log log)
    {
        string file = Path.GetFileName(path);
        if (!File.Exists(path))
            throw new FileNotFoundException($"Its stages are missing. Put them beside it as {file}, with start_s,end_s,kind.");
        List<Label> labels = Label.Read(path, _plan.Reading);

        // A night's labels may well outlast a part that was cut from it, but no night lasts a week.
        if (labels.Exists(label => label.EndSeconds > start + (count * BandPowers.EpochSeconds) + BandTable.LatestSeconds))
            throw new InvalidDataException($"{file} cannot be in seconds from the recording's start. Give it in those.");
        if (labels.Count(label => label.StartSeconds > start + ((count + 1) * BandPowers.EpochSeconds)) is > 0 and int late)
            log.Notes.Add((file, $"Labels start after the night's end ({late:N0}). Check that they are its own, in seconds."));
        int Epoch(double seconds) => (int)Math.Clamp(Math.Ceiling(((seconds - start) / BandPowers.EpochSeconds) - 0.5), 0, count);
        Stage?[] stages = new Stage?[count];
        foreach (Label label in labels.Where(label => StageOf(label.Kind) is not null)
            .Concat(labels.Where(label => label.Kind == Label.Ignore)))
        {
            stages.AsSpan(Epoch(label.StartSeconds)..Epoch(label.EndSeconds)).Fill(StageOf(label.Kind));
        }

        if (stages.All(stage => stage is null))
            throw new InvalidDataException($"{file} gives no epoch a stage. Use W, N1, N2, N3 and REM, or awake and asleep.");
        string[] others = [.. labels.Select(label => label.Kind).Except([Label.Ignore]).Where(kind => StageOf(kind) is null)];
        if (others.Length > 0)
            log.Notes.Add((file, $"These kinds are no stage, and were passed over: {string.Join(", ", others.Take(10))}."));
        return stages;
    }
}
