namespace Headband.Recordings;

/// <summary>The straight line between stored codes and physical values, given by two points as EDF and BDF give it.</summary>
public readonly record struct SampleScale(double PhysicalMin, double PhysicalMax, int DigitalMin, int DigitalMax)
{
    internal const int Min24 = -(1 << 23);
    internal const int Max24 = (1 << 23) - 1;

    private const double ReferenceMicrovolts = 4_500_000;

    // 0 uV lies exactly between two codes. The excess sends such ties one way whatever rounding error they carry.
    private const double RoundingHalf = 0.5 + 1e-6;

    /// <summary>An ADS1299 at gain 24: 24 bits over ±187,500 µV.</summary>
    public static SampleScale Gain24 { get; } = Ads1299(24);

    /// <summary>The physical size of one code; negative for an inverted channel.</summary>
    public double Step => (PhysicalMax - PhysicalMin) / ((double)DigitalMax - DigitalMin);

    internal double Low => Math.Min(PhysicalMin, PhysicalMax);

    internal double High => Math.Max(PhysicalMin, PhysicalMax);

    internal bool IsAds1299 => Math.Round(ReferenceMicrovolts / PhysicalMax) is >= 1 and <= 24 and double gain
        && this == Ads1299((int)gain);

    /// <summary>The microvolt scale on which an ADS1299's codes are stored unchanged.</summary>
    public static SampleScale Ads1299(int gain) => new(-ReferenceMicrovolts / gain, ReferenceMicrovolts / gain, Min24, Max24);

    public double ToPhysical(int code) => PhysicalMin + (((double)code - DigitalMin) * Step);

    /// <summary>The nearest code, held to 24 bits.</summary>
    public int ToCode(double physical) => (int)Math.Clamp(NearestCode(physical), Min24, Max24);

    /// <summary>The scale for a channel that came with none and whose values run from low to high.</summary>
    internal static SampleScale For(Channel channel, double low, double high)
    {
        if ((channel.Kind == ChannelKind.Status || channel.Unit == Units.Counts) && low >= Min24 && high <= Max24)
            return new(Min24, Max24, Min24, Max24);
        if (channel.Kind == ChannelKind.Eeg && Gain24.Holds(low, high))
            return Gain24;

        // The margin leaves room for cleaning, and keeps the extremes from passing for rails.
        double margin = Math.Max(high - low, channel.Kind == ChannelKind.Eeg ? 1000 : 1);
        return new(Math.Floor(low - margin), Math.Ceiling(high + margin), Min24, Max24);
    }

    internal double NearestCode(double physical) => Math.Floor(((physical - PhysicalMin) / Step) + RoundingHalf) + DigitalMin;

    /// <summary>Allows a step and a half at each end: OpenBCI prints the lower rail as -187500.02.</summary>
    internal bool Holds(double low, double high) => low >= Low - (1.5 * Math.Abs(Step)) && high <= High + (1.5 * Math.Abs(Step));

    internal SampleScale Times(double factor) => this with
    {
        PhysicalMin = PhysicalMin * factor,
        PhysicalMax = PhysicalMax * factor,
    };
}
