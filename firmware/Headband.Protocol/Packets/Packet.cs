namespace Headband.Protocol;

/// <summary>
/// A packet from the headband, read in place. Indices and counts are 32 bits on the wire and ints here: cast them to
/// uint to show them, and compare indices by their difference, because they wrap.
/// </summary>
/// <remarks>
/// Beside its readers, each kind has the firmware's writer. All but samples are written as 32-bit words, which costs the
/// interpreter a tenth of what bytes do; the link turns them into bytes when their turn comes.
/// </remarks>
public abstract class Packet
{
    public const int ProtocolVersion = 1;
    public const int MaxBytes = 200;

    private protected readonly byte[] Bytes;

    private protected Packet(byte[] bytes) => Bytes = bytes;

    /// <summary>Whether the bytes hold the whole layout. More is allowed: later versions may add fields.</summary>
    private protected abstract bool IsWhole { get; }

    /// <summary>Reads one packet, and keeps the array.</summary>
    /// <returns>Null if the type is unknown or the packet is too short; skip it then.</returns>
    public static Packet? Decode(byte[] bytes)
    {
        if (bytes.Length == 0)
            return null;

        Packet? packet = (PacketType)bytes[0] switch
        {
            PacketType.Samples or PacketType.CorrectedSamples => new SamplesPacket(bytes),
            PacketType.Reply => ReplyPacket.Create(bytes),
            PacketType.Status => new StatusPacket(bytes),
            PacketType.Blink => new BlinkPacket(bytes),
            PacketType.Marker => new MarkerPacket(bytes),
            PacketType.Impedance => new ImpedancePacket(bytes),
            PacketType.Interrupted => new InterruptedPacket(bytes),
            PacketType.Stopped => new StoppedPacket(bytes),
            _ => null,
        };
        return packet is not null && packet.IsWhole ? packet : null;
    }
}
