namespace Headband.Board.Tests;

public abstract class AdvertisingTests : BenchTest
{
    private protected static readonly TimeSpan Renewal = TimeSpan.FromSeconds(12);

    protected AdvertisingTests(string board)
        : base(board) => Boot();

    [Fact]
    public void After_each_failed_connection_it_advertises_again_with_no_reboot_and_keeps_its_bonds()
    {
        BleHost host = Paired();
        (string, Guid) advertisement = host.Phone.Advertisement;
        host.Phone.Disconnect();
        for (int failure = 0; failure < 3; failure++)
        {
            host.Phone.FailToConnect();
            Run(1);
            Assert.False(host.Phone.Connect());
            AwaitAdvertising();
        }

        Assert.Equal(Security.Authenticated, host.Connect().Phone.ResumeBond());
        host.Start();
        Run(1);
        Assert.NotEmpty(host.Samples);
        Assert.Equal((1, advertisement), (Bench.Boots, host.Phone.Advertisement));
    }

    [Fact]
    public void A_connection_that_failed_after_its_mtu_leaves_the_next_nothing_of_it()
    {
        Phone phone = new(Bench);
        phone.Connect(announce: false);
        phone.ExchangeMtu(247);
        phone.Disconnect();
        AwaitAdvertising();

        Assert.Equal(CommandResult.MtuTooSmall, Paired(mtu: null).Ask(Commands.Start(0, StreamMode.Electrodes, true)).Result);
    }

    [Fact]
    public void It_does_not_advertise_while_a_phone_is_connected()
    {
        Paired();
        Assert.False(Bench.RunUntil(() => Bench.Link.IsAdvertising, 3 * Renewal));
    }

    [Fact]
    public void It_waits_for_a_connection_that_shows_life_before_it_is_reported()
    {
        AwaitRenewal();
        Run(9);
        Phone phone = new(Bench);
        phone.Connect(announce: false);
        phone.ExchangeMtu(185);
        Assert.False(Bench.RunUntil(() => Bench.Link.IsAdvertising, Renewal / 2));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stranger_let_in_by_an_untimely_renewal_gets_no_packet_even_when_the_wearer_leaves(bool reported)
    {
        int passkey = Passkey();
        BleHost wearer = new(Bench);
        wearer.Phone.Connect(announce: false);
        AwaitAdvertising();
        wearer.Phone.Announce();
        wearer.Phone.ExchangeMtu(185);
        wearer.Phone.Subscribe(BleHost.Data);
        wearer.Phone.Pair(passkey);
        wearer.Start();
        Run(1);
        Assert.NotEmpty(wearer.Samples);

        Phone stranger = new(Bench);
        Assert.True(stranger.Intrude(reported));
        Run(1);
        wearer.Phone.Subscribe(BleHost.Data, subscribed: false);
        Run(1);

        Assert.Empty(stranger.OtherNotifications);
        Assert.False(Bench.Chip.IsConverting);
    }

    private protected void AwaitAdvertising() => Assert.True(Bench.RunUntil(() => Bench.Link.IsAdvertising, Renewal));

    private void AwaitRenewal()
    {
        int before = Bench.AdvertisementsLeaked;
        Assert.True(Bench.RunUntil(() => Bench.AdvertisementsLeaked > before, Renewal));
    }
}

public abstract class HandWiredAdvertisingTests(string board) : AdvertisingTests(board)
{
    [Fact]
    public void A_serial_stream_is_left_alone_and_advertising_returns_after_it()
    {
        Serial.Start();
        new Phone(Bench).FailToConnect();
        Assert.False(Bench.RunUntil(() => Bench.Link.IsAdvertising, Renewal));

        Assert.Equal(0, Serial.Stop().LostInCapture);
        AwaitAdvertising();
    }
}

public sealed class S3DevKitAdvertisingTests() : HandWiredAdvertisingTests(S3DevKit);

public sealed class WroverAdvertisingTests() : HandWiredAdvertisingTests(Wrover);

public sealed class YuEegAdvertisingTests() : AdvertisingTests(YuEeg)
{
    [Fact]
    public void A_board_that_never_sleeps_reboots_after_hours_alone_before_the_runtimes_leak_can_matter()
    {
        int passkey = Passkey();
        int leaked = 0;
        bool Rebooted()
        {
            leaked = Math.Max(leaked, Bench.AdvertisementsLeaked);
            return Bench.Boots > 1;
        }

        Assert.True(Bench.RunUntil(Rebooted, TimeSpan.FromHours(4)));
        Assert.InRange(Bench.Clock.Elapsed.TotalHours, 3.5, 4);
        Assert.InRange(64 * leaked, 0, 20_000);
        Assert.Equal(passkey, Passkey());
        Assert.Equal(Fault.None, Paired().Status().LastFault);
    }
}
