using Headband.Client;
using Headband.Protocol;

namespace Headband.Simulator.Tests;

/// <summary>Impedance, contact and rails, from the electrode to the client.</summary>
public class ElectrodeTests
{
    private const int F7 = 2;

    public static IEnumerable<object[]> EachGainAndRail =>
        from gain in new[] { 1, 2, 4, 6, 8, 12, 24 }
        from sign in new[] { 1, -1 }
        select new object[] { gain, sign };

    [Theory]
    [InlineData(50.02, 24, 0, ReferencePin.Srb1)]
    [InlineData(60.05, 24, 0, ReferencePin.Srb2)]
    [InlineData(49.9, 1, 0.025, ReferencePin.Srb1)]
    [InlineData(59.9, 8, -0.025, ReferencePin.Srb1)]
    public async Task Impedances_are_within_a_tenth_under_strong_mains(
        double mainsHz, int gain, double clockError, ReferencePin pin)
    {
        double[] ohms = [5e3, 51e3, 330e3, 2e6, 2e6, 330e3, 51e3, 5e3];
        await using Session session = await Session.OpenAsync(new SimulatorOptions
        {
            Wearer = new WearerOptions { MainsHz = mainsHz, MainsMicrovolts = 300, DriftMicrovoltsPerSecond = 200 },
            Chip = new ChipOptions { ClockError = clockError, Reference = pin },
            Settings = new DeviceSettings { Gain = gain, Reference = pin == ReferencePin.Srb1 ? 1 : 2 },
        });
        foreach ((Electrode electrode, double value) in session.Headband.Chip.Inputs.Electrodes.Zip(ohms))
            electrode.Ohms = value;

        // The probe is off on the reference's side, so no current flows in this.
        session.Headband.Chip.Inputs.Reference.Ohms = 100_000;

        await session.Client.StartAsync(new StreamOptions { Mode = StreamMode.Impedance });
        ImpedanceMeasured[] readings = [.. (await session.ReadAsync(10)).OfType<ImpedanceMeasured>()];

        Assert.InRange(readings.Length, 8, 10);
        Assert.All(
            readings, reading => Assert.All(reading.Ohms.Zip(ohms), pair => Assert.InRange(pair.First / pair.Second, 0.9, 1.1)));
    }

    [Fact]
    public async Task An_open_electrode_has_no_impedance_and_spoils_no_other()
    {
        await using Session session = await Session.OpenAsync(
            new SimulatorOptions(), board => board.Chip.Inputs.Electrodes[F7].Detach());
        await session.Client.StartAsync(new StreamOptions { Mode = StreamMode.Impedance });
        IReadOnlyList<double> ohms = (await session.ReadAsync(3)).OfType<ImpedanceMeasured>().Last().Ohms;
        Assert.Equal(double.PositiveInfinity, ohms[F7]);
        Assert.All(ohms.Where((_, channel) => channel != F7), value => Assert.InRange(value, 9000, 11_000));
    }

    [Fact]
    public async Task An_electrode_and_the_reference_are_flagged_while_they_are_off()
    {
        await using Session session = await Session.StartAsync(new SimulatorOptions());
        AnalogFrontEnd inputs = session.Headband.Chip.Inputs;
        async Task<EegBlock> AfterASecondAsync() => (await session.ReadAsync(1)).OfType<EegBlock>().Last();

        inputs.Electrodes[F7].Detach();
        Assert.Equal([F7], Enumerable.Range(0, 8).Where((await AfterASecondAsync()).HasBadContact));
        Assert.Equal(1 << F7, (await session.Client.GetStatusAsync()).ElectrodesOff);

        inputs.Electrodes[F7].Ohms = 20_000;
        inputs.Reference.Detach();
        Assert.True((await AfterASecondAsync()).ReferenceOff);

        inputs.Reference.Ohms = 20_000;
        await AfterASecondAsync();
        EegBlock mended = await AfterASecondAsync();
        Assert.False(mended.ReferenceOff);
        Assert.DoesNotContain(Enumerable.Range(0, 8), mended.HasBadContact);
    }

    [Theory]
    [MemberData(nameof(EachGainAndRail))]
    public async Task A_railed_channel_is_flagged_left_alone_and_taken_back(int gain, int sign)
    {
        await using Session session = await Session.StartAsync(new SimulatorOptions
        {
            Wearer = new WearerOptions { BlinksPerMinute = 30 },
            Settings = new DeviceSettings { Gain = gain },
        });
        Electrode electrode = session.Headband.Chip.Inputs.Electrodes[F7];
        bool Changed(EegBlock block, int channel) => !block.Microvolts[channel].SequenceEqual(block.RawMicrovolts[channel]);
        await session.ReadAsync(10);

        electrode.OffsetMicrovolts = sign * 5e6 / gain;

        // Frames from before the rail are still on their way.
        await session.ReadAsync(1.2);
        EegBlock[] railed = [.. (await session.ReadAsync(12)).OfType<EegBlock>()];
        Assert.All(railed, block => Assert.True(block.HasBadContact(F7)));
        Assert.All(railed, block => Assert.Equal(sign > 0 ? 0x7FFFFF : -0x800000, block.Code(0, F7)));
        Assert.DoesNotContain(railed, block => Changed(block, F7));
        Assert.Contains(railed, block => Changed(block, 0));

        electrode.OffsetMicrovolts = 0;
        await session.ReadAsync(2);
        EegBlock[] back = [.. (await session.ReadAsync(20)).OfType<EegBlock>()];
        Assert.DoesNotContain(back, block => block.HasBadContact(F7));
        Assert.Contains(back, block => Changed(block, F7));
    }
}
