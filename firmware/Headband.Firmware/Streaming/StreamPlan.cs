using Headband.Dsp;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>What is fixed for the length of a stream.</summary>
internal sealed class StreamPlan(
    DeviceSettings settings, int chipChannels, int seriesOhms, StreamMode mode, int firstIndex, int maxPacket)
{
    public readonly StreamMode Mode = mode;
    public readonly int FirstIndex = firstIndex;
    public readonly int SeriesOhms = seriesOhms;
    public readonly int MaxPacket = maxPacket;

    /// <summary>Zero in the modes that bypass the cleaner.</summary>
    public readonly int DelayFrames = mode is StreamMode.Electrodes or StreamMode.Injected ? settings.DelayFrames : 0;

    /// <summary>Injected frames have no pins.</summary>
    public readonly bool Trigger = settings.Trigger && mode != StreamMode.Injected;

    public readonly CleanerOptions Cleaner = new()
    {
        ChannelCount = settings.Channels == 0 ? chipChannels : settings.Channels,
        FrontalLeft = settings.FrontalLeft,
        FrontalRight = settings.FrontalRight,
        Gain = settings.Gain,
        Polarity = settings.Polarity,
        DelayFrames = settings.DelayFrames,
    };

    public int Channels => Cleaner.ChannelCount;

    public int Gain => Cleaner.Gain;
}
