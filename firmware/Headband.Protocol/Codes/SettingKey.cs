namespace Headband.Protocol;

/// <summary>The keys of <see cref="DeviceSettings"/>, on the wire and in flash.</summary>
public enum SettingKey
{
    None = 0,
    Name = 0x01,
    Channels = 0x02,
    Gain = 0x03,
    Reference = 0x04,
    Mains = 0x05,
    FrontalPair = 0x06,
    Polarity = 0x07,
    Delay = 0x08,
    Sleep = 0x09,
    BiasDrive = 0x0A,
    ContactSensing = 0x0B,
    Trigger = 0x0C,

    /// <summary>The first channel's name. The other seven follow.</summary>
    ChannelName = 0x20,
}
