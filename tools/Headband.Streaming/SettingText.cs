using System.Globalization;
using Headband.Protocol;
using Headband.Recordings;

namespace Headband.Streaming;

/// <summary>One of the device's settings as <c>headband config</c> shows and takes it.</summary>
/// <param name="Name">What stands before the equals sign.</param>
/// <param name="Key">Its key in the protocol.</param>
/// <param name="Allowed">The values it takes, in words.</param>
/// <param name="Show">Gives its value.</param>
/// <param name="Set">Changes it, or throws <see cref="FormatException"/>.</param>
internal sealed record SettingText(
    string Name, SettingKey Key, string Allowed, Func<DeviceSettings, string> Show, Action<DeviceSettings, string> Set)
{
    /// <summary>In the order in which they are applied: <c>frontal</c> may use the names that <c>names</c> gives.</summary>
    public static IReadOnlyList<SettingText> All { get; } =
    [
        new("name", SettingKey.Name, "1 to 16 ASCII characters, advertised from the next boot",
            s => s.Name, (s, text) => s.Name = text),
        new("channels", SettingKey.Channels, "all, or from 2 up to as many as the converter has",
            s => s.Channels == 0 ? "all" : $"{s.Channels}", (s, text) => s.Channels = Is(text, "all") ? 0 : Number(text)),
        new("names", SettingKey.ChannelName, "up to 8 different names of 1 to 7 ASCII characters, with commas",
            s => string.Join(',', s.ChannelNames), SetNames),
        new("frontal", SettingKey.FrontalPair, "two streamed channels, above the left and right eye, by name or from 1",
            s => $"{s.ChannelNames[s.FrontalLeft]},{s.ChannelNames[s.FrontalRight]}", SetFrontal),
        new("gain", SettingKey.Gain, "1, 2, 4, 6, 8, 12 or 24", s => $"{s.Gain}", (s, text) => s.Gain = Number(text)),
        new("reference", SettingKey.Reference, "srb1 or srb2",
            s => $"srb{s.Reference}", (s, text) => s.Reference = 1 + Choice(text, "srb1", "srb2")),
        new("mains", SettingKey.Mains, "50 or 60 Hz", s => $"{s.MainsHz}", (s, text) => s.MainsHz = Number(text)),
        new("polarity", SettingKey.Polarity, "auto, positive or negative: the sign of a blink",
            s => s.Polarity switch { 0 => "auto", > 0 => "positive", _ => "negative" },
            (s, text) => s.Polarity = Choice(text, "negative", "auto", "positive") - 1),
        new("delay", SettingKey.Delay, "22 to 60 frames of look-ahead, 4 ms each",
            s => $"{s.DelayFrames}", (s, text) => s.DelayFrames = Number(text)),
        new("sleep", SettingKey.Sleep, "1 to 255 idle minutes, or 0 for never",
            s => $"{s.SleepMinutes}", (s, text) => s.SleepMinutes = Number(text)),
        new("bias", SettingKey.BiasDrive, "on or off: the bias drive",
            s => OnOff(s.BiasDrive), (s, text) => s.BiasDrive = IsOn(text)),
        new("contact", SettingKey.ContactSensing, "on or off: sensing of open electrodes",
            s => OnOff(s.ContactSensing), (s, text) => s.ContactSensing = IsOn(text)),
        new("trigger", SettingKey.Trigger, "on or off: markers from the converter's four GPIO pins",
            s => OnOff(s.Trigger), (s, text) => s.Trigger = IsOn(text)),
    ];

    /// <summary>
    /// A copy of the settings with the changes made, or an <see cref="OptionException"/> that names the first bad one.
    /// </summary>
    public static DeviceSettings Apply(DeviceSettings current, IReadOnlyDictionary<string, string> changes, int chipChannels)
    {
        DeviceSettings wanted = current.Copy();
        foreach (SettingText setting in All.Where(setting => changes.ContainsKey(setting.Name)))
        {
            try
            {
                setting.Set(wanted, changes[setting.Name]);
            }
            catch (FormatException)
            {
                throw setting.Invalid(changes[setting.Name]);
            }
        }

        SettingKey key = wanted.FirstInvalid(chipChannels > 0 ? chipChannels : DeviceSettings.MaxChannels);
        if (key == SettingKey.None)
            return wanted;
        SettingText bad = All.First(setting => setting.Key == (key > SettingKey.ChannelName ? SettingKey.ChannelName : key));
        throw bad.Invalid(changes.GetValueOrDefault(bad.Name) ?? bad.Show(current));
    }

    private OptionException Invalid(string value) => new($"{Name} cannot be '{value}'. It takes {Allowed}. Nothing was changed.");

    private static void SetNames(DeviceSettings settings, string text)
    {
        string[] names = text.Split(',', StringSplitOptions.TrimEntries);
        if (names.Length > settings.ChannelNames.Length)
            throw new FormatException();
        names.CopyTo(settings.ChannelNames, 0);

        // The names that were not given stay, and must not clash either if they are streamed.
        string[] used = [.. settings.ChannelNames.Take(settings.Channels == 0 ? DeviceSettings.MaxChannels : settings.Channels)];
        if (used.Distinct(StringComparer.OrdinalIgnoreCase).Count() < used.Length)
            throw new FormatException();
    }

    private static void SetFrontal(DeviceSettings settings, string text)
    {
        int Find(string channel) =>
            Array.FindIndex(settings.ChannelNames, name => Is(name, channel)) is >= 0 and int at ? at : Number(channel) - 1;

        (settings.FrontalLeft, settings.FrontalRight) =
            text.Split(',', StringSplitOptions.TrimEntries) is [string left, string right]
                ? (Find(left), Find(right))
                : throw new FormatException();
    }

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new FormatException();

    private static int Choice(string text, params string[] words) =>
        Array.FindIndex(words, word => Is(word, text)) is >= 0 and int at ? at : throw new FormatException();

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static bool IsOn(string text) => Choice(text, "off", "on") == 1;

    private static string OnOff(bool on) => on ? "on" : "off";
}
