using Headband.Protocol;

namespace Headband.Client;

/// <summary>
/// What a stream brings. Indices count frames from the stream's start, lost ones included. Blocks and gaps come in order and
/// cover every index once; any other event may come before or after the frames it names. Later releases may add kinds.
/// </summary>
public abstract record StreamEvent;

/// <summary>Frames that will never come.</summary>
/// <param name="FirstIndex">The first missing frame.</param>
/// <param name="FrameCount">How many are missing.</param>
/// <param name="Estimated">
/// The count comes from a clock, because the link or the converter was down and nothing counted. Otherwise it is exact.
/// </param>
public sealed record Gap(long FirstIndex, long FrameCount, bool Estimated) : StreamEvent;

/// <summary>A blink, whether or not it was subtracted. The amplitude is its signed height on the frontal pair.</summary>
public sealed record BlinkDetected(long StartIndex, long PeakIndex, long EndIndex, double AmplitudeMicrovolts) : StreamEvent;

/// <summary>A marker, from this client or from one on the headband's other link.</summary>
public sealed record MarkerPlaced(long Index, int Code) : StreamEvent;

/// <summary>Each electrode's impedance: infinite if it is open or at a rail.</summary>
public sealed record ImpedanceMeasured(IReadOnlyList<double> Ohms) : StreamEvent;

/// <summary>Battery, losses, load and what the cleaner has learned; about once a second.</summary>
public sealed record StatusReported(StatusPacket Status) : StreamEvent
{
    /// <summary>The newest frame when the report was made. Reports overtake samples, so that frame is still to come.</summary>
    public long Index { get; init; }
}

/// <summary>The converter failed and the firmware brought it back. A <see cref="Gap"/> follows.</summary>
public sealed record ConverterRecovered(Fault Fault) : StreamEvent;

/// <summary>No sample has come for a second, or the link is lost. Pause any feedback until the next block.</summary>
public sealed record StreamStalled : StreamEvent;

/// <summary>The client has begun to reconnect. If it succeeds, a <see cref="Gap"/> follows.</summary>
public sealed record LinkLost(string Reason) : StreamEvent;

/// <summary>The headband's last word on a stream. The losses are those since the last connection.</summary>
public sealed record StreamEnded(StopReason Reason, Fault Fault, long LostInCapture, long LostOnLink) : StreamEvent
{
    /// <summary>Why the headband stopped of its own accord, and what to do; null if it was asked to.</summary>
    public string? Problem => Explanations.Of(Reason, Fault);
}
