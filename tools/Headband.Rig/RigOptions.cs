using Headband.Client;

namespace Headband.Rig;

/// <summary>What a board must reach, where that depends on the board, the image or the fixture.</summary>
public sealed record RigOptions
{
    /// <summary>How long to stream for contact, loss, latency and CPU load.</summary>
    public TimeSpan Soak { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The channels that the converter must have; null for any ADS1299.</summary>
    public int? Channels { get; init; }

    public double MaxKilohms { get; init; } = Impedance.UsableOhms / 1000;

    /// <summary>The known resistance in each lead of a fixture. It takes the place of <see cref="MaxKilohms"/>.</summary>
    public double? FixtureKilohms { get; init; }

    /// <summary>A fixture's resistors in the order of the channels, if they differ. They prove that order.</summary>
    public IReadOnlyList<double>? LeadKilohms { get; init; }

    public double MaxLossPercent { get; init; } = 0.1;

    /// <summary>Names from <see cref="AcceptanceSuite.CheckNames"/>.</summary>
    public IReadOnlyCollection<string> Skip { get; init; } = [];
}
