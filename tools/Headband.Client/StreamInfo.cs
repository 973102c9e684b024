using Headband.Protocol;

namespace Headband.Client;

/// <summary>What holds for the whole of a stream.</summary>
public sealed class StreamInfo
{
    private const double CodesToReference = 1 << 23;

    internal StreamInfo(StartReply reply, DeviceSettings settings)
    {
        ChannelNames =
            [.. Enumerable.Range(0, reply.ChannelCount).Select(c => settings.ChannelNames.ElementAtOrDefault(c) ?? $"Ch{c + 1}")];
        Settings = settings;
        RateHz = reply.RateHz;
        Gain = reply.Gain;
        DelayFrames = reply.DelayFrames;
        MicrovoltsPerCode = reply.ReferenceMillivolts * 1000.0 / (reply.Gain * CodesToReference);
    }

    public IReadOnlyList<string> ChannelNames { get; }

    /// <summary>The nominal rate. Each block has the measured one.</summary>
    public int RateHz { get; }

    public int Gain { get; }

    /// <summary>How long the cleaner holds a frame back. Indices and timestamps already allow for it.</summary>
    public int DelayFrames { get; }

    public double MicrovoltsPerCode { get; }

    internal DeviceSettings Settings { get; }
}
