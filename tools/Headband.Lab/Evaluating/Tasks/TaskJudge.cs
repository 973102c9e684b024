using System.Collections.Concurrent;
using Headband.Lab.Comparing;
using Headband.Lab.Network;

namespace Headband.Lab.Evaluating.Tasks;

/// <summary>One method's confusion on each person: from the chosen channels, and from the frontal pair if there is one.</summary>
internal sealed record TaskOutcome(Contender Contender, Confusion[] Chosen, Confusion[] Frontal);

/// <summary>Judges each method by what EEGNet makes of a person whom it has not seen: Dokken and Løkken 2023, 4.5.</summary>
internal sealed class TaskJudge(Plan plan, int passes = TaskJudge.DefaultPasses)
{
    public const int DefaultPasses = 40;

    /// <summary>Roughly, of a method's time, for the progress bar.</summary>
    private const double CleaningShare = 0.25;

    public TaskEvaluation Run(Study study)
    {
        Log log = study.Log;
        List<TaskOutcome> outcomes = plan.ForEachMethod(log, (contender, progress) =>
        {
            Cleaner cleaner = new(contender);
            (List<Example> Chosen, List<Example> Frontal)[] people =
                study.Epochs(cleaner, done => progress(CleaningShare * done));
            log.Notes.AddRange(cleaner.Conclude("recordings"));
            (Fold, Random)[] chosen = Folds([.. people.Select(person => person.Chosen)]);
            (Fold, Random)[] frontal = study.HasFrontal ? Folds([.. people.Select(person => person.Frontal)]) : [];
            Confusion[] all = Score([.. chosen, .. frontal], study.Classes.Length,
                done => progress(double.Lerp(CleaningShare, 1, done)));
            return new TaskOutcome(contender, all[..people.Length], all[people.Length..]);
        });
        return new TaskEvaluation(plan, log, study, passes, outcomes);
    }

    /// <summary>A fold's random numbers depend on the seed and the person alone, so methods differ only by their data.</summary>
    private (Fold, Random)[] Folds(List<Example>[] people)
    {
        Random seeds = new(plan.Seed);
        return [.. people.Select(_ => new Random(seeds.Next())).Select((random, p) => (Fold.Of(people, p, random), random))];
    }

    private Confusion[] Score((Fold Fold, Random Random)[] folds, int classCount, Action<double> progress)
    {
        int done = 0;
        void PassDone() => progress((double)Interlocked.Increment(ref done) / passes / folds.Length);
        return [.. Partitioner.Create(folds, EnumerablePartitionerOptions.NoBuffering)
            .AsParallel().AsOrdered().WithCancellation(plan.Cancellation)
            .Select(job =>
                job.Fold.Score(job.Fold.Train(classCount, passes, job.Random, PassDone, plan.Cancellation), classCount))];
    }
}
