using Headband.Lab.Numerics;
using MathNet.Numerics.Statistics;

namespace Headband.Lab.Methods;

/// <summary>
/// Shares and moments that tell an artifact from the brain. None has a unit, and none divides by the noise floor, as du
/// Toit's ratio does: that one falls a thousandfold when a little muscle shares the blinks' component.
/// </summary>
/// <param name="Slow">The share of the power between 1 and 45 Hz that is below 8 Hz.</param>
/// <param name="Fast">The share above 15 Hz.</param>
/// <param name="Burstiness">The RMS over the deviation of the background: 1 for Gaussian noise.</param>
/// <param name="Kurtosis">The excess, 0 for Gaussian noise. It shows events too small or rare to raise the RMS.</param>
/// <param name="Focus">The share of the power that one channel has; 0 if there are too few channels to tell.</param>
internal sealed record ComponentShape(double Slow, double Fast, double Burstiness, double Kurtosis, double Focus)
{
    private const int FewestForFocus = 4;

    public static ComponentShape Of(double[] source, Spectrum spectrum, double[] pattern)
    {
        double Share(double lowHz, double highHz) =>
            Series.Ratio(spectrum.Powers(new Band(lowHz, highHz)).Sum(), spectrum.Powers(new Band(1, 45)).Sum());
        return new ComponentShape(
            Share(1, 8), Share(15, 45), Series.Ratio(Series.Rms(source), Series.RobustDeviation(source)),
            source.PopulationKurtosis(),
            pattern.Length < FewestForFocus ? 0 : Math.Pow(Series.Peak(pattern), 2) / Series.Energy(pattern));
    }

    /// <summary>The kind of artifact that it looks like, or null if it may be the brain.</summary>
    public string? Artifact(double? frontalCorrelation) => this switch
    {
        // Fp1 follows it, and it has slow events that noise would not.
        { Slow: > 0.5, Kurtosis: > 2 } when frontalCorrelation > 0.5 => "blinks",

        // Over half of its power comes in bursts, and those are not alpha or spindles.
        { Burstiness: > 1.5 } when Slow + Fast > 0.75 => Slow > Fast ? "slow bursts" : "muscle",

        // The brain's spectrum falls. White noise has 30/44 of its power up here.
        { Fast: > 0.7 } => "muscle",

        // The skull spreads the brain's slow waves over several electrodes.
        { Slow: > 0.8, Focus: > 0.9 } => "one electrode",
        _ => null,
    };
}
