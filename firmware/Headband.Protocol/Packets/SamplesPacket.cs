using System;

namespace Headband.Protocol;

/// <summary>Consecutive frames, in converter codes, with all that is needed to restore them if a blink was subtracted.</summary>
public sealed class SamplesPacket : Packet
{
    // The firmware fills these packets by hand in its hot loop, from the layout given here.
    internal const int FlagsAt = 1;
    internal const int ShapeAt = 2;
    internal const int BadContactAt = 3;
    internal const int IndexAt = 4;
    internal const int HeaderBytes = 8;
    internal const int FramesShift = 4;
    internal const int SampleBytes = 3;
    internal const int PatternBytes = 2;
    internal const int AmountBytes = 2;
    internal const int MuscleFlag = 1;
    internal const int MovementFlag = 2;
    internal const int ReferenceOffFlag = 4;
    internal const int TriggerFlag = 8;

    private const int PatternShift = 12;
    private const int Half = 1 << (PatternShift - 1);

    internal SamplesPacket(byte[] bytes)
        : base(bytes)
    {
    }

    public int FirstIndex => Wire.Int32(Bytes, IndexAt);

    public int FrameCount => Bytes[ShapeAt] >> FramesShift;

    public int ChannelCount => Bytes[ShapeAt] & ((1 << FramesShift) - 1);

    /// <summary>Whether a blink was subtracted from these frames.</summary>
    public bool Corrected => Bytes[0] == (int)PacketType.CorrectedSamples;

    public bool Muscle => (Bytes[FlagsAt] & MuscleFlag) != 0;

    public bool Movement => (Bytes[FlagsAt] & MovementFlag) != 0;

    public bool ReferenceOff => (Bytes[FlagsAt] & ReferenceOffFlag) != 0;

    /// <summary>A bit for each channel whose electrode is off or that is at a rail.</summary>
    public int BadContact => Bytes[BadContactAt];

    /// <summary>Whether the frames come with <see cref="TriggerLevels"/>.</summary>
    public bool HasTrigger => (Bytes[FlagsAt] & TriggerFlag) != 0 && Bytes.Length >= LevelsAt + FrameCount;

    private protected override bool IsWhole =>
        Bytes.Length >= HeaderBytes && FrameCount > 0 && ChannelCount > 0 && Bytes.Length >= LevelsAt;

    private int FramesAt => HeaderBytes + (Corrected ? PatternBytes * ChannelCount : 0);

    private int FrameBytes => SampleBytes * ChannelCount + (Corrected ? AmountBytes : 0);

    private int LevelsAt => FramesAt + FrameCount * FrameBytes;

    /// <summary>A sample as it was sent: cleaned, if cleaning is on.</summary>
    public int Sample(int frame, int channel)
    {
        int at = FrameAt(frame) + SampleBytes * Within(channel, ChannelCount);
        return (Bytes[at] << 24 | Bytes[at + 1] << 16 | Bytes[at + 2] << 8) >> 8;
    }

    /// <summary>A sample as the converter gave it, bit for bit.</summary>
    public int RawSample(int frame, int channel) =>
        Sample(frame, channel) + ((Pattern(channel) * Amount(frame) + Half) >> PatternShift);

    /// <summary>The blink's weight on a channel, where 4096 is 1; zero if nothing was subtracted.</summary>
    public int Pattern(int channel) =>
        Corrected ? Wire.Int16(Bytes, HeaderBytes + PatternBytes * Within(channel, ChannelCount)) : 0;

    /// <summary>How many codes of the pattern were subtracted from a frame.</summary>
    public int Amount(int frame) => Corrected ? Wire.Int16(Bytes, FrameAt(frame) + SampleBytes * ChannelCount) : 0;

    /// <summary>A bit for each of the converter's GPIO pins that was high in a frame, GPIO1 lowest; zero without them.</summary>
    public int TriggerLevels(int frame) => HasTrigger ? Bytes[LevelsAt + Within(frame, FrameCount)] & 0x0F : 0;

    private static int Within(int index, int count) =>
        index >= 0 && index < count ? index : throw new ArgumentOutOfRangeException(nameof(index));

    private int FrameAt(int frame) => FramesAt + Within(frame, FrameCount) * FrameBytes;
}
