using Headband.Protocol;

namespace Headband.Client;

/// <summary>Consecutive frames: one packet's worth, 24 ms at most.</summary>
public sealed record EegBlock : StreamEvent
{
    private readonly SamplesPacket _packet;
    private readonly double _microvoltsPerCode;

    internal EegBlock(SamplesPacket packet, double microvoltsPerCode, long firstIndex, DateTimeOffset timestamp, double rateHz)
    {
        _packet = packet;
        _microvoltsPerCode = microvoltsPerCode;
        FirstIndex = firstIndex;
        Timestamp = timestamp;
        RateHz = rateHz;
        Microvolts = Scale(Code);
        RawMicrovolts = Corrected ? Scale(RawCode) : Microvolts;
    }

    public long FirstIndex { get; }

    public int FrameCount => _packet.FrameCount;

    public int ChannelCount => _packet.ChannelCount;

    /// <summary>When the first frame was at the electrodes, on the receiver's clock.</summary>
    public DateTimeOffset Timestamp { get; }

    /// <summary>
    /// Frames in a second of the receiver's clock. The converter's oscillator may be 2.5 % off the nominal rate.
    /// </summary>
    public double RateHz { get; }

    /// <summary>The cleaned samples, by channel and then by frame.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Microvolts { get; }

    /// <summary>The samples as they were measured, by channel and then by frame.</summary>
    public IReadOnlyList<IReadOnlyList<double>> RawMicrovolts { get; }

    /// <summary>Whether a blink was subtracted from these frames.</summary>
    public bool Corrected => _packet.Corrected;

    /// <summary>Some frame lies in a burst of muscle activity.</summary>
    public bool Muscle => _packet.Muscle;

    /// <summary>Some frame lies in a slow, large disturbance that is no blink.</summary>
    public bool Movement => _packet.Movement;

    /// <summary>The reference electrode is off, so no channel can be trusted.</summary>
    public bool ReferenceOff => _packet.ReferenceOff;

    /// <summary>Whether the headband's trigger is on, so that <see cref="TriggerLevels"/> means something.</summary>
    public bool HasTrigger => _packet.HasTrigger;

    /// <summary>A bit for each of the four trigger inputs that was high in a frame, the first lowest.</summary>
    public int TriggerLevels(int frame) => _packet.TriggerLevels(frame);

    /// <summary>Whether a channel's electrode is off or its amplifier is at a rail.</summary>
    public bool HasBadContact(int channel) => ((_packet.BadContact >> channel) & 1) != 0;

    /// <summary>When a frame of this block was at the electrodes.</summary>
    public DateTimeOffset TimeOf(int frame) => Timestamp.AddSeconds(frame / RateHz);

    /// <summary>A cleaned sample in converter codes.</summary>
    public int Code(int frame, int channel) => _packet.Sample(frame, channel);

    /// <summary>A sample as the converter gave it, bit for bit.</summary>
    public int RawCode(int frame, int channel) => _packet.RawSample(frame, channel);

    private double[][] Scale(Func<int, int, int> code)
    {
        double[][] channels = new double[ChannelCount][];
        for (int channel = 0; channel < channels.Length; channel++)
        {
            channels[channel] = new double[FrameCount];
            for (int frame = 0; frame < channels[channel].Length; frame++)
                channels[channel][frame] = code(frame, channel) * _microvoltsPerCode;
        }

        return channels;
    }
}
