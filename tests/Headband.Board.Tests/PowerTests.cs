namespace Headband.Board.Tests;

public abstract class PowerTests(string board) : BenchTest(board)
{
    private protected static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void A_stalled_loop_reboots_the_board_and_the_status_says_why(Image image)
    {
        Boot(image);
        Paired().Start();
        Run(0.5);
        Bench.Hang();

        AssertRebootsAndStreams();
    }

    [Fact]
    public void An_exception_is_logged_and_reboots_the_board()
    {
        Boot();
        Paired().Start();
        Run(0.5);
        CrashIsExpected = true;
        Bench.Throw(new InvalidOperationException("the SPI driver failed"));

        AssertRebootsAndStreams();
        Assert.Contains(Bench.Log, line => line.Contains("the SPI driver failed", StringComparison.Ordinal));
    }

    private void AssertRebootsAndStreams()
    {
        Assert.True(Bench.RunUntil(() => Bench.Boots == 2, Minute / 4));
        Run(2);

        BleHost host = Paired();
        Assert.Equal(Fault.Stalled, host.Status().LastFault);
        host.Start();
        Run(10);
        Assert.NotEmpty(host.Samples);
        Assert.Equal(2, Bench.Boots);
    }
}

public abstract class HandWiredPowerTests(string board) : PowerTests(board)
{
    [Theory]
    [InlineData(3500)]
    [InlineData(4200)]
    [InlineData(0)]
    public void The_status_gives_the_cells_voltage_or_zero_for_a_grounded_pin(int millivolts)
    {
        Boot();
        Bench.CellMillivolts = millivolts;
        CyclePower();

        Assert.InRange(Serial.Status().BatteryMillivolts, millivolts * 0.998, millivolts * 1.002);
    }

    [Fact]
    public void An_idle_board_flashes_then_sleeps_with_all_off_until_the_button_wakes_it()
    {
        Boot();
        Serial.Change(settings => settings.SleepMinutes = 1);
        Assert.True(Bench.RunUntil(() => Bench.LedIsLit, Minute / 6));

        Assert.False(Bench.RunUntil(() => Bench.IsAsleep, Minute * 0.75));
        Assert.True(Bench.RunUntil(() => Bench.IsAsleep, Minute / 2));
        Assert.False(new Phone(Bench).Connect());

        Press(0.2);
        Run(2);
        Assert.Equal((DeviceState.Idle, Fault.None), (Serial.Status().State, Serial.Status().LastFault));
        Assert.Equal(2, Bench.Boots);
    }

    [Fact]
    public void A_flat_battery_ends_the_stream_with_its_reason_and_then_the_board_sleeps()
    {
        Boot(Image.Ring);
        Serial.Start();
        Bench.CellMillivolts = 3100;

        Assert.True(Bench.RunUntil(() => Bench.IsAsleep, 2 * Minute));
        Assert.Equal(StopReason.BatteryFlat, Assert.Single(Serial.Packets.OfType<StoppedPacket>()).Reason);
    }

    [Fact]
    public void A_finger_still_on_the_button_does_not_end_the_sleep()
    {
        Boot();
        Bench.CellMillivolts = 3100;
        Bench.ButtonIsDown = true;
        Assert.True(Bench.RunUntil(() => !Bench.Chip.IsPowered, Minute));
        Press(3);
        Run(1);

        Assert.True(Bench.IsAsleep);
        Assert.Equal(1, Bench.Boots);
    }

    [Fact]
    public void Without_its_button_it_sleeps_on_a_flat_cell_and_comes_back_by_itself_once_that_is_charged()
    {
        Boot(rewire: board => board.Without("Button"));
        Bench.CellMillivolts = 3100;
        Assert.True(Bench.RunUntil(() => Bench.IsAsleep, Minute));
        Assert.True(Bench.RunUntil(() => !Bench.IsAsleep, 16 * Minute));
        Assert.True(Bench.RunUntil(() => Bench.IsAsleep, Minute / 4));

        Bench.CellMillivolts = 4100;
        Assert.True(Bench.RunUntil(() => !Bench.IsAsleep, 16 * Minute));
        Assert.False(Bench.RunUntil(() => Bench.IsAsleep, Minute));
    }

    private void Press(double seconds)
    {
        Bench.ButtonIsDown = true;
        Run(seconds);
        Bench.ButtonIsDown = false;
    }
}

public sealed class S3DevKitPowerTests() : HandWiredPowerTests(S3DevKit);

public sealed class WroverPowerTests() : HandWiredPowerTests(Wrover);

public sealed class YuEegPowerTests() : PowerTests(YuEeg)
{
    [Fact]
    public void With_no_button_to_wake_it_an_idle_board_stays_awake_with_its_converter_in_standby()
    {
        Boot();
        BleHost host = Paired();
        host.Change(settings => settings.SleepMinutes = 1);

        Assert.False(Bench.RunUntil(() => Bench.IsAsleep, 2 * Minute));
        Assert.True(Bench.Chip.IsInStandby);
        Assert.Equal((0, StatusPacket.UnknownPercent), (host.Status().BatteryMillivolts, host.Status().BatteryPercent));
    }
}
