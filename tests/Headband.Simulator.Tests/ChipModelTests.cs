namespace Headband.Simulator.Tests;

/// <summary>The chip model against the datasheet, in raw bytes and without the driver.</summary>
public class ChipModelTests
{
    private const string Sdatac = "11 00";
    private const string ReadId = "20 00 00";

    private Bench _bench = new();

    [Fact]
    public void Registers_start_at_the_datasheets_values()
    {
        Awake();
        Assert.Equal(
            "3E96C06000" + "6161616161616161" + "00000000000000" + "0F000000",
            Send("20 17" + new string('0', 48))[4..]);
        Assert.Empty(_bench.Chip.Objections);
    }

    [Theory]
    [InlineData("06 00 00 00")]
    [InlineData("10 00")]
    public void After_RESET_or_RDATAC_register_commands_are_ignored(string command)
    {
        Awake();
        Send(command);
        Assert.Equal("000000", Send(ReadId));
        Send("43 00 E0 00");
        Assert.Equal(0x60, _bench.Chip.Peek(3));
        AssertObjections(ObjectionKind.InContinuousRead, ObjectionKind.InContinuousRead);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1900, false)]
    [InlineData(2000, true)]
    public void A_command_is_dropped_if_chip_select_rises_within_four_clocks(int holdNanoseconds, bool obeyed)
    {
        Power();
        _bench.Bus.ChipSelectHold = TimeSpan.FromTicks(holdNanoseconds / 100);
        Send("11");
        Assert.Equal(obeyed, !_bench.Chip.IsInContinuousRead);
        AssertObjections(obeyed ? [] : [ObjectionKind.ChipSelectTiming]);
    }

    [Fact]
    public void A_write_without_hold_time_loses_its_last_register()
    {
        Awake();
        Send("45 01 60 60");
        Assert.Equal([0x60, 0x61], _bench.Registers()[5..7]);
        AssertObjections(ObjectionKind.ChipSelectTiming);
    }

    [Theory]
    [InlineData(4_000_000, 0, true)]
    [InlineData(4_000_000, -0.025, false)]
    [InlineData(8_000_000, 0, false)]
    public void Bytes_must_end_four_clocks_apart(int clockHz, double clockError, bool understood)
    {
        _bench = new Bench(new ChipOptions { ClockError = clockError });
        Awake();
        _bench.Bus.ClockHz = clockHz;
        Assert.Equal(understood ? "00003E" : "000000", Send(ReadId));
        AssertObjections(understood ? [] : [ObjectionKind.DecodeTiming]);
    }

    [Fact]
    public void Commands_wait_for_the_power_on_reset()
    {
        _bench.Bus.SetPower(true);
        _bench.Clock.Sleep(127);
        Send(Sdatac);
        Assert.True(_bench.Chip.IsInContinuousRead);
        AssertObjections(ObjectionKind.TooEarly);
    }

    [Theory]
    [InlineData("06 11 00", ObjectionKind.TooEarly)]
    [InlineData("04 08 00", ObjectionKind.InStandby)]
    [InlineData("08 08 00", ObjectionKind.AlreadyStarted)]
    [InlineData("12 FF 00", ObjectionKind.UnknownOpcode)]
    [InlineData("37 01 00 00", ObjectionKind.BadAddress)]
    [InlineData("25 07 00 00", ObjectionKind.CutShort)]
    [InlineData("41 00 06 00", ObjectionKind.BadValue)]
    [InlineData("41 00 97 00", ObjectionKind.BadValue)]
    [InlineData("42 00 D2 00", ObjectionKind.BadValue)]
    [InlineData("44 00 13 00", ObjectionKind.BadValue)]
    [InlineData("45 00 70 00", ObjectionKind.BadValue)]
    [InlineData("44 00 08 00", ObjectionKind.UnsafeCurrent)]
    public void It_objects_to(string bytes, ObjectionKind kind)
    {
        Awake();
        Send(bytes);
        AssertObjections(kind);
    }

    [Theory]
    [InlineData("00", 1000)]
    [InlineData("43 00 E0 00", 100)]
    public void Data_needs_a_settled_reference(string setUp, int waitMilliseconds)
    {
        Awake();
        Send(setUp);
        Send("08 00");
        _bench.Clock.Sleep(waitMilliseconds);
        Assert.Equal("00C00000000000", Send("12 000000 000000"));
        AssertObjections(ObjectionKind.ReferenceNotReady);
    }

    [Theory]
    [InlineData(6, 0, 16.004, 4)]
    [InlineData(5, 0, 8.004, 2)]
    [InlineData(6, 0.025, 16.004 / 1.025, 4 / 1.025)]
    public void Conversions_follow_the_chips_own_clock(int rateCode, double clockError, double firstMilliseconds, double period)
    {
        _bench = new Bench(new ChipOptions { ClockError = clockError });
        Awake();
        Send($"41 00 9{rateCode} 00");
        Send("08 00");
        long first = _bench.Chip.NextDataReady;
        Assert.Equal(firstMilliseconds, (first - _bench.Clock.Nanoseconds) / 1e6, 0.005);

        _bench.Clock.Sleep(10_000);
        Assert.Equal(period, (_bench.Chip.NextDataReady - first) / 1e6 / _bench.Chip.Conversions, 1e-6);
    }

    [Fact]
    public void STOP_lets_the_running_conversion_finish()
    {
        _bench.Start().Next();
        Send("0A 00");
        _bench.Clock.Sleep(100);
        Assert.Equal(2, _bench.Chip.Conversions);
    }

    [Fact]
    public void A_continuous_read_that_meets_DRDY_is_torn_behind_a_good_header()
    {
        _bench.Start().Next();
        Send("10 00");
        _bench.Clock.AdvanceTo(_bench.Chip.NextDataReady - 6 * 4000 + 1000);
        Assert.Equal("C00000000000" + "C00000000008", Send(new string('0', 24)));
        AssertObjections(ObjectionKind.TornFrame);
    }

    [Fact]
    public void Currents_into_a_shared_reference_add_up()
    {
        _bench = new Bench(source: new GeneratedSignal((_, _) => 0) { IsRecorded = false });
        _bench.Start(new ConverterSettings { LeadOff = LeadOffMode.Off });
        double before = _bench.Collect(50).Average();
        Send("50 00 0F 00");
        Assert.Equal(4 * 6e-3 * _bench.Chip.Inputs.Reference.Ohms, _bench.Collect(50).Average() - before, 0.2);
    }

    private void Power()
    {
        _bench.Bus.SetPower(true);
        _bench.Clock.Sleep(140);
    }

    private void Awake()
    {
        Power();
        Send(Sdatac);
    }

    private string Send(string hex)
    {
        byte[] write = Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));
        byte[] read = new byte[write.Length];
        _bench.Bus.Transfer(write, read);
        return Convert.ToHexString(read);
    }

    private void AssertObjections(params ObjectionKind[] kinds) =>
        Assert.Equal(kinds, _bench.Chip.Objections.Select(objection => objection.Kind));
}
