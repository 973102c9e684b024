using Headband.Client;
using Headband.Protocol;

namespace Headband.Simulator.Tests;

public class SimulatedHeadbandTests
{
    [Fact]
    public async Task Two_runs_give_the_same_packets_at_the_same_times()
    {
        static async Task<List<string>> RunAsync()
        {
            await using SimulatedHeadband headband = new();
            await headband.ConnectAsync(default);
            await headband.SendAsync(Commands.Start(1, StreamMode.Electrodes, cleaning: true), default);
            List<string> packets = [];
            while (packets.Count < 400 && await headband.ReceiveAsync(TimeSpan.FromSeconds(3), default) is { } packet)
                packets.Add($"{packet.Timestamp} {Convert.ToHexString(packet.Bytes)}");
            return packets;
        }

        List<string> first = await RunAsync();
        Assert.Equal(400, first.Count);
        Assert.Equal(first, await RunAsync());
    }

    [Theory]
    [InlineData(4, CaptureKind.Polling, LinkKind.Ble)]
    [InlineData(6, CaptureKind.Ring, LinkKind.Serial)]
    [InlineData(8, CaptureKind.Polling, LinkKind.Serial)]
    [InlineData(8, CaptureKind.Ring, LinkKind.Ble)]
    public async Task Frame_n_is_the_wearers_sample_n(int channels, CaptureKind capture, LinkKind link)
    {
        await using Session session = await Session.StartAsync(
            new SimulatorOptions { Chip = new ChipOptions { Channels = channels }, Capture = capture, Link = link });
        await session.ReadAsync(4);
        Assert.Equal(0, (await session.StopAsync()).LostInCapture);

        // The converter's offset and the lead-off current's drop are constants, and its noise is a fraction of a microvolt.
        double[] truth = SyntheticWearer.Record(5).Signal[channels - 1];
        double[] errors = [.. session.RawFrames().Select(frame => Bench.Microvolts(frame.Codes[^1]) - truth[frame.Index])];
        Assert.InRange(errors.Length, 980, 1050);
        Assert.InRange(Signals.Deviation(errors), 0.1, 0.2);
    }

    [Theory]
    [InlineData(CaptureKind.Polling, 25)]
    [InlineData(CaptureKind.Ring, 0)]
    public async Task A_pause_of_the_interpreter_costs_polling_frames_and_the_ring_none(CaptureKind capture, int lost)
    {
        await using Session session = await Session.StartAsync(new SimulatorOptions { Capture = capture });
        await session.ReadAsync(1);
        session.Headband.Clock.AdvanceTo(session.Headband.Chip.NextDataReady + 101_000_000);
        await session.ReadAsync(1);
        Assert.InRange((await session.StopAsync()).LostInCapture - lost, 0, lost == 0 ? 0 : 1);
    }

    [Fact]
    public async Task The_manuals_example_runs()
    {
        SimulatedHeadband headband = new(new SimulatorOptions { Capture = CaptureKind.Ring, Ble = new BleOptions { Mtu = 247 } });
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(headband);
        await client.StartAsync();
        headband.Clock.After(TimeSpan.FromSeconds(5), headband.Chip.ResetItself);

        ConverterRecovered recovered = await client.ReadAsync().Take(1000).OfType<ConverterRecovered>().FirstAsync();
        Assert.Equal(Fault.ConverterReset, recovered.Fault);
    }

    [Fact]
    public async Task A_receive_times_out_in_virtual_time()
    {
        await using SimulatedHeadband headband = new();
        await headband.ConnectAsync(default);
        TimeSpan before = headband.Clock.Elapsed;
        Assert.Null(await headband.ReceiveAsync(TimeSpan.FromMinutes(5), default));
        Assert.Equal(300, (headband.Clock.Elapsed - before).TotalSeconds, 0.001);
    }

    [Fact]
    public async Task A_reboot_drops_the_link_and_keeps_the_settings()
    {
        await using SimulatedHeadband headband = new(
            new SimulatorOptions { Settings = new DeviceSettings { Name = "Bench", Gain = 6 } });
        await headband.ConnectAsync(default);
        headband.Reboot();
        await Assert.ThrowsAsync<IOException>(async () => await headband.ReceiveAsync(TimeSpan.FromSeconds(1), default));

        await using HeadbandClient client = await HeadbandClient.ConnectAsync(headband);
        Assert.Equal(("Bench", 6), (headband.Radio.Name, (await client.GetSettingsAsync()).Gain));
    }

    [Fact]
    public async Task An_idle_headband_sleeps_with_its_converter_off_until_it_is_wanted()
    {
        await using SimulatedHeadband headband = new();
        Assert.True(headband.RunUntil(() => headband.Power.IsAsleep, TimeSpan.FromMinutes(11)));
        Assert.False(headband.Chip.IsPowered || headband.Ble.IsAdvertising);

        await using HeadbandClient client = await HeadbandClient.ConnectAsync(headband);
        Assert.Equal(8, client.Info.ChipChannels);
    }

    [Fact]
    public async Task A_battery_that_runs_down_ends_the_stream_with_that_reason()
    {
        await using Session session = await Session.StartAsync(new SimulatorOptions());
        session.Headband.Power.DrainMillivoltsPerHour = 200_000;
        await session.ReadAsync(120);
        Assert.Equal(StopReason.BatteryFlat, Assert.IsType<StreamEnded>(session.Events[^1]).Reason);
    }
}
