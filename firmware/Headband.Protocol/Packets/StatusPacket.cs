namespace Headband.Protocol;

/// <summary>
/// The device's health. The losses, the load and the masks are those of the current stream, or else of the last.
/// </summary>
public sealed class StatusPacket : Packet
{
    /// <summary>What <see cref="BatteryPercent"/> gives on a board that cannot measure it.</summary>
    public const int UnknownPercent = 255;

    internal const int Length = 36;
    internal const int CleaningFlag = 1;
    internal const int BatteryLowFlag = 2;
    internal const int ReferenceOffFlag = 4;
    internal const int AnchorFlag = 8;
    internal const int LearningPausedFlag = 16;
    internal const int CleaningPausedFlag = 32;
    internal const int CountInDoubtFlag = 64;

    internal StatusPacket(byte[] bytes)
        : base(bytes)
    {
    }

    public DeviceState State => (DeviceState)Bytes[1];

    /// <summary>The last fault since boot, even if it has been cured.</summary>
    public Fault LastFault => (Fault)Bytes[2];

    public Learning Learning => (Learning)Bytes[3];

    public bool Cleaning => (Bytes[4] & CleaningFlag) != 0;

    /// <summary>The processor cannot keep up, so the cleaner is not learning. It resumes by itself.</summary>
    public bool LearningPaused => (Bytes[4] & LearningPausedFlag) != 0;

    /// <summary>Nor is it cleaning: samples are sent as measured, and <see cref="Cleaning"/> is false meanwhile.</summary>
    public bool CleaningPaused => (Bytes[4] & CleaningPausedFlag) != 0;

    /// <summary>Capture could not be sure how many conversions had passed, so an index or a loss may be off by a few.</summary>
    public bool CountInDoubt => (Bytes[4] & CountInDoubtFlag) != 0;

    public bool BatteryLow => (Bytes[4] & BatteryLowFlag) != 0;

    public bool ReferenceOff => (Bytes[4] & ReferenceOffFlag) != 0;

    /// <summary>Whether <see cref="AnchorIndex"/> and <see cref="AnchorMicroseconds"/> mean anything.</summary>
    public bool HasAnchor => (Bytes[4] & AnchorFlag) != 0;

    public int BatteryPercent => Bytes[5];

    public int BatteryMillivolts => Wire.UInt16(Bytes, 6);

    /// <summary>The measured time of a frame's work over a frame's period, in thousandths.</summary>
    public int CpuLoadPermille => Wire.UInt16(Bytes, 8);

    /// <summary>A bit for each channel whose electrode is off.</summary>
    public int ElectrodesOff => Bytes[10];

    public int RailedChannels => Bytes[11];

    public int FlatChannels => Bytes[12];

    /// <summary>How full the send queue is.</summary>
    public int QueuePercent => Bytes[13];

    public int FaultCount => Wire.UInt16(Bytes, 14);

    public int LostInCapture => Wire.Int32(Bytes, 16);

    public int LostOnLink => Wire.Int32(Bytes, 20);

    /// <summary>The newest conversion at <see cref="AnchorMicroseconds"/>; it had finished 0 to 4 ms before.</summary>
    public int AnchorIndex => Wire.Int32(Bytes, 24);

    /// <summary>A time on the device clock.</summary>
    public long AnchorMicroseconds => Wire.Int64(Bytes, 28);

    private protected override bool IsWhole => Bytes.Length >= Length;

    internal static void WriteState(
        int[] words, DeviceState state, Fault fault, Learning learning, int flags, int percent, int mv)
    {
        words[0] = (int)PacketType.Status | (int)state << 8 | (int)fault << 16 | (int)learning << 24;
        words[1] = flags | percent << 8 | mv << 16;
    }

    internal static void WriteHealth(int[] words, int loadPermille, int off, int railed, int flat, int queuePercent, int faults)
    {
        words[2] = loadPermille | off << 16 | railed << 24;
        words[3] = flat | queuePercent << 8 | faults << 16;
    }

    internal static void WriteProgress(int[] words, int lostInCapture, int lostOnLink, int anchorIndex, long anchorMicroseconds)
    {
        words[4] = lostInCapture;
        words[5] = lostOnLink;
        words[6] = anchorIndex;
        words[7] = (int)anchorMicroseconds;
        words[8] = (int)(anchorMicroseconds >> 32);
    }
}
