namespace Headband.Lab.Signals;

/// <summary>The least that the lab asks of a recording.</summary>
internal static class Analysable
{
    /// <summary>Below this there is no beta band, and a blink is a handful of samples.</summary>
    private const double LowestRate = 50;

    /// <summary>Two of the longest window that any method uses.</summary>
    private const double ShortestSeconds = 4;

    /// <summary>A thousand volts. Beyond it the fourth powers of spectra and moments lose all meaning.</summary>
    private const double LargestMicrovolts = 1e9;

    public static void Require(double[][] eeg, double rate)
    {
        RequireRate(rate);
        if (eeg[0].Length < ShortestSeconds * rate)
        {
            throw Refusal(
                $"The lab needs {ShortestSeconds} s or more, not {eeg[0].Length / rate:0.##} s. Use a longer recording.");
        }

        if (!eeg.All(channel => Array.TrueForAll(channel, value => Math.Abs(value) <= LargestMicrovolts)))
            throw Refusal($"The EEG holds values beyond {LargestMicrovolts / 1e6} V. If its unit is wrong, give --unit.");
    }

    public static void RequireRate(double rate)
    {
        if (rate < LowestRate)
            throw Refusal($"The lab needs {LowestRate} Hz or more, not {rate:0.##} Hz. If that rate is wrong, give --rate.");
    }

    private static InvalidDataException Refusal(FormattableString message) => new(FormattableString.Invariant(message));
}
