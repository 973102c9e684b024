using System;

namespace Headband.Protocol;

/// <summary>What a headband keeps in flash. A new one holds the defaults. Channels are counted from zero.</summary>
public sealed class DeviceSettings
{
    public const int MinChannels = 2;
    public const int MaxChannels = 8;
    public const int MaxNameLength = 16;
    public const int MaxChannelNameLength = 7;
    public const int MinDelayFrames = 22;
    public const int MaxDelayFrames = 60;

    /// <summary>Advertised from the next boot. A new device adds the end of its serial number.</summary>
    public string Name { get; set; } = "Headband";

    /// <summary>How many of the converter's channels are streamed, from the first; 0 for all it has.</summary>
    public int Channels { get; set; }

    /// <summary>1, 2, 4, 6, 8, 12 or 24.</summary>
    public int Gain { get; set; } = 24;

    /// <summary>The pin that the reference electrode is wired to: 1 for SRB1, 2 for SRB2.</summary>
    public int Reference { get; set; } = 1;

    /// <summary>50 or 60, for receivers' filters.</summary>
    public int MainsHz { get; set; } = 50;

    /// <summary>The channel above the left eye.</summary>
    public int FrontalLeft { get; set; }

    public int FrontalRight { get; set; } = 1;

    /// <summary>The sign of a blink: 1, -1, or 0 to learn it.</summary>
    public int Polarity { get; set; }

    /// <summary>The cleaner's look-ahead.</summary>
    public int DelayFrames { get; set; } = 40;

    /// <summary>How long without a stream or a command before the device sleeps, up to 255; 0 for never.</summary>
    public int SleepMinutes { get; set; } = 10;

    public bool BiasDrive { get; set; } = true;

    /// <summary>Whether a steady 6 nA is used to show an open electrode.</summary>
    public bool ContactSensing { get; set; } = true;

    /// <summary>Whether each frame is sent with the levels of the converter's four GPIO pins.</summary>
    public bool Trigger { get; set; }

    /// <summary>Always eight, however many are streamed.</summary>
    public string[] ChannelNames { get; private set; } = new[] { "Fp1", "Fp2", "F7", "F8", "T7", "T8", "O1", "O2" };

    public DeviceSettings Copy()
    {
        var copy = (DeviceSettings)MemberwiseClone();
        copy.ChannelNames = new string[MaxChannels];
        Array.Copy(ChannelNames, copy.ChannelNames, MaxChannels);
        return copy;
    }

    /// <summary>The first setting that a device with this converter would refuse, or <see cref="SettingKey.None"/>.</summary>
    public SettingKey FirstInvalid(int chipChannels)
    {
        int streamed = Channels == 0 ? chipChannels : Channels;
        if (!IsText(Name, MaxNameLength))
            return SettingKey.Name;
        if (streamed < MinChannels || streamed > chipChannels)
            return SettingKey.Channels;
        if (Gain is not (1 or 2 or 4 or 6 or 8 or 12 or 24))
            return SettingKey.Gain;
        if (Reference is not (1 or 2))
            return SettingKey.Reference;
        if (MainsHz is not (50 or 60))
            return SettingKey.Mains;
        if (FrontalLeft == FrontalRight || !IsBelow(FrontalLeft, streamed) || !IsBelow(FrontalRight, streamed))
            return SettingKey.FrontalPair;
        if (Polarity is < -1 or > 1)
            return SettingKey.Polarity;
        if (DelayFrames is < MinDelayFrames or > MaxDelayFrames)
            return SettingKey.Delay;
        if (SleepMinutes is < 0 or > byte.MaxValue)
            return SettingKey.Sleep;

        for (int channel = 0; channel < MaxChannels; channel++)
        {
            if (!IsText(ChannelNames[channel], MaxChannelNameLength))
                return SettingKey.ChannelName + channel;
        }

        return SettingKey.None;
    }

    internal static bool IsPrintable(int character) => character is >= ' ' and <= '~';

    private static bool IsBelow(int channel, int count) => channel >= 0 && channel < count;

    private static bool IsText(string? text, int maxLength)
    {
        if (text is null || text.Length == 0 || text.Length > maxLength)
            return false;

        for (int i = 0; i < text.Length; i++)
        {
            if (!IsPrintable(text[i]))
                return false;
        }

        return true;
    }
}
