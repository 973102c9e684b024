using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;
using Headband.Streaming;

namespace Headband.Cli;

/// <summary>What <c>headband config</c> prints.</summary>
internal static class DeviceReport
{
    // A reading is due after about a second; this is ten.
    private const int MostProbedFrames = 2500;

    public static void ShowDevice(InfoReply info, StatusPacket status, bool simulated)
    {
        string converter = info.ChipChannels == 0 ? "no converter answers" : $"{info.ChipChannels} channels";
        string battery = status.BatteryPercent == StatusPacket.UnknownPercent ? "" : $", battery {status.BatteryPercent} %";
        string kind = simulated ? "Simulated headband" : "Headband";
        Console.WriteLine($"{kind} {info.SerialNumber}: firmware {info.FirmwareVersion}, {converter}{battery}");
        if (status.LastFault != Fault.None)
            Console.WriteLine($"Faults since boot: {status.FaultCount}; the last was {status.LastFault}");
    }

    public static void ShowSettings(DeviceSettings settings)
    {
        Console.WriteLine();
        foreach (SettingText setting in SettingText.All)
            Console.WriteLine(PlainText.OneLine($"{setting.Name}={setting.Show(settings)}"));
    }

    public static async Task ShowImpedancesAsync(HeadbandClient headband, CancellationToken cancellation)
    {
        StreamOptions probing = new() { Mode = StreamMode.Impedance, ReconnectFor = TimeSpan.Zero };
        StreamInfo stream = await headband.StartAsync(probing, cancellation);
        StreamEvent? outcome = await headband.ReadAsync(cancellation)
            .FirstOrDefaultAsync(
                next => next is ImpedanceMeasured or StreamEnded or EegBlock { FirstIndex: > MostProbedFrames }, cancellation);
        await headband.StopAsync(cancellation);
        if (outcome is not ImpedanceMeasured measured)
        {
            throw new IOException(
                (outcome as StreamEnded)?.Problem ?? "The headband gave no impedances. Check it with 'headband rig'.");
        }

        Console.WriteLine();
        Console.WriteLine("Impedances");
        foreach ((string name, double ohms) in stream.ChannelNames.Zip(measured.Ohms))
            Console.WriteLine($"  {PlainText.OneLine(name),-7} {Describe(ohms)}");
    }

    private static string Describe(double ohms) => ohms switch
    {
        double.PositiveInfinity => "   open     put the electrode on the skin, and check its lead",
        <= Impedance.GoodOhms => $"{ohms / 1000,7:F1} kΩ  good",
        <= Impedance.UsableOhms => $"{ohms / 1000,7:F0} kΩ  usable",
        _ => $"{ohms / 1000,7:F0} kΩ  poor: part the hair, and wet the electrode",
    };
}
