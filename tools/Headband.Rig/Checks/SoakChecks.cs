using Headband.Protocol;

namespace Headband.Rig;

/// <summary>Three views of one long stream of cleaned EEG. <see cref="ContactCheck"/> is a fourth.</summary>
internal static class SoakChecks
{
    private const double LatencyShare = 0.95;

    // With the default look-ahead of 160 ms, this makes 300.
    private const int MillisecondsBeyondCleaner = 140;

    // What is left must absorb a collection or a backlog.
    private const double MostLoadPercent = 70;

    public static async Task<CheckResult> LossAsync(Station station)
    {
        Soak soak = await station.SoakAsync();
        long frames = soak.Received + soak.Missing;
        bool tooMany = 100.0 * soak.Missing / frames > station.Options.MaxLossPercent;
        string? problem =
            soak.End is not { } end ? "The stream's last packet never came. Check the link."
            : soak.Interruption != Fault.None
                ? $"The converter failed in mid-stream ({soak.Interruption}). Check its supply and wiring."
            : soak.CountInDoubt ? "The board's clock and its count of conversions disagreed. Check the DRDY wire."
            : soak.Missing != end.LostInCapture + end.LostOnLink
                ? $"The board counted {end.LostInCapture + end.LostOnLink} lost, so packets vanish on the way. Check the link."
            : tooMany && end.LostInCapture >= end.LostOnLink
                ? $"The loop was late for {end.LostInCapture}. Use the image with the native ring, or allow it with --max-loss."
            : tooMany ? $"The link was too slow for {end.LostOnLink}. Move closer, or use a shorter connection interval."
            : null;
        return CheckResult.Of($"{soak.Missing} of {frames} frames", $"{station.Options.MaxLossPercent} %, all counted", problem);
    }

    public static async Task<CheckResult> LatencyAsync(Station station)
    {
        Soak soak = await station.SoakAsync();
        int limit = 1000 * soak.Info.DelayFrames / soak.Info.RateHz + MillisecondsBeyondCleaner;
        int latency = soak.LatencyMilliseconds(LatencyShare);
        return CheckResult.Of(
            $"{100 * LatencyShare:F0} % within {latency} ms",
            $"{limit} ms",
            latency <= limit ? null : "Samples wait on the link. Move closer, or use a connection interval of 30 ms or less.");
    }

    public static async Task<CheckResult> LoadAsync(Station station)
    {
        Soak soak = await station.SoakAsync();
        if (soak.MeanLoadPercent is not { } mean)
            return CheckResult.Failed("The board reported no load. Stream for longer with --seconds.");
        return CheckResult.Of(
            $"{mean:F0} %, at worst {soak.WorstLoadPercent:F0} %",
            $"{MostLoadPercent} %",
            soak.WorstLoadPercent <= MostLoadPercent
                ? null
                : "Little time is to spare, so corrections will delay the stream. Use a release build at 240 MHz without a "
                    + "debugger, or the ring image.");
    }
}
