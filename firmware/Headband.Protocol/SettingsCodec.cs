using System;

namespace Headband.Protocol;

/// <summary>
/// Settings as a list of entries: key, length, value. Ranges run from <c>at</c> up to but not including <c>end</c>.
/// </summary>
internal static class SettingsCodec
{
    /// <summary>The longest list of valid settings.</summary>
    public const int MaxBytes = 124;

    private const int EntryHeaderBytes = 2;
    private const SettingKey LastNumber = SettingKey.Trigger;
    private const SettingKey LastChannelName = SettingKey.ChannelName + DeviceSettings.MaxChannels - 1;

    /// <summary>
    /// Encodes valid settings, leaving out those that are the same in <paramref name="except"/>. A whole list leaves out a
    /// trigger that is off, which is what a missing key means.
    /// </summary>
    public static byte[] Encode(DeviceSettings settings, DeviceSettings? except)
    {
        byte[] bytes = new byte[MaxBytes];
        int length = 0;
        for (SettingKey key = SettingKey.Name; key <= LastChannelName; key++)
        {
            if (key == SettingKey.Trigger && except is null && !settings.Trigger)
                continue;
            if (IsText(key) && (except is null || GetText(except, key) != GetText(settings, key)))
                length = PutText(bytes, length, key, GetText(settings, key));
            else if (IsNumber(key) && (except is null || GetNumber(except, key) != GetNumber(settings, key)))
                length = PutNumber(bytes, length, key, GetNumber(settings, key));
        }

        byte[] entries = new byte[length];
        Array.Copy(bytes, entries, length);
        return entries;
    }

    public static bool IsWellFormed(byte[] bytes, int at, int end)
    {
        while (at + EntryHeaderBytes <= end)
            at += EntryHeaderBytes + bytes[at + 1];
        return at == end;
    }

    /// <summary>Finds the first entry of a well-formed list that cannot be taken exactly as it stands.</summary>
    public static CommandResult Check(byte[] bytes, int at, int end, out int key)
    {
        for (; at < end; at += EntryHeaderBytes + bytes[at + 1])
        {
            key = bytes[at];
            if (!IsText((SettingKey)key) && !IsNumber((SettingKey)key))
                return CommandResult.UnknownSetting;
            if (!IsExact((SettingKey)key, bytes, at + EntryHeaderBytes, bytes[at + 1]))
                return CommandResult.InvalidSetting;
        }

        key = 0;
        return CommandResult.Ok;
    }

    /// <summary>Takes what it understands of a well-formed list, as a reader of a later version's must.</summary>
    public static void ReadKnown(DeviceSettings settings, byte[] bytes, int at, int end)
    {
        for (; at < end; at += EntryHeaderBytes + bytes[at + 1])
        {
            var key = (SettingKey)bytes[at];
            int length = bytes[at + 1];
            if (key == SettingKey.Name)
                settings.Name = ReadText(bytes, at + EntryHeaderBytes, length);
            else if (IsText(key))
                settings.ChannelNames[key - SettingKey.ChannelName] = ReadText(bytes, at + EntryHeaderBytes, length);
            else if (IsNumber(key) && length >= NumberBytes(key))
                SetNumber(settings, key, bytes, at + EntryHeaderBytes);
        }
    }

    private static bool IsText(SettingKey key) => key is SettingKey.Name or (>= SettingKey.ChannelName and <= LastChannelName);

    private static bool IsNumber(SettingKey key) => key is >= SettingKey.Channels and <= LastNumber;

    private static int NumberBytes(SettingKey key) => key == SettingKey.FrontalPair ? 2 : 1;

    private static bool IsExact(SettingKey key, byte[] bytes, int at, int length)
    {
        if (key is SettingKey.BiasDrive or SettingKey.ContactSensing or SettingKey.Trigger)
            return length == 1 && bytes[at] <= 1;
        if (IsNumber(key))
            return length == NumberBytes(key);

        for (int i = 0; i < length; i++)
        {
            if (!DeviceSettings.IsPrintable(bytes[at + i]))
                return false;
        }

        return true;
    }

    private static string GetText(DeviceSettings settings, SettingKey key) =>
        key == SettingKey.Name ? settings.Name : settings.ChannelNames[key - SettingKey.ChannelName];

    private static int GetNumber(DeviceSettings settings, SettingKey key) => key switch
    {
        SettingKey.Channels => settings.Channels,
        SettingKey.Gain => settings.Gain,
        SettingKey.Reference => settings.Reference,
        SettingKey.Mains => settings.MainsHz,
        SettingKey.FrontalPair => settings.FrontalLeft | settings.FrontalRight << 8,
        SettingKey.Polarity => settings.Polarity,
        SettingKey.Delay => settings.DelayFrames,
        SettingKey.Sleep => settings.SleepMinutes,
        SettingKey.BiasDrive => settings.BiasDrive ? 1 : 0,
        SettingKey.ContactSensing => settings.ContactSensing ? 1 : 0,
        _ => settings.Trigger ? 1 : 0,
    };

    private static void SetNumber(DeviceSettings settings, SettingKey key, byte[] bytes, int at)
    {
        int value = bytes[at];
        switch (key)
        {
            case SettingKey.Channels: settings.Channels = value; break;
            case SettingKey.Gain: settings.Gain = value; break;
            case SettingKey.Reference: settings.Reference = value; break;
            case SettingKey.Mains: settings.MainsHz = value; break;
            case SettingKey.Polarity: settings.Polarity = value << 24 >> 24; break;
            case SettingKey.Delay: settings.DelayFrames = value; break;
            case SettingKey.Sleep: settings.SleepMinutes = value; break;
            case SettingKey.BiasDrive: settings.BiasDrive = value != 0; break;
            case SettingKey.ContactSensing: settings.ContactSensing = value != 0; break;
            case SettingKey.Trigger: settings.Trigger = value != 0; break;
            case SettingKey.FrontalPair:
                settings.FrontalLeft = value;
                settings.FrontalRight = bytes[at + 1];
                break;
        }
    }

    // A name ends up in terminals and file headers, so no control character gets through.
    private static string ReadText(byte[] bytes, int at, int length)
    {
        char[] text = new char[length];
        for (int i = 0; i < length; i++)
            text[i] = DeviceSettings.IsPrintable(bytes[at + i]) ? (char)bytes[at + i] : '?';
        return new string(text);
    }

    private static int PutText(byte[] bytes, int at, SettingKey key, string text)
    {
        bytes[at++] = (byte)key;
        bytes[at++] = (byte)text.Length;
        for (int i = 0; i < text.Length; i++)
            bytes[at++] = (byte)text[i];
        return at;
    }

    private static int PutNumber(byte[] bytes, int at, SettingKey key, int value)
    {
        bytes[at++] = (byte)key;
        bytes[at++] = (byte)NumberBytes(key);
        for (int i = 0; i < NumberBytes(key); i++)
            bytes[at++] = (byte)(value >> 8 * i);
        return at;
    }
}
