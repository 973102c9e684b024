using Headband.Client;

namespace Headband.Rig;

internal static class ChannelList
{
    /// <summary>The names of the channels for which something is true, or null if there are none.</summary>
    public static string? Where(this StreamInfo info, Func<int, bool> isBad) =>
        string.Join(", ", info.ChannelNames.Where((_, channel) => isBad(channel))) is { Length: > 0 } names ? names : null;
}
