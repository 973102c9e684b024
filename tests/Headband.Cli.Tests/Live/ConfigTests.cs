using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;
using Headband.Streaming;
using Headband.Transports;

namespace Headband.Cli.Tests;

public class ConfigTests
{
    [FactNeeding(Need.Linux)]
    public void Changes_outlive_a_reboot_and_impedances_are_shown()
    {
        using HeadbandOnTerminal headband = new();
        string source = $"serial:{headband.Port}";
        headband.Device.Use(device => (device.Chip.Inputs.Electrodes[2].Ohms, device.Chip.Inputs.Electrodes[3].Ohms) = (330_000,
            double.PositiveInfinity));

        ProcessResult changed =
            Tool.Run("config", "--from", source, "frontal=R,L", "Names=L,R", "mains=60", "passkey=004711", "--no-impedances");
        headband.Device.Use(device => device.Reboot());
        string plain = Tool.Run("config", "--from", source).Output;

        Assert.Contains("\npasskey=004711\n", changed.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("passkey", plain, StringComparison.Ordinal);
        Assert.Superset(
            new HashSet<string> { "names=L,R,F7,F8,T7,T8,O1,O2", "frontal=R,L", "mains=60" }, plain.Split('\n').ToHashSet());
        Assert.Matches(@"\n  L +[\d.]+ kΩ  good\n(.*\n)  F7 +3\d\d kΩ  usable\n  F8 +open", plain);
    }

    [FactNeeding(Need.Linux)]
    public async Task A_running_stream_is_left_alone_unless_told()
    {
        using HeadbandOnTerminal headband = new();
        await using (SerialTransport killed = new(headband.Port))
            await (await HeadbandClient.ConnectAsync(killed)).StartAsync();

        RecordTests.AssertFails(Tool.Run("config", "--from", $"serial:{headband.Port}", "gain=8"), 1, "add --stop");
        ProcessResult stopped = Tool.Run("config", "--from", $"serial:{headband.Port}", "gain=8", "--stop", "--no-impedances");

        Assert.Contains("\ngain=8\n", stopped.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_name_is_a_wrong_call() =>
        RecordTests.AssertFails(Tool.Run("config", "--from", "sim", "colour=red"), 2, "one of name, channels");

    [Fact]
    public void What_is_shown_can_be_typed_back()
    {
        DeviceSettings odd = new()
        {
            Name = "Rig 2",
            Channels = 4,
            Gain = 6,
            Reference = 2,
            MainsHz = 60,
            FrontalLeft = 3,
            FrontalRight = 2,
            Polarity = -1,
            DelayFrames = 28,
            SleepMinutes = 0,
            BiasDrive = false,
            ContactSensing = false,
        };
        odd.ChannelNames[3] = "AF7";

        DeviceSettings typed =
            SettingText.Apply(new(), SettingText.All.ToDictionary(setting => setting.Name, setting => setting.Show(odd)), 8);

        Assert.Equivalent(odd, typed, strict: true);
    }

    [Theory]
    [InlineData("gain", "5")]
    [InlineData("gain", "99999999999")]
    [InlineData("channels", "6")]
    [InlineData("names", "A,a")]
    [InlineData("names", "A,Überlang")]
    [InlineData("names", "F8")]
    [InlineData("frontal", "Fp1,Fp1")]
    [InlineData("frontal", "1,5")]
    [InlineData("name", "")]
    [InlineData("bias", "maybe")]
    public void A_bad_value_is_named(string name, string value) => Assert.StartsWith(
        $"{name} cannot be '{value}'. It takes ",
        Assert.Throws<OptionException>(
            () => SettingText.Apply(new(), new Dictionary<string, string> { [name] = value }, chipChannels: 4)).Message,
        StringComparison.Ordinal);
}
