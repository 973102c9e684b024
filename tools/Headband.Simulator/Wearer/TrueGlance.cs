namespace Headband.Simulator;

/// <summary>A glance up or down as the wearer made it. Times are seconds of the wearer's time.</summary>
/// <param name="StartSeconds">The eyes begin to move.</param>
/// <param name="HoldSeconds">How long they stay, between the two edges.</param>
/// <param name="Microvolts">The signed step on the mean of Fp1 and Fp2.</param>
public readonly record struct TrueGlance(double StartSeconds, double HoldSeconds, double Microvolts)
{
    /// <summary>How long the eyes take to move, each way.</summary>
    public const double EdgeSeconds = 0.06;

    /// <summary>The eyes begin to move back.</summary>
    public double ReturnSeconds => StartSeconds + EdgeSeconds + HoldSeconds;

    public double EndSeconds => ReturnSeconds + EdgeSeconds;
}
