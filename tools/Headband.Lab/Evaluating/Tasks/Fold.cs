using Headband.Lab.Network;

namespace Headband.Lab.Evaluating.Tasks;

/// <summary>One person left out. Their epochs are the test, and reach neither training nor the choice of a checkpoint.</summary>
internal sealed record Fold(Example[] Training, Example[] Validation, Example[] Test)
{
    /// <summary>One part in this many validates.</summary>
    private const int Parts = 5;

    /// <summary>
    /// The thesis validates on a fifth of the other people. With fewer than five, a whole person is too much to lose from
    /// training, and a fifth of their epochs is taken.
    /// </summary>
    public static Fold Of(IReadOnlyList<IReadOnlyList<Example>> people, int leftOut, Random random)
    {
        IEnumerable<IReadOnlyList<Example>> others = people.Where((_, p) => p != leftOut);
        IReadOnlyList<Example>[] units =
            people.Count > Parts ? [.. others] : [.. others.SelectMany(person => person).Select(epoch => new[] { epoch })];
        if (units.Length < Parts)
            throw new InvalidDataException($"Training takes {Parts} epochs or more of the other people. Record more cues.");
        random.Shuffle(units);
        int held = (int)Math.Round((double)units.Length / Parts);
        return new Fold(
            [.. units[held..].SelectMany(unit => unit)], [.. units[..held].SelectMany(unit => unit)], [.. people[leftOut]]);
    }

    public EegNet<float> Train(int classes, int passes, Random random, Action passDone, CancellationToken cancellation)
    {
        EegNet<float> network = new(Training[0].Samples.Length / Session.Length, Session.Length, classes, random);
        Network.Training.Fit(network, Training, Validation, passes, random, passDone, cancellation);
        return network;
    }

    public Confusion Score(EegNet<float> network, int classes) =>
        Confusion.Of(classes, Test.Select(epoch => epoch.Class).Zip(Network.Training.Predict(network, Test)));
}
