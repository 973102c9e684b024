namespace Headband.Board.Tests;

public abstract class SettingsTests : BenchTest
{
    protected SettingsTests(string board)
        : base(board) => Boot();

    [Fact]
    public void Settings_outlast_a_power_cycle_and_the_new_name_is_advertised()
    {
        Assert.Equal(CommandResult.Ok, Paired().Change(settings => (settings.Name, settings.Gain) = ("Bench 2", 12)));
        CyclePower();

        BleHost host = Paired();
        Assert.Equal("Bench 2", host.Phone.Advertisement.Name);
        Assert.Equal(12, host.Start().Gain);
    }

    [Fact]
    public void The_files_keep_their_names()
    {
        Paired().Change(settings => settings.MainsHz = 60);
        Assert.Superset(new HashSet<string> { @"I:\headband0.bin", @"I:\headband1.bin" }, Bench.Flash.Keys.ToHashSet());
    }

    [Fact]
    public void A_flash_that_throws_is_a_named_fault()
    {
        BleHost host = Paired();
        Bench.FlashFails = true;

        Assert.Equal(CommandResult.Fault, host.Change(settings => settings.Gain = 12));
        Assert.Equal(Fault.Storage, host.Status().LastFault);
        Assert.Equal(24, host.Settings().Gain);
    }

    [Fact]
    public void Nothing_is_written_while_streaming()
    {
        Dictionary<string, byte[]> before = new(Bench.Flash);
        BleHost host = Paired();
        host.Start();

        Assert.Equal(CommandResult.Streaming, host.Change(settings => settings.Gain = 12));
        Assert.Equal(before, Bench.Flash);
    }
}

public abstract class HandWiredSettingsTests(string board) : SettingsTests(board)
{
    [Fact]
    public void A_file_cut_at_any_byte_leaves_the_earlier_settings_and_the_passkey()
    {
        int passkey = Serial.Passkey();
        Serial.Change(settings => settings.Gain = 8);
        Dictionary<string, byte[]> before = new(Bench.Flash);
        Serial.Change(settings => settings.Gain = 12);
        (string path, byte[] whole) = Bench.Flash.Single(file => file.Value != before.GetValueOrDefault(file.Key));

        for (int length = 0; length <= whole.Length; length++)
        {
            foreach ((string other, byte[] bytes) in before)
                Bench.Flash[other] = bytes;
            Bench.Flash[path] = whole[..length];
            CyclePower();
            Assert.Equal((length == whole.Length ? 12 : 8, passkey), (Serial.Settings().Gain, Serial.Passkey()));
        }
    }
}

public sealed class S3DevKitSettingsTests() : HandWiredSettingsTests(S3DevKit);

public sealed class WroverSettingsTests() : HandWiredSettingsTests(Wrover);

public sealed class YuEegSettingsTests() : SettingsTests(YuEeg);
