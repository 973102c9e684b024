using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Comparing;

/// <summary>One figure of the report.</summary>
/// <param name="Key">Its column in the CSV. Keys are never renamed.</param>
/// <param name="Heading">Its name on the page.</param>
/// <param name="Decimals">The digits after the point on the page.</param>
/// <param name="Better">1 if more is better, -1 if less is, 0 if that depends.</param>
internal sealed record Metric(string Key, string Heading, int Decimals, int Better)
{
    public static readonly Metric SnrBefore = new("snr_before_db", "SNR before, dB", 1, 0);
    public static readonly Metric SnrAfter = new("snr_after_db", "SNR after, dB", 1, 1);
    public static readonly Metric Gain = new("snr_gain_db", "SNR gain, dB", 1, 1);
    public static readonly Metric Correlation = new("correlation", "Correlation", 3, 1);
    public static readonly Metric Rmse = new("rmse_uv", "RMSE, µV", 1, -1);
    public static readonly Metric Frobenius = new("frobenius_uv", "Frobenius distance, µV", 0, -1);
    public static readonly Metric Coherence = new("coherence", "Coherence", 3, 1);

    public static readonly Metric Removed = new("removed_rms_uv", "Removed, µV RMS", 1, 0);
    public static readonly Metric InputCorrelation = new("input_correlation", "Correlation with input", 3, 0);
    public static readonly Metric InputCoherence = new("input_coherence", "Coherence with input", 3, 0);
    public static readonly Metric Untouched = new("untouched_pct", "Untouched, %", 1, 0);
    public static readonly Metric Kept = new("kept_pct", "Kept, %", 1, 0);

    public static readonly Metric Found = new("blinks_found", "Blinks found", 0, 0);
    public static readonly Metric Hits = new("hits", "Hits", 0, 1);
    public static readonly Metric FalseAlarms = new("false_alarms", "False alarms", 0, -1);
    public static readonly Metric Missed = new("missed", "Missed", 0, -1);
    public static readonly Metric Quiet = new("true_negatives", "Quiet seconds", 0, 0);
    public static readonly Metric F1 = new("f1", "F1", 3, 1);
    public static readonly Metric Accuracy = new("accuracy", "Accuracy", 3, 1);
    public static readonly Metric RunTime = new("run_s", "Run time, s", 2, -1);

    public static readonly Rhythm[] Rhythms = [new("Delta", 1, 4), new("Theta", 4, 8), new("Alpha", 8, 13), new("Beta", 13, 30)];

    /// <summary>In the order of the CSV's columns.</summary>
    public static readonly Metric[] All =
    [
        SnrBefore, SnrAfter, Gain, Correlation, Rmse, Frobenius, Coherence, .. Rhythms.Select(rhythm => rhythm.Error),
        Removed, InputCorrelation, InputCoherence, .. Rhythms.Select(rhythm => rhythm.Change), Untouched, Kept,
        Found, Hits, FalseAlarms, Missed, F1, Accuracy, RunTime, Quiet,
    ];

    public string Format(double value) => Cell.Number(value, Decimals);
}

/// <summary>A band of the EEG, with its error against the truth and its change from the input.</summary>
internal sealed record Rhythm(string Name, double LowHz, double HighHz)
{
    public Band Band => new(LowHz, HighHz);

    public Metric Error { get; } = new($"{Name.ToLowerInvariant()}_error_db", $"{Name} error, dB", 2, -1);

    public Metric Change { get; } = new($"{Name.ToLowerInvariant()}_change_db", $"{Name} change, dB", 1, 0);
}
