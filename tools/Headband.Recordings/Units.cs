namespace Headband.Recordings;

/// <summary>Voltage units as files spell them.</summary>
internal static class Units
{
    public const string Microvolts = "uV";

    /// <summary>For EEG whose size nothing gives.</summary>
    public const string Counts = "counts", Arbitrary = "a.u.";

    public static bool IsUnscaled(string unit) =>
        unit.Trim().ToLowerInvariant() is Counts or Arbitrary or "count" or "adu" or "lsb";

    public static bool IsOfEeg(string unit) => MicrovoltsIn(unit) is not null || IsUnscaled(unit);

    /// <summary>How many microvolts one of the unit is, or null if it is no voltage.</summary>
    public static double? MicrovoltsIn(string unit) => unit.Trim().ToLowerInvariant().TrimEnd('s') switch
    {
        "v" or "volt" => 1e6,
        "mv" or "millivolt" => 1e3,
        "nv" or "nanovolt" => 1e-3,

        // The micro sign and Greek mu, in both cases; Shift-JIS and DOS bytes read as Latin-1; a sign lost in saving.
        "uv" or "microvolt" or "\u00B5v" or "\u03BCv" or "\u039Cv" or "\u0083\u00EAv" or "\u00E6v" or "?v" or "\uFFFDv" => 1,
        _ => null,
    };
}
