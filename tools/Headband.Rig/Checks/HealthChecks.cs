using Headband.Protocol;

namespace Headband.Rig;

/// <summary>What the board said of itself from its boot to the end of the run. These are judged after all the others.</summary>
internal static class HealthChecks
{
    // The processor's ADC is uncalibrated and may read a full cell a tenth too high.
    private const int MostMillivolts = 4700;

    // Noise and the sag under the radio's load, and then a discharge that would empty a cell in under two hours.
    private const double MostSagMillivolts = 50;
    private const double MostMillivoltsPerMinute = 10;

    /// <summary>It is a headband with the expected converter, and has had no fault.</summary>
    public static Task<CheckResult> IdentityAsync(Station station)
    {
        InfoReply info = station.Client.Info;
        Fault fault = station.Statuses.LastFault;
        int? expected = station.Options.Channels;
        string? problem =
            info.ChipChannels == 0 ? $"No ADS1299 answers ({fault}). Check its power, its clock and the SPI wiring."
            : expected is not null && info.ChipChannels != expected
                ? "Another part is fitted. Check the board, or give its --channels."
            : fault != Fault.None ? $"The board has had the fault {fault} since it booted. Restart it and see if that returns."
            : null;
        return Task.FromResult(CheckResult.Of(
            $"ID 0x{info.ChipId:X2}, {info.ChipChannels} channels",
            $"ADS1299{(expected is null ? "" : $", {expected} channels")}, no fault",
            problem));
    }

    public static Task<CheckResult> BatteryAsync(Station station) => Task.FromResult(Battery(station));

    private static CheckResult Battery(Station station)
    {
        StatusLog log = station.Statuses;
        if (log.LostBattery || station.Client.Info.Capabilities.HasFlag(Capabilities.BatteryMissing))
        {
            return CheckResult.Failed("The battery reads 0 V. Check its plug and its divider. "
                + "On a bench supply, leave this check out with --skip battery.");
        }

        if (log is not { FirstCharge: { } first, LatestCharge: { } latest })
            return CheckResult.Skipped("The board has no battery gauge.");

        int fall = Math.Max(0, first.Millivolts - latest.Millivolts);
        double most = MostSagMillivolts + (MostMillivoltsPerMinute * (latest.At - first.At).TotalMinutes);
        return CheckResult.Of(
            $"{latest.Millivolts / 1000.0:F2} V, fell {fall} mV",
            $"{MostMillivolts / 1000.0:F1} V, {most:F0} mV",
            latest.Millivolts > MostMillivolts ? "The battery reads more than a cell can hold. Check its divider."
            : fall > most ? "The battery falls too fast. Charge or replace the cell, and look for a part that runs warm."
            : null);
    }
}
