using Headband.Protocol;

namespace Headband.Simulator;

/// <summary>How a <see cref="SimulatedHeadband"/> is built. Faults that come and go are set on its parts instead.</summary>
public sealed record SimulatorOptions
{
    /// <summary>Used unless there is a <see cref="Source"/>.</summary>
    public WearerOptions Wearer { get; init; } = new();

    public ISignalSource? Source { get; init; }

    public ChipOptions Chip { get; init; } = new();

    public BleOptions Ble { get; init; } = new();

    public CaptureKind Capture { get; init; } = CaptureKind.Polling;

    public int RingFrames { get; init; } = SimulatedRing.DefaultFrames;

    /// <summary>The link that the headband offers as its own transport. It has both.</summary>
    public LinkKind Link { get; init; } = LinkKind.Ble;

    /// <summary>Stored over the UART before first use. If null, the defaults with the source's channels.</summary>
    public DeviceSettings? Settings { get; init; }

    /// <summary>Turns the trigger on, and raises GPIO1 so often for a tenth of the time, first when one period is over.</summary>
    internal int? PulseFrames { get; init; }

    /// <summary>Tells its clients that it is simulated. Otherwise it passes for a board, as a test of a client needs.</summary>
    internal bool SaysSimulated { get; init; }
}
