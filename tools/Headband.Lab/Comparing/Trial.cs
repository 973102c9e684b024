namespace Headband.Lab.Comparing;

/// <summary>One method on one recording: its figures, or why it has none.</summary>
internal sealed record Run(Contender Contender)
{
    public string? Error { get; init; }

    public Scores Head { get; init; } = new();

    public IReadOnlyList<(string Name, Scores Scores)> Channels { get; init; } = [];

    /// <summary>The cleaned signal over the recording's <see cref="Excerpt"/>. NaN where it was rejected.</summary>
    public double[][] Traces { get; init; } = [];

    /// <summary>For the excerpt's channels, at each of <see cref="Excerpt.Frequencies"/>.</summary>
    public double[][] Coherence { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>Every method on one recording. If that could not be read, each run carries the same error.</summary>
internal sealed record Trial(string Name, IReadOnlyList<Run> Runs)
{
    public string? Error { get; init; }

    /// <summary>The kinds of artifact among its labels.</summary>
    public string Artifact { get; init; } = "";

    public string Description { get; init; } = "";

    public Excerpt? Excerpt { get; init; }

    /// <summary>Each reason once, with the methods that it stopped.</summary>
    public IEnumerable<(string What, string Why)> Failures => Error is not null
        ? [(Name, Error)]
        : Runs.Where(run => run.Error is not null)
            .GroupBy(run => run.Error!, run => run.Contender.Name,
                (error, methods) => ($"{string.Join(", ", methods)} on {Name}", error));

    public IReadOnlyList<string> Notes { get; init; } = [];
}
