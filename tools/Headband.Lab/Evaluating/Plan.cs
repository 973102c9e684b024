using Headband.Lab.Comparing;
using Headband.Recordings;

namespace Headband.Lab.Evaluating;

/// <summary>What both evaluations are asked.</summary>
internal sealed record Plan(IReadOnlyList<string> Paths, IReadOnlyList<Contender> Contenders)
{
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The value of <c>--frontal</c>.</summary>
    public string? Frontal { get; init; }

    /// <summary>The value of <c>--person</c>.</summary>
    public string? Person { get; init; }

    /// <summary>What the classifier sees; null for all EEG. A method cleans all of it either way.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Takes the method at work and the fraction of all that is done, from any thread.</summary>
    public Action<string, double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The work's result on each file that can be read. The others go into the log.</summary>
    public List<T> ForEachFile<T>(Log log, Func<string, T> work) => log.Attempt(Paths, path => Path.GetFileName(path), work);

    /// <summary>The result of each method that has one. The work is also given a taker for its own fraction done.</summary>
    public List<T> ForEachMethod<T>(Log log, Func<Contender, Action<double>, T> work)
    {
        List<T> results = log.Attempt(Contenders.Index(), entry => entry.Item.Name,
            entry => work(entry.Item, done => Progress?.Invoke(entry.Item.Name, (entry.Index + done) / Contenders.Count)));
        return results.Count > 0 ? results : throw Log.Nothing(log.Failures[^1]);
    }
}
