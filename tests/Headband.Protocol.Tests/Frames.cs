namespace Headband.Protocol.Tests;

internal static class Frames
{
    /// <summary>Every value of a packet, as [frame][channel].</summary>
    public static int[][] Of(SamplesPacket packet, Func<int, int, int> value) =>
    [
        .. Enumerable.Range(0, packet.FrameCount)
            .Select(frame => Enumerable.Range(0, packet.ChannelCount).Select(channel => value(frame, channel)).ToArray()),
    ];
}
