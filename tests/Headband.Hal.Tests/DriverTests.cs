using CsCheck;
using Headband.Simulator;

namespace Headband.Hal.Tests;

public class DriverTests
{
    private const int Loff = 0x04;

    [Theory]
    [InlineData(4, 0x3C)]
    [InlineData(6, 0x3D)]
    [InlineData(8, 0x3E)]
    [InlineData(8, 0x5E)]
    public void Each_part_and_revision_comes_up_and_streams(int channels, byte id)
    {
        Bench bench = new Bench(new ChipOptions { Channels = channels, Id = id }).Start();
        Assert.Equal((channels, id), (bench.Driver.ChannelCount, bench.Driver.Id));
        for (int sample = 0; sample < 3; sample++)
        {
            Assert.Equal(1, bench.Next());
            bench.AssertFrameIs(sample);
        }

        Assert.Empty(bench.Chip.Objections);
    }

    [Theory]
    [InlineData(0x92)]
    [InlineData(0x3F)]
    public void Another_chip_is_refused(byte id) =>
        Assert.Equal(ConverterFault.WrongId, new Bench(new ChipOptions { Id = id }).PowerUp());

    [Theory]
    [InlineData(0x00, ConverterFault.StuckLow)]
    [InlineData(0xFF, ConverterFault.StuckHigh)]
    public void Stuck_MISO_is_named_whenever_it_strikes(byte level, ConverterFault fault)
    {
        Bench bench = new Bench().Start();
        bench.Bus.MisoStuckAt = level;
        Assert.Equal(1, bench.Next());
        Assert.False(bench.HeaderIsGood);
        Assert.Equal(fault, bench.Driver.Check());
        Assert.Equal(fault, bench.Driver.Configure(new ConverterSettings()));
        Assert.Equal(fault, bench.Driver.Reset());
    }

    [Fact]
    public void The_default_registers_are_the_datasheets_referential_montage() => Assert.Equal(
        "3E96C0ED00" + "6060606060606060" + "FFFFFF01000000" + "0F200002",
        Convert.ToHexString(new Bench().Start().Registers()));

    [Theory]
    [InlineData(0x03)]
    [InlineData(0x05)]
    [InlineData(0x0C)]
    [InlineData(0x10)]
    [InlineData(0x17)]
    public void A_register_that_keeps_nothing_fails_the_read_back(int address)
    {
        Bench bench = new();
        bench.Chip.DeadRegisters = 1 << address;
        bench.PowerUp();
        Assert.Equal(ConverterFault.ReadBack, bench.Driver.Configure(new ConverterSettings()));
    }

    [Fact]
    public void Read_back_ignores_the_status_of_open_electrodes()
    {
        Bench bench = new Bench().Start();
        bench.Chip.Inputs.Electrodes[2].Detach();
        bench.Next();
        Assert.Equal(0x04, bench.Chip.Peek(0x12));
        Assert.Equal(ConverterFault.None, bench.Driver.Configure(new ConverterSettings()));
    }

    [Fact]
    public void No_settings_however_wrong_select_microamperes_or_upset_the_chip()
    {
        Gen<int> wild = Gen.Frequency((5, Gen.Int[0, 2]), (1, Gen.Int));
        Gen<ConverterSettings> any = Gen.Select(
            Gen.Frequency((5, Gen.Int[1, 12]), (1, Gen.Int)), wild, wild, wild, wild, Gen.Int, Gen.Int,
            (gain, input, pin, mode, current, channels, bias) => new ConverterSettings
            {
                Gain = gain,
                Input = (ConverterInput)input,
                Reference = (ReferencePin)pin,
                LeadOff = (LeadOffMode)mode,
                Current = (LeadOffCurrent)current,
                Channels = channels,
                BiasChannels = bias,
            });
        Bench bench = new(new ChipOptions { Channels = 6 });
        bench.PowerUp();
        PCG random = new(1, 1299);
        HashSet<ConverterFault> results = [];
        for (int i = 0; i < 3000; i++)
        {
            results.Add(bench.Driver.Configure(any.Generate(random, null, out _)));
            Assert.Equal(0, bench.Chip.Peek(Loff) & 0x08);
        }

        Assert.Equal([ConverterFault.None, ConverterFault.BadSettings], results.Order());
        Assert.Empty(bench.Chip.Objections);
    }

    [Theory]
    [InlineData(CaptureKind.Polling, -0.025)]
    [InlineData(CaptureKind.Ring, -0.025)]
    [InlineData(CaptureKind.Polling, 0.025)]
    public void No_order_of_calls_breaks_the_chips_rules_even_without_chip_select_hold(CaptureKind capture, double clockError)
    {
        Bench bench = new Bench(new ChipOptions { ClockError = clockError }, capture: capture).Start();
        Assert.Equal(TimeSpan.Zero, bench.Bus.ChipSelectHold);
        Action[] calls =
        [
            bench.Driver.Start,
            bench.Driver.Stop,
            bench.Driver.Standby,
            () => Assert.Equal(ConverterFault.None, bench.Driver.Check()),
            () => Assert.Equal(ConverterFault.None, bench.Driver.Configure(new ConverterSettings())),
            () => bench.Start(),
            () =>
            {
                bench.Driver.PowerDown();
                bench.Start();
            },
        ];
        PCG random = new(2, 1299);
        for (int i = 0; i < 1000; i++)
        {
            calls[random.Next((uint)calls.Length)]();
            bench.Clock.Advance(TimeSpan.FromMicroseconds(random.Next(3) == 0 ? 0 : random.Next(20_000)));
        }

        Assert.Empty(bench.Chip.Objections);
    }

    [Fact]
    public void Standby_keeps_the_registers_and_start_wakes_the_chip()
    {
        Bench bench = new Bench().Start();
        byte[] configured = bench.Registers();
        bench.Driver.Standby();
        bench.Clock.Sleep(1000);
        Assert.True(bench.Chip.IsInStandby);
        Assert.Equal(0, bench.Chip.Conversions);

        bench.Driver.Start();
        Assert.Equal(1, bench.Next());
        Assert.Equal(configured, bench.Registers());
    }

    [Fact]
    public void A_chip_left_in_standby_by_an_earlier_run_is_found()
    {
        Bench bench = new Bench().Start();
        bench.Driver.Standby();
        Assert.Equal(ConverterFault.None, new Ads1299(bench.Capture).Reset());
        Assert.Empty(bench.Chip.Objections);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(null, true)]
    [InlineData(CaptureKind.Ring, false)]
    [InlineData(CaptureKind.Ring, true)]
    public void A_self_reset_gives_no_good_frame_and_is_named(CaptureKind? capture, bool startPinHigh)
    {
        Bench bench = new Bench(new ChipOptions { StartPinHigh = startPinHigh }, capture: capture).Start();
        bench.Next();
        bench.Chip.ResetItself();
        bench.Clock.Sleep(42);

        Assert.Equal(startPinHigh, bench.Capture.Read(bench.Frame) > 0);
        Assert.False(startPinHigh && bench.HeaderIsGood);
        Assert.Equal(ConverterFault.SelfReset, bench.Driver.Check());

        Assert.Equal(1, bench.Start().Next());
        Assert.True(bench.HeaderIsGood);
    }
}
