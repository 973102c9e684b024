namespace Headband.Board.Tests;

public abstract class PairingTests : BenchTest
{
    private static readonly byte[] Start = Commands.Start(0, StreamMode.Electrodes, cleaning: true);

    protected PairingTests(string board)
        : base(board) => Boot();

    [Fact]
    public void Each_board_draws_its_own_passkey_and_keeps_it()
    {
        HashSet<int> passkeys = [];
        for (int board = 0; board < 3; board++)
        {
            Boot();
            int passkey = Passkey();
            CyclePower();
            Assert.Equal(passkey, Passkey());
            passkeys.Add(passkey);
        }

        Assert.True(passkeys.Count > 1);
    }

    [Fact]
    public void The_passkey_is_printed_with_the_name_while_a_phone_waits_for_it_but_never_in_mid_stream()
    {
        BleHost host = new BleHost(Bench).Connect();
        int passkey = Passkey();
        Assert.Equal($"{host.Phone.Advertisement.Name}: passkey {passkey:D6}", Bench.Log[^1]);
        Assert.Equal(Security.Authenticated, host.Phone.Pair(passkey));

        AssertStreams(host);
        Bench.Log.Clear();
        Run(5);
        Assert.Empty(Bench.Log);
    }

    [Fact]
    public void An_unpaired_phone_cannot_start_a_stream() => AssertShutOut(new BleHost(Bench).Connect());

    [Fact]
    public void The_stack_itself_refuses_an_unpaired_write_before_any_of_our_code_runs()
    {
        Phone phone = new BleHost(Bench).Connect().Phone;
        long before = Bench.Clock.Nanoseconds;

        Assert.Equal(Phone.InsufficientAuthentication, phone.Write(Start));
        Assert.Equal(before, Bench.Clock.Nanoseconds);
    }

    [Fact]
    public void A_phone_that_pairs_without_a_passkey_cannot_start_a_stream()
    {
        BleHost stranger = new BleHost(Bench).Connect();
        Assert.Equal(Security.Encrypted, stranger.Phone.Pair(null));
        AssertShutOut(stranger);
    }

    [Fact]
    public void A_mistyped_passkey_fails_and_can_be_typed_again()
    {
        int passkey = Passkey();
        BleHost host = new BleHost(Bench).Connect();
        Assert.Equal(Security.None, host.Phone.Pair(passkey ^ 1));
        AssertShutOut(host);

        Assert.Equal(Security.Authenticated, host.Phone.Pair(passkey));
        AssertStreams(host);
    }

    [Fact]
    public void The_next_phone_inherits_neither_the_stream_nor_the_pairing()
    {
        BleHost wearer = Paired();
        AssertStreams(wearer);
        Bench.Link.Stall(TimeSpan.FromSeconds(0.5));
        Run(0.5);

        // With packets waiting, and before the firmware has had a turn to notice.
        wearer.Phone.Disconnect();
        AssertShutOut(new BleHost(Bench).Connect());
    }

    [Fact]
    public void A_stream_ends_with_its_connection_even_if_the_same_phone_is_back_at_once()
    {
        BleHost host = Paired();
        AssertStreams(host);
        host.Phone.Disconnect();
        host.Packets.Clear();

        Assert.Equal(Security.Authenticated, host.Connect().Phone.ResumeBond());
        Run(1);
        Assert.Empty(host.Packets);
        Assert.False(Bench.Chip.IsConverting);
        AssertStreams(host);
    }

    [Fact]
    public void The_passkey_is_out_of_reach_of_a_paired_phone()
    {
        BleHost host = Paired();
        Assert.Equal(CommandResult.SerialOnly, host.Ask(Commands.GetPasskey(0)).Result);
        Assert.Equal(CommandResult.SerialOnly, host.Ask(Commands.SetPasskey(0, 123456)).Result);
    }

    [Fact]
    public void After_a_reboot_the_bond_is_gone_and_the_same_passkey_pairs_again()
    {
        int passkey = Passkey();
        BleHost host = Paired();
        CyclePower();

        Assert.Equal(Security.None, host.Connect().Phone.ResumeBond());
        Assert.Equal(Security.Authenticated, host.Phone.Pair(passkey));
        AssertStreams(host);
    }

    [Fact]
    public void A_connection_that_is_reported_after_its_mtu_and_encryption_streams()
    {
        BleHost host = Paired();
        host.Phone.Disconnect();

        Assert.True(host.Phone.Connect(announce: false));
        host.Phone.ExchangeMtu(185);
        host.Phone.ResumeBond();
        host.Phone.Subscribe(BleHost.Data);
        host.Phone.Announce();
        AssertStreams(host);
    }

    [Fact]
    public void A_hundred_connections_each_stream()
    {
        BleHost host = Paired();
        for (int cycle = 0; cycle < 100; cycle++)
        {
            AssertStreams(host);
            host.Phone.Disconnect();
            host.Connect().Phone.ResumeBond();
        }

        Assert.Equal(1, Bench.Boots);
    }

    private protected void AssertShutOut(BleHost host)
    {
        Assert.Equal(Phone.InsufficientAuthentication, host.Phone.Write(Start));
        Run(1);
        Assert.Empty(host.Packets);
        Assert.False(Bench.Chip.IsConverting);
    }

    private protected void AssertStreams(Host host)
    {
        host.Packets.Clear();
        host.Start();
        Assert.True(Bench.RunUntil(() => host.Samples.Any(), TimeSpan.FromSeconds(1)));
    }
}

public abstract class HandWiredPairingTests(string board) : PairingTests(board)
{
    [Fact]
    public void A_serial_stream_does_not_reach_the_radio()
    {
        BleHost phone = Paired();
        AssertStreams(Serial);
        Assert.Empty(phone.Packets);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Clearing_the_bonds_or_changing_the_passkey_forgets_a_phone(bool newPasskey)
    {
        int passkey = Passkey();
        BleHost host = Paired();
        host.Phone.Disconnect();

        passkey ^= newPasskey ? 1 : 0;
        Assert.Equal(CommandResult.Ok, Serial.Ask(newPasskey ? Commands.SetPasskey(0, passkey) : Commands.ClearBonds(0)).Result);
        Assert.Equal(Security.None, host.Connect().Phone.ResumeBond());
        AssertShutOut(host);
        Assert.Equal(Security.Authenticated, host.Phone.Pair(passkey));
    }

    [Theory]
    [InlineData(4, Security.Authenticated)]
    [InlineData(6, Security.None)]
    public void Holding_the_button_for_five_seconds_clears_the_bonds(int seconds, Security afterwards)
    {
        BleHost host = Paired();
        host.Phone.Disconnect();
        Bench.ButtonIsDown = true;
        Run(seconds);

        Assert.Equal(afterwards, host.Connect().Phone.ResumeBond());
    }

    [Theory]
    [InlineData(7)]
    [InlineData(999_999)]
    public void The_usb_port_and_the_uart_give_the_same_six_digits(int passkey)
    {
        Assert.Equal(Serial.Passkey(), Passkey());
        Serial.Ask(Commands.SetPasskey(0, passkey));
        Assert.Equal(passkey, Passkey());
    }
}

public sealed class S3DevKitPairingTests() : HandWiredPairingTests(S3DevKit);

public sealed class WroverPairingTests() : HandWiredPairingTests(Wrover);

public sealed class YuEegPairingTests() : PairingTests(YuEeg);
