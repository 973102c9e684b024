using Headband.Protocol;

namespace Headband.Simulator.Tests;

public class SettingRegisterTests
{
    private const string ChannelRegisters = "05 06 07 08 09 0A 0B 0C";

    private static readonly Dictionary<string, Action<DeviceSettings>> Changes = new()
    {
        ["name"] = settings => settings.Name = "Other",
        ["channel name"] = settings => settings.ChannelNames[3] = "Cz",
        ["mains"] = settings => settings.MainsHz = 60,
        ["frontal pair"] = settings => settings.FrontalLeft = 2,
        ["polarity"] = settings => settings.Polarity = -1,
        ["delay"] = settings => settings.DelayFrames = 28,
        ["sleep"] = settings => settings.SleepMinutes = 0,
        ["gain"] = settings => settings.Gain = 8,
        ["channels"] = settings => settings.Channels = 6,
        ["reference"] = settings => settings.Reference = 2,
        ["bias drive"] = settings => settings.BiasDrive = false,
        ["contact sensing"] = settings => settings.ContactSensing = false,
    };

    [Theory]
    [InlineData("name", "")]
    [InlineData("channel name", "")]
    [InlineData("mains", "")]
    [InlineData("frontal pair", "")]
    [InlineData("polarity", "")]
    [InlineData("delay", "")]
    [InlineData("sleep", "")]
    [InlineData("gain", ChannelRegisters)]
    [InlineData("channels", "0B 0C 0D 0E 0F")]
    [InlineData("reference", ChannelRegisters + " 0F 10 15")]
    [InlineData("bias drive", "03 0D 0E")]
    [InlineData("contact sensing", "0F 10 17")]
    public async Task A_setting_changes_its_own_registers_and_no_other(string setting, string addresses)
    {
        await using Session session = await Session.OpenAsync(new SimulatorOptions());
        byte[] before = await RegistersWhileStreamingAsync(session);

        DeviceSettings settings = await session.Client.GetSettingsAsync();
        Changes[setting](settings);
        await session.Client.SetSettingsAsync(settings);
        byte[] after = await RegistersWhileStreamingAsync(session);

        Assert.Equal(
            addresses,
            string.Join(' ', Enumerable.Range(0, after.Length).Where(a => after[a] != before[a]).Select(a => $"{a:X2}")));
    }

    private static async Task<byte[]> RegistersWhileStreamingAsync(Session session)
    {
        await session.Client.StartAsync();
        await session.ReadAsync(0.3);
        byte[] registers = [.. Enumerable.Range(0, 0x18).Select(session.Headband.Chip.Peek)];
        await session.StopAsync();
        return registers;
    }
}
