namespace Headband.Dsp;

/// <summary>
/// The cleaner's units. A step is one block of six frames, 24 ms, the rate at which everything after the low-pass runs; step k is
/// centred on frame 6k. A level is 44.7 nV at any gain, two codes at gain 24; full scale at gain 1 is under 2^27 levels.
/// </summary>
internal static class Units
{
    public const int StepsPerSecond = CleanerOptions.RateHz / Block.Frames;

    /// <summary>Rings of steps have 16 entries and are indexed with <c>step &amp; StepMask</c>.</summary>
    public const int StepMask = 15;

    /// <summary>A scale is this over the gain, a whole number for every ADS1299 gain.</summary>
    public const int ReferenceGain = 24;

    public const double CodesPerMicrovolt = ReferenceGain * 8388608 / 4.5e6;
    public const int CodesPerLevel = 2;

    /// <summary>Levels in a microvolt.</summary>
    public const int Microvolt = (int)(CodesPerMicrovolt / CodesPerLevel);

    /// <summary>More than any eye makes, and under 2^15 levels.</summary>
    public const int MaxHeight = 1200 * Microvolt;

    public const int OneQ8 = 1 << 8;
    public const int OneQ12 = 1 << 12;

    public static int Abs(int value) => value < 0 ? -value : value;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static int Clamp(int value, int limit) => value > limit ? limit : value < -limit ? -limit : value;
}
