using Headband.Recordings;

namespace Headband.Lab;

/// <summary>What an offline method will hold at its peak, known from a recording's shape before any of it is loaded.</summary>
internal static class MemoryNeed
{
    /// <summary>
    /// The raw, bridged, hum-free and filtered EEG, the artifact, the result and a method's own work. The hungriest method was
    /// measured at nine, and the collector needs slack.
    /// </summary>
    private const int CopiesOfEeg = 10;

    /// <summary>Work on one channel at a time: wavelet levels, spectra, the frontal mean.</summary>
    private const int CopiesOfOneChannel = 8;
    private const int CopiesOfOthers = 2;
    private const double FixedBytes = 16e6;

    public static double Bytes(RecordingInfo info) => FixedBytes + (sizeof(double) * info.Seconds * (
        (CopiesOfOneChannel * info.RateHz)
        + info.Channels.Sum(channel => channel.RateHz * (channel.Kind == ChannelKind.Eeg ? CopiesOfEeg : CopiesOfOthers))));

    /// <param name="info">The recording.</param>
    /// <param name="availableBytes">By default the heap's limit: the machine's memory, or a container's share of it.</param>
    /// <exception cref="InvalidDataException">It would not fit.</exception>
    public static void Require(RecordingInfo info, double? availableBytes = null)
    {
        double needed = Bytes(info), available = availableBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed <= available)
            return;
        double minutes = Math.Floor(Math.Max(0, available - FixedBytes) / (needed - FixedBytes) * info.Seconds / 60);
        throw new InvalidDataException(
            $"An offline method needs about {Size(needed)} of memory for this recording, and {Size(available)} is available, "
            + $"enough for {minutes} minutes of it. Cut it shorter, or use 'headband clean --method device', which streams.");
    }

    private static string Size(double bytes) =>
        bytes < 1 << 30 ? $"{bytes / (1 << 20):F0} MB" : FormattableString.Invariant($"{bytes / (1 << 30):F1} GB");
}
