using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;

namespace Headband.Streaming;

/// <summary>What a recording of a stream says of itself.</summary>
internal static class StreamHeader
{
    private static readonly SettingKey[] NotAboutTheSignal =
        [SettingKey.Name, SettingKey.Channels, SettingKey.ChannelName, SettingKey.Sleep];

    /// <summary>Its time axis counts samples at the nominal rate. The recorder adds the exact start and the true rate.</summary>
    /// <param name="headband">A client that has started the stream.</param>
    /// <param name="stream">The stream.</param>
    /// <param name="content">One of <see cref="Provenance.Content"/>'s words.</param>
    public static RecordingInfo For(HeadbandClient headband, StreamInfo stream, string content)
    {
        Provenance provenance = new Provenance(headband.IsSimulated ? [content, Provenance.Simulated] : [content])
            .WithHeadband(headband.Info.SerialNumber, headband.Info.FirmwareVersion);

        // The pair goes by number, since a channel's name may hold a space.
        foreach (SettingText setting in SettingText.All.Where(setting => !NotAboutTheSignal.Contains(setting.Key)))
        {
            provenance = provenance.With(setting.Name, setting.Key == SettingKey.FrontalPair
                ? $"{stream.Settings.FrontalLeft + 1},{stream.Settings.FrontalRight + 1}"
                : setting.Show(stream.Settings));
        }

        RecordingInfo info = RecordingInfo.OfEeg(stream.ChannelNames, stream.RateHz, SampleScale.Ads1299(stream.Gain));
        return StartingAt(info with { Provenance = provenance }, headband.Now);
    }

    public static RecordingInfo StartingAt(RecordingInfo info, DateTimeOffset start) =>
        info with { Start = start.LocalDateTime, Provenance = info.Provenance.WithStart(start) };
}
