namespace Headband.Lab.Evaluating.Sleep;

/// <summary>One random start's answer for each epoch. It is made without the labels.</summary>
internal sealed record Staging(bool[] Awake, double LogLikelihood)
{
    public const int Starts = 50;

    /// <summary>The order of a <see cref="Confusion"/>'s classes.</summary>
    public static readonly string[] Classes = ["asleep", "awake"];

    /// <summary>Of the two states, the one whose mean has more <see cref="BandPowers.Wakefulness"/> is called awake.</summary>
    public static Staging[] Of(BandPowers powers, int seed, CancellationToken cancellation)
    {
        Random random = new(seed);
        Hmm[] starts = [.. Enumerable.Range(0, Starts).Select(_ => Hmm.Draw(powers.Epochs, random))];
        return [.. starts.AsParallel().AsOrdered().WithCancellation(cancellation).Select(start =>
        {
            (Hmm model, double likelihood) = start.Fit(powers.Epochs);
            int awake = powers.Wakefulness(model.Means[1]) > powers.Wakefulness(model.Means[0]) ? 1 : 0;
            return new Staging(Array.ConvertAll(model.Decode(powers.Epochs), state => state == awake), likelihood);
        })];
    }

    public Confusion Against(Stage?[] stages) => Confusion.Of(Classes.Length, stages.Zip(Awake)
        .Where(epoch => epoch.First is not null).Select(epoch => (epoch.First == Stage.Awake ? 1 : 0, epoch.Second ? 1 : 0)));
}
