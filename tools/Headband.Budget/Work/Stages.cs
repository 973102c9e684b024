using Headband.Dsp;
using Headband.Firmware;
using Headband.Hal;

namespace Headband.Budget;

/// <summary>Sorts methods into the stages of the report, by the type that declares them.</summary>
internal static class Stages
{
    public const string Driver = "Driver";
    public const string Pipeline = "Delay line and pipeline";
    public const string LowPass = "Low-pass";
    public const string Flags = "Quality flags";
    public const string Detection = "Detection";
    public const string Cca = "CCA";
    public const string Correction = "Correction";
    public const string Packets = "Packets";
    public const string Link = "Link";
    public const string Control = "Commands and status";
    public const string Loop = "Loop";

    public static IReadOnlyList<string> InOrder { get; } =
        [Driver, Pipeline, LowPass, Detection, Cca, Correction, Flags, Packets, Link, Control, Loop];

    private static bool IsCleaner(MethodCount method) => method.Assembly == typeof(BlinkCleaner).Namespace;

    public static string Of(MethodCount method) => IsCleaner(method) ? OfCleaner(method) : method.Type switch
    {
        nameof(FirmwareLoop) or "Sampler" or "Intake" or "SampleStream" or "StreamControl" or "Timekeeper"
            or "LoadShedder" or "TriggerPins" => Loop,
        "Packetizer" or "Wire" or "ImpedanceMeter" => Packets,
        "SendQueue" or "Link" or "LinkSet" or "RadioLink" or "SerialLink" or nameof(RadioInbox) => Link,
        "SerialFrame" or "SerialDeframer" => Link,
        "FrontEnd" or "Recovery" => Driver,
        _ => method.Assembly == typeof(Ads1299).Namespace ? Driver : Control,
    };

    private static string OfCleaner(MethodCount method) => method.Type switch
    {
        "Pipeline" or "DelayLine" => Pipeline,
        "WindowedCca" or "CanonicalFilter" or "Contrast" or "ScalpPattern" or "Spread" => Cca,
        "Baseline" or "Canceller" or "Waveform" or "Fade" or "Subtraction" => Correction,
        "RailMonitor" or "ChannelMonitor" or "BurstFlags" => Flags,
        "LowPass" => LowPass,
        _ => Detection,
    };
}
