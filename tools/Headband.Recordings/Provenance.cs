using System.Globalization;

namespace Headband.Recordings;

/// <summary>
/// What a recording says of itself, as words without spaces: <c>cleaned simulated serial=1A2B3C4D gain=24</c>. Words that this
/// release does not know are kept.
/// </summary>
internal sealed record Provenance(IReadOnlyList<string> Words)
{
    /// <summary>Stands before the words wherever they are stored. The number is the version of the recordings' format.</summary>
    public const string Mark = "Headband-2";

    public const string Cleaned = "cleaned";
    public const string Raw = "raw";
    public const string TestSignal = "test-signal";
    public const string Simulated = "simulated";

    private const string StartKey = "start";
    private const string RateKey = "rate";
    private const string SerialKey = "serial";
    private const string FirmwareKey = "firmware";
    private const string StartForm = "yyyyMMdd'T'HHmmss.fff'Z'";

    // An oscillator is good to 2.5 %, so a rate this far from the file's is damage.
    private const double MostRateError = 0.1;
    private const double NotableRateError = 0.001;

    public static Provenance None { get; } = new(Array.Empty<string>());

    /// <summary><see cref="Cleaned"/>, <see cref="Raw"/> or <see cref="TestSignal"/>; null if it does not say.</summary>
    public string? Content => Words.FirstOrDefault(word => word is Cleaned or Raw or TestSignal);

    public bool IsSimulated => Words.Contains(Simulated);

    public string? SerialNumber => this[SerialKey];

    public string? Firmware => this[FirmwareKey];

    /// <summary>When the first sample was at the electrodes, in UTC.</summary>
    public DateTime? Start =>
        DateTime.TryParseExact(this[StartKey], StartForm, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal,
            out DateTime start) ? start : null;

    /// <summary>The converter's codes, if the gain is given.</summary>
    public SampleScale? Scale => Number("gain") is >= 1 and <= 24 and double gain ? SampleScale.Ads1299((int)gain) : null;

    /// <summary>The headband's settings, as <c>headband config</c> takes them.</summary>
    public IEnumerable<(string Name, string Value)> Settings =>
        Words.Select(word => word.Split('=', 2))
            .Where(parts => parts is [not (StartKey or RateKey or SerialKey or FirmwareKey), _])
            .Select(parts => (Name: parts[0], Value: parts[1]))
            .DistinctBy(setting => setting.Name)
            .Order();

    private string? this[string key] =>
        Words.FirstOrDefault(word => word.StartsWith(key + "=", StringComparison.Ordinal))?[(key.Length + 1)..];

    /// <summary>Samples in a second of the computer's clock, if that was measured and is near the given rate.</summary>
    public double? MeasuredRate(double statedHz) =>
        Number(RateKey) is double rate && Math.Abs((rate / statedHz) - 1) < MostRateError ? rate : null;

    /// <summary>What to tell the user if the rate that was measured is not the given one.</summary>
    public string? RateNote(double statedHz)
    {
        double rate = MeasuredRate(statedHz) ?? statedHz, error = Math.Abs((rate / statedHz) - 1);
        string side = rate > statedHz ? "above" : "below";
        return error <= NotableRateError ? null
            : FormattableString.Invariant($"The converter's true rate was {rate:F2} Hz, {100 * error:F2} % {side} the file's. ")
                + "For true times and frequencies, use 'headband convert --true-rate'.";
    }

    public Provenance WithContent(string content) => new([content, .. Words.Where(word => word != Content)]);

    public Provenance WithHeadband(string serialNumber, string firmware) =>
        With(SerialKey, serialNumber).With(FirmwareKey, firmware);

    public Provenance WithStart(DateTimeOffset start) =>
        With(StartKey, start.UtcDateTime.ToString(StartForm, CultureInfo.InvariantCulture));

    public Provenance WithRate(double rateHz) => With(RateKey, rateHz.ToString("F4", CultureInfo.InvariantCulture));

    public Provenance With(string key, string value) =>
        new([.. Words.Where(word => !word.StartsWith(key + "=", StringComparison.Ordinal)), $"{key}={value}"]);

    public bool Equals(Provenance? other) => other is not null && Words.SequenceEqual(other.Words);

    public override int GetHashCode() => Words.Count;

    private double? Number(string key) =>
        double.TryParse(this[key], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}
