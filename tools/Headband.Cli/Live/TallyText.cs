using Headband.Protocol;
using Headband.Recordings;
using Headband.Streaming;
using static Headband.Cli.Wording;

namespace Headband.Cli;

/// <summary>Puts what went into a recording into words.</summary>
internal static class TallyText
{
    public const string EarlyCure = "Let the program that sends markers wait until the output file exists.";

    /// <summary>One line for the progress display.</summary>
    public static string Progress(this StreamTally tally)
    {
        string battery = tally.Status is { BatteryPercent: not StatusPacket.UnknownPercent and int percent }
            ? $", battery {percent} %"
            : "";
        string contact = tally.BadElectrodes.Count > 0 ? $", check {string.Join(' ', tally.BadElectrodes)}" : "";
        return $"{tally.Seconds:F0} s, {Count(tally.Blinks, "blink")}, {tally.LostFrames} lost{battery}{contact}";
    }

    public static IEnumerable<string> Summary(this StreamTally tally)
    {
        string lost =
            tally.Gaps == 0 ? "no samples lost" : $"{Count(tally.LostFrames, "sample")} lost in {Count(tally.Gaps, "gap")}";
        yield return $"{Count(tally.Blinks, "blink")}, {Count(tally.Markers, "marker")}, {lost}.";

        if (tally.EarlyMarkers > 0)
            yield return $"{Count(tally.EarlyMarkers, "marker")} came before the first sample and went to 0 s. {EarlyCure}";
        if (tally.LateMarkers > 0)
            yield return $"{Count(tally.LateMarkers, "marker")} came after the last sample and could not be kept.";

        string[] contact =
            [.. tally.PerChannel(ContactTracker.Off, Annotation.Railed), .. tally.Lasted("reference", ContactTracker.Reference)];
        if (contact.Length > 0)
            yield return $"Bad contact: {string.Join(", ", contact)}.";
        if (tally.PerChannel(Annotation.Flat).ToList() is [_, ..] flat)
            yield return $"Flat: {string.Join(", ", flat)}.";
        foreach (string paused in tally.Lasted("cleaning", StreamAnnotator.CleaningPaused))
            yield return $"The headband could not keep up, and paused {paused}. Those samples still hold their blinks.";
        if (tally.PausedLearningAlone)
            yield return $"The headband could not keep up, and paused learning for {tally.LearningPausedSeconds:F1} s.";
        if (tally.Status is { CountInDoubt: true })
            yield return LinkNews.CountInDoubt;
        if (tally.Status?.Learning == Learning.NoFrontalSignal)
            yield return "Both frontal channels were flat or at a rail, so no blink could be removed. Check their electrodes.";
        if (tally.Status?.Learning == Learning.FrontalDuplicated)
            yield return "The frontal channels carried the same signal, so no blink could be removed. Check for a short.";
    }

    private static IEnumerable<string> PerChannel(this StreamTally tally, params string[] kinds) =>
        tally.ChannelNames.SelectMany(name => tally.Lasted(name, [.. kinds.Select(kind => Annotation.On(kind, name))]));

    /// <summary>"Fp1 for 2.0 s", by the longest of the annotations; nothing if there were none.</summary>
    private static IEnumerable<string> Lasted(this StreamTally tally, string what, params string[] texts) =>
        texts.Max(tally.SecondsOf) is > 0 and double seconds ? [$"{what} for {Math.Max(0.1, seconds):F1} s"] : [];
}
