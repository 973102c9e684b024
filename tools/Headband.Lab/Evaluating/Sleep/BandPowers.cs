using Headband.Lab.Numerics;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>One channel through a night.</summary>
/// <param name="Channel">Its name.</param>
/// <param name="Bands">The places in <see cref="Known"/> of the bands that it has, in order.</param>
/// <param name="Epochs">For each 30 s, the natural logarithm of each band's power; null where there is none.</param>
internal sealed record BandPowers(string Channel, int[] Bands, double[]?[] Epochs)
{
    public const double EpochSeconds = 30;

    /// <summary>Gamma stops short of the mains.</summary>
    public static readonly (string Name, Band Band)[] Known =
        [("delta", new(0.5, 4)), ("theta", new(4, 8)), ("alpha", new(8, 13)), ("beta", new(13, 30)), ("gamma", new(30, 45))];

    /// <summary>
    /// How awake a state's mean looks: its power in beta and gamma. The slow bands cannot tell, since open eyes fill them too.
    /// </summary>
    public double Wakefulness(double[] logPowers) => logPowers.Where((_, b) => IsFast(Bands[b])).Sum();

    public static bool IsFast(int band) => Known[band].Band.LowHz >= 13;
}
