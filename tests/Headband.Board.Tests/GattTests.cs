using System.Text;

namespace Headband.Board.Tests;

public abstract class GattTests : BenchTest
{
    private const int InvalidAttributeValueLength = 13;

    private protected static readonly Guid BatteryLevel = Standard("2a19");

    protected GattTests(string board)
        : base(board) => Boot();

    [Fact]
    public void The_board_advertises_our_service_and_offers_battery_and_device_information()
    {
        BleHost host = Paired();
        InfoReply info = host.Ask<InfoReply>(Commands.GetInfo(0));
        Phone phone = host.Phone;
        Dictionary<Guid, Guid[]> services = phone.Discover();

        Assert.Equal(($"Headband-{info.SerialNumber[4..]}", new Guid(Gatt.ServiceUuid)), phone.Advertisement);
        Assert.Equal(3, services.Count);
        Assert.Equal([new Guid(Gatt.ControlUuid), BleHost.Data], services[new Guid(Gatt.ServiceUuid)]);
        Assert.Equal([BatteryLevel], services[Standard("180f")]);
        Assert.Equal(
            [("2a29", "The Headband project"), ("2a24", "Headband"), ("2a25", info.SerialNumber), ("2a26", info.FirmwareVersion)],
            services[Standard("180a")].Select(uuid => (uuid.ToString()[4..8], Encoding.UTF8.GetString(phone.Read(uuid)!))));
        Assert.Null(phone.Read(BleHost.Data));
    }

    [Theory]
    [InlineData(Gatt.MinMtu, 5)]
    [InlineData(185, 6)]
    [InlineData(247, 6)]
    public void Packets_hold_a_block_if_the_mtu_allows_and_none_is_cut(int mtu, int frames)
    {
        BleHost host = Paired(mtu);
        host.Start();
        Run(2);

        Assert.Equal(frames, host.Samples.Max(packet => packet.FrameCount));
        Assert.Equal(0, Bench.Link.CutPackets);
    }

    [Fact]
    public void The_last_phones_mtu_is_not_used_for_one_that_negotiates_late()
    {
        Paired(247).Phone.Disconnect();
        BleHost host = Paired(mtu: null);

        ReplyPacket refusal = host.Ask(Commands.Start(0, StreamMode.Electrodes, cleaning: true));
        Assert.Equal(CommandResult.MtuTooSmall, refusal.Result);

        host.Phone.ExchangeMtu(refusal.Detail);
        host.Start();
        Run(1);
        Assert.NotEmpty(host.Samples);
        Assert.Equal(0, Bench.Link.CutPackets);
    }

    [Fact]
    public void An_empty_or_overlong_write_gets_an_error_and_the_next_one_an_answer()
    {
        BleHost host = Paired(247);
        Assert.Equal(Phone.UnlikelyError, host.Phone.Write([]));
        Assert.Equal(InvalidAttributeValueLength, host.Phone.Write(new byte[244]));
        Assert.Equal(CommandResult.Ok, host.Ask(Commands.GetInfo(0)).Result);
    }

    [Fact]
    public void A_write_that_the_stack_gave_up_on_is_left_unanswered()
    {
        BleHost host = Paired();
        host.Phone.WriteIntoFrozenRuntime(Commands.GetInfo(1));

        Assert.Equal(2, host.Ask(Commands.GetInfo(2)).Token);
        Assert.Empty(Bench.Complaints);
    }

    private static Guid Standard(string code) => new($"0000{code}-0000-1000-8000-00805f9b34fb");
}

public abstract class HandWiredGattTests(string board) : GattTests(board)
{
    [Fact]
    public void The_battery_level_can_be_read_and_is_notified_as_it_falls()
    {
        Phone phone = new BleHost(Bench).Connect().Phone;
        phone.Subscribe(BatteryLevel);
        int before = Assert.Single(phone.Read(BatteryLevel)!);
        Assert.Equal(Serial.Status().BatteryPercent, before);

        Bench.CellMillivolts = 3700;
        Run(60);
        int after = Assert.Single(phone.Read(BatteryLevel)!);
        Assert.InRange(after, 1, before - 10);
        Assert.Equal([(byte)after], phone.OtherNotifications[^1].Value);
    }
}

public sealed class S3DevKitGattTests() : HandWiredGattTests(S3DevKit);

public sealed class WroverGattTests() : HandWiredGattTests(Wrover);

public sealed class YuEegGattTests() : GattTests(YuEeg);
