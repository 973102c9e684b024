namespace Headband.Firmware.Tests;

public class PowerTests
{
    [Fact]
    public void An_idle_device_sleeps_unless_it_is_used_and_the_button_wakes_it()
    {
        Bench bench = new(new SimulatorOptions { Settings = new DeviceSettings { SleepMinutes = 1 } });
        bench.Run(50);
        bench.Ble.Do(Commands.GetInfo);
        bench.Run(50);
        bench.Ble.Start(StreamMode.Shorted);
        bench.Run(65);
        bench.Ble.Stop();
        bench.Run(50);
        Assert.Equal(DeviceState.Idle, bench.State);

        // A stranger's writes do not keep it awake.
        bench.Board.Radio.IsPaired = false;
        bench.Ble.Ask(Commands.GetInfo);
        bench.Run(11);
        Assert.Equal((DeviceState.Asleep, true, false), (bench.State, bench.Board.Power.IsAsleep, bench.Board.Power.LedLit));

        bench.Board.Power.ButtonDown = true;
        bench.Await(() => bench.State == DeviceState.Idle);
    }

    [Fact]
    public void Sleep_can_be_turned_off()
    {
        Bench bench = new(new SimulatorOptions { Settings = new DeviceSettings { SleepMinutes = 0 } });
        bench.Board.Clock.Advance(TimeSpan.FromHours(5));
        bench.Run(1);

        Assert.Equal(DeviceState.Idle, bench.State);
    }

    [Fact]
    public void A_battery_that_runs_down_warns_ends_the_stream_whole_and_sleeps()
    {
        Bench bench = new();
        bench.Ble.Start(StreamMode.Shorted);
        bench.Board.Power.DrainMillivoltsPerHour = 36_000;

        StoppedPacket stopped = bench.Ble.Next<StoppedPacket>(seconds: 100);

        Assert.Equal((StopReason.BatteryFlat, 0), (stopped.Reason, stopped.LostOnLink));
        List<StatusPacket> statuses = bench.Ble.All<StatusPacket>();
        Assert.Equal(
            statuses.Select(status => status.BatteryPercent).OrderDescending(), statuses.Select(status => status.BatteryPercent));
        Assert.Equal((85, false, true), (statuses[0].BatteryPercent, statuses[0].BatteryLow, statuses[^1].BatteryLow));
        Assert.InRange(bench.Board.Radio.BatteryPercent!.Value, 0, 3);
        bench.Ble.IsRefused(token => Commands.Start(token, StreamMode.Electrodes, true), CommandResult.BatteryFlat);
        bench.Await(() => bench.Board.Power.IsAsleep);
    }

    [Fact]
    public void A_dip_in_the_supply_ends_nothing()
    {
        Bench bench = new();
        bench.Ble.Start(StreamMode.Shorted);
        bench.Board.Power.BatteryMillivolts = 3100;
        bench.Run(7);
        bench.Board.Power.BatteryMillivolts = 3900;
        bench.Run(12);

        Assert.Equal(DeviceState.Streaming, bench.State);
    }

    [Fact]
    public void A_board_without_a_gauge_is_not_flat()
    {
        Bench bench = new();
        bench.Board.Power.BatteryMillivolts = 0;
        bench.Run(20);

        Assert.Equal(StatusPacket.UnknownPercent, bench.Ble.Status().BatteryPercent);
        Assert.False(bench.Ble.Get<InfoReply>(Commands.GetInfo).Capabilities.HasFlag(Capabilities.BatteryGauge));
        Assert.Equal(8, bench.Ble.Start().ChannelCount);
    }

    [Fact]
    public void The_led_tells_the_states_apart()
    {
        Bench bench = new();
        Assert.Equal(1, EighthsLit(bench));
        bench.Ble.Start();
        Assert.Equal(8, EighthsLit(bench));
        bench.Board.Bus.MisoStuckAt = 0;
        bench.Await(() => bench.State == DeviceState.Faulted);
        Assert.Equal(4, EighthsLit(bench));

        bench.Board.Bus.MisoStuckAt = null;
        bench.Board.Power.BatteryMillivolts = 3500;
        bench.Reboot();
        Assert.Equal(2, EighthsLit(bench));
    }

    [Fact]
    public void A_stalled_loop_is_rebooted_and_the_next_boot_says_so_once()
    {
        Bench bench = new();
        StallSupervisor supervisor = new(bench.Board.Firmware, PortsOf(bench.Board));
        bench.Board.Clock.Every(TimeSpan.FromMilliseconds(StallSupervisor.CheckMilliseconds), () =>
            _ = bench.Board.Power.Reboots == 0 && supervisor.Check());
        bench.Run(8);
        bench.Ble.Start();
        bench.Run(8);
        Assert.Equal(0, bench.Board.Power.Reboots);

        bench.Board.Clock.Advance(TimeSpan.FromSeconds(6.5));
        Assert.Equal(1, bench.Board.Power.Reboots);

        bench.Reboot();
        Assert.Equal(Fault.Stalled, bench.Ble.Status().LastFault);
        bench.Reboot();
        Assert.Equal(Fault.None, bench.Ble.Status().LastFault);
    }

    [Theory]
    [InlineData(CaptureKind.Polling)]
    [InlineData(CaptureKind.Ring)]
    public void Run_streams_without_loss_on_a_board_with_one_link_and_returns_when_it_sleeps(CaptureKind capture)
    {
        SimulatedHeadband board =
            new(new SimulatorOptions { Capture = capture, Settings = new DeviceSettings { SleepMinutes = 1 } });
        board.Clock.Costs = new PortCosts { Yield = TimeSpan.FromMicroseconds(300) };
        Ports ports = PortsOf(board);
        ports.CaptureIsBuffered = capture == CaptureKind.Ring;
        board.Clock.After(TimeSpan.FromSeconds(2), () =>
            board.Uart.HostWrite(SerialFrame.Encode(Commands.Start(1, StreamMode.Electrodes, true))));
        board.Clock.After(TimeSpan.FromSeconds(5), () => board.Uart.HostWrite(SerialFrame.Encode(Commands.Stop(2))));

        new FirmwareLoop(ports).Run();

        byte[] received = new byte[100_000];
        List<byte[]> packets = [];
        new SerialDeframer().Push(received, 0, board.Uart.HostRead(received), packets.Add);
        var stopped = (StoppedPacket)Packet.Decode(packets[^1])!;
        Assert.InRange(stopped.EndIndex, 730, 770);
        Assert.Equal((0, 0), (stopped.LostInCapture, stopped.LostOnLink));
        Assert.Equal((true, false), (board.Power.IsAsleep, board.Chip.IsPowered));
    }

    [Fact]
    public void A_missing_port_is_refused_at_once() => Assert.Throws<ArgumentException>(() => new FirmwareLoop(new Ports()));

    private static Ports PortsOf(SimulatedHeadband board) => new()
    {
        Capture = board.Capture,
        Serial = board.Uart,
        Clock = board.Clock,
        Storage = board.Storage,
        Power = board.Power,
        Indicator = board.Power,
        Entropy = new SeededEntropy(1),
    };

    private static int EighthsLit(Bench bench)
    {
        const int Looks = 256;
        bench.Run(0.5);
        int lit = 0;
        for (int look = 0; look < Looks; look++)
        {
            bench.Run(2.048 / Looks);
            lit += bench.Board.Power.LedLit ? 1 : 0;
        }

        return (int)Math.Round(8.0 * lit / Looks);
    }
}
