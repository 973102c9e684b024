using Headband.Simulator;

namespace Headband.Benches;

/// <summary>A signal without blinks whose every sample says which conversion it came from.</summary>
internal static class Ramp
{
    private const int ChannelSpacing = 1000;

    public static int Code(long conversion, int channel) => (int)conversion + (ChannelSpacing * channel);

    public static SimulatorOptions Options() => new() { Source = new GeneratedSignal(GeneratedSignal.Codes(Code)) };
}
