using Headband.Lab.Comparing;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>One channel of one night: each start's confusion, and the likeliest start's answers and confusion.</summary>
internal sealed record ChannelOutcome(string Name, Confusion[] Starts, bool[] Awake, Confusion Likeliest);

/// <summary>One method's outcome on each channel of each night.</summary>
internal sealed record SleepOutcome(Contender Contender, ChannelOutcome[][] Nights);

/// <summary>Judges each method by how well an unsupervised model then tells sleep from waking: Fan 2024, 5.2.2.</summary>
internal sealed class SleepJudge(Plan plan)
{
    public SleepEvaluation Run()
    {
        Log log = new();
        List<Night> nights = plan.ForEachFile(log, path => new Night(path, plan, log));
        if (nights.Count == 0)
            throw Log.Nothing(log.Failures[0]);
        List<SleepOutcome> outcomes = plan.ForEachMethod(log, (contender, progress) => new SleepOutcome(
            contender, [.. nights
                .Select((night, n) => Judge(night, contender, log, done => progress((n + done) / nights.Count)))]));
        return new SleepEvaluation(plan, log, nights, outcomes);
    }

    private ChannelOutcome[] Judge(Night night, Contender contender, Log log, Action<double> progress)
    {
        List<ChannelOutcome> channels = [];
        foreach (BandPowers powers in night.Powers(contender, log, progress))
        {
            if (powers.Epochs.Count(epoch => epoch is not null) < Night.FewestEpochs)
            {
                log.Notes.Add((night.Name, $"{powers.Channel} has no signal, and is not staged for {contender.Name}."));
                continue;
            }

            Staging[] starts = Staging.Of(powers, plan.Seed, plan.Cancellation);
            Staging likeliest = starts.MaxBy(start => start.LogLikelihood)!;
            channels.Add(new ChannelOutcome(
                powers.Channel, [.. starts.Select(start => start.Against(night.Stages))],
                likeliest.Awake, likeliest.Against(night.Stages)));
        }

        progress(1);
        return channels.Count > 0
            ? [.. channels]
            : throw new InvalidDataException($"No channel of {night.Name} has a signal. Leave that night out.");
    }
}
