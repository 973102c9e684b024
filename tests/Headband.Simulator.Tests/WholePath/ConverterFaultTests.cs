using Headband.Client;
using Headband.Protocol;

namespace Headband.Simulator.Tests;

/// <summary>The converter or its wires fail under the running firmware.</summary>
public class ConverterFaultTests
{
    public static TheoryData<Fault, CaptureKind> BrokenWires => new()
    {
        { Fault.BusStuckLow, CaptureKind.Polling },
        { Fault.BusStuckHigh, CaptureKind.Polling },
        { Fault.DataReadySilent, CaptureKind.Polling },
        { Fault.BusStuckLow, CaptureKind.Ring },
        { Fault.BusStuckHigh, CaptureKind.Ring },
        { Fault.DataReadySilent, CaptureKind.Ring },
    };

    [Theory]
    [InlineData(CaptureKind.Polling, false)]
    [InlineData(CaptureKind.Polling, true)]
    [InlineData(CaptureKind.Ring, false)]
    [InlineData(CaptureKind.Ring, true)]
    public async Task A_self_reset_is_noticed_cured_and_reported_as_a_gap(CaptureKind capture, bool startPinHigh)
    {
        // Each code is the time of its conversion, in frames, so the size of the gap can be held to the truth.
        VirtualClock? clock = null;
        GeneratedSignal source = new(GeneratedSignal.Codes((_, _) => (int)((clock?.Nanoseconds ?? 0) / 4_000_000)));
        await using Session session = await Session.OpenAsync(
            new SimulatorOptions { Source = source, Capture = capture, Chip = new ChipOptions { StartPinHigh = startPinHigh } });
        clock = session.Headband.Clock;
        await session.Client.StartAsync();
        await session.ReadAsync(1);
        byte[] configured = Registers(session);

        session.Headband.Chip.ResetItself();
        await session.ReadAsync(3);

        Assert.Equal(configured, Registers(session));
        Assert.Equal(Fault.ConverterReset, Assert.Single(session.Events.OfType<ConverterRecovered>()).Fault);
        StreamEnded end = await session.StopAsync();
        Assert.InRange(end.LostInCapture, 40, 400);
        Assert.Equal(end.LostInCapture, session.Events.OfType<Gap>().Sum(gap => gap.FrameCount));
        long start = session.RawFrames().First().Codes[0];
        Assert.All(session.RawFrames(), frame => Assert.InRange(frame.Codes[0] - start - frame.Index, -2, 2));
    }

    [Fact]
    public async Task A_reset_between_streams_does_not_spoil_the_next()
    {
        await using Session session = await Session.StartAsync(
            new SimulatorOptions { Source = new GeneratedSignal((_, _) => 500) });
        await session.ReadAsync(0.5);
        await session.StopAsync();
        session.Headband.Run(TimeSpan.FromSeconds(1));
        session.Headband.Chip.ResetItself();
        session.Events.Clear();

        await session.Client.StartAsync();
        await session.ReadAsync(2);
        Assert.InRange(session.RawFrames().Count(), 250, 500);
        Assert.All(session.Blocks, block => Assert.Equal(500, block.RawMicrovolts[0][0], 0.03));
    }

    [Theory]
    [MemberData(nameof(BrokenWires))]
    public async Task A_wire_that_breaks_in_mid_stream_ends_it_with_a_named_fault(Fault fault, CaptureKind capture)
    {
        await using Session session = await Session.StartAsync(
            new SimulatorOptions { Source = Bench.Numbered(), Capture = capture });
        await session.ReadAsync(1);
        Break(session.Headband, fault);
        await session.ReadAsync(30);

        StreamEnded end = Assert.IsType<StreamEnded>(session.Events[^1]);
        Assert.Equal((StopReason.Fault, fault), (end.Reason, end.Fault));
        AssertAllNumbered(session, atLeast: 240);
        Assert.Equal(fault, (await session.Client.GetStatusAsync()).LastFault);
    }

    [Theory]
    [MemberData(nameof(BrokenWires))]
    public async Task A_wire_broken_from_the_start_is_named_and_mending_it_is_enough(Fault fault, CaptureKind capture)
    {
        await using Session session = await Session.OpenAsync(
            new SimulatorOptions { Capture = capture }, board => Break(board, fault));
        try
        {
            await session.Client.StartAsync();
            Assert.Equal(fault, Assert.IsType<StreamEnded>((await session.ReadAsync(30))[^1]).Fault);
        }
        catch (RefusedException refusal)
        {
            Assert.Equal((CommandResult.Fault, fault), (refusal.Result, (Fault)refusal.Detail));
        }

        Assert.Empty(session.Blocks);
        Break(session.Headband, Fault.None);
        session.Headband.Run(TimeSpan.FromSeconds(10));
        await session.Client.StartAsync();
        Assert.NotEmpty((await session.ReadAsync(1)).OfType<EegBlock>());
    }

    [Theory]
    [InlineData(CaptureKind.Polling)]
    [InlineData(CaptureKind.Ring)]
    public async Task One_garbled_frame_costs_that_frame_alone(CaptureKind capture)
    {
        await using Session session = await Session.StartAsync(
            new SimulatorOptions { Source = Bench.Numbered(), Capture = capture });
        await session.ReadAsync(1);
        SimulatedHeadband board = session.Headband;
        board.Clock.AdvanceTo(board.Chip.NextDataReady - 1);
        board.Bus.MisoStuckAt = 0xFF;
        MendInTheNextTransfer();
        board.Clock.Advance(TimeSpan.FromMicroseconds(1));
        if (capture == CaptureKind.Ring)
            board.Bus.MisoStuckAt = null;
        await session.ReadAsync(1);

        Assert.Equal(1, Assert.Single(session.Events.OfType<Gap>()).FrameCount);
        AssertAllNumbered(session, atLeast: 400);

        void MendInTheNextTransfer() => board.Clock.After(
            TimeSpan.FromMicroseconds(20),
            board.Bus.IsBusy || capture == CaptureKind.Ring ? () => board.Bus.MisoStuckAt = null : MendInTheNextTransfer);
    }

    [Fact]
    public async Task DRDY_at_each_byte_of_a_read_passes_no_corrupt_frame()
    {
        await using Session session = await Session.StartAsync(new SimulatorOptions { Source = Bench.Numbered() });
        SimulatedHeadband board = session.Headband;
        for (int microsecondsLeft = 2; microsecondsLeft < 4 * Ads1299.FrameLength; microsecondsLeft += 4)
        {
            await session.ReadAsync(0.1);
            board.Clock.AdvanceTo(board.Chip.NextDataReady);
            board.Clock.AdvanceTo(board.Chip.NextDataReady - 1000 * microsecondsLeft);
        }

        await session.ReadAsync(0.1);
        StreamEnded end = await session.StopAsync();
        AssertAllNumbered(session, atLeast: 600);
        Assert.InRange(end.LostInCapture, 0, Ads1299.FrameLength);
        Assert.Equal(end.LostInCapture, session.Events.OfType<Gap>().Sum(gap => gap.FrameCount));
        Assert.Empty(board.Chip.Objections);
    }

    [Theory]
    [InlineData(CaptureKind.Polling, -0.025)]
    [InlineData(CaptureKind.Ring, 0.025)]
    public async Task The_firmware_breaks_none_of_the_chips_rules_in_any_mode(CaptureKind capture, double clockError)
    {
        await using Session session = await Session.OpenAsync(
            new SimulatorOptions { Capture = capture, Chip = new ChipOptions { ClockError = clockError } });
        StreamMode[] modes = [StreamMode.TestSignal, StreamMode.Electrodes, StreamMode.Shorted, StreamMode.Impedance];
        foreach (StreamMode mode in modes)
        {
            await session.Client.StartAsync(new StreamOptions { Mode = mode });
            Assert.NotEmpty((await session.ReadAsync(1)).OfType<EegBlock>());
            Assert.Equal(0, (await session.StopAsync()).LostInCapture);
            session.Headband.Run(TimeSpan.FromSeconds(30 * (int)mode));
        }

        Assert.Equal(TimeSpan.Zero, session.Headband.Bus.ChipSelectHold);
        Assert.Empty(session.Headband.Chip.Objections);
    }

    private static byte[] Registers(Session session) => [.. Enumerable.Range(0, 0x18).Select(session.Headband.Chip.Peek)];

    private static void Break(SimulatedHeadband board, Fault fault)
    {
        board.Bus.MisoStuckAt = fault switch { Fault.BusStuckLow => 0x00, Fault.BusStuckHigh => 0xFF, _ => null };
        board.Bus.DataReadyCut = fault == Fault.DataReadySilent;
    }

    private static void AssertAllNumbered(Session session, int atLeast)
    {
        Assert.InRange(session.RawFrames().Count(), atLeast, int.MaxValue);
        Assert.All(
            session.RawFrames(),
            frame => Assert.Equal(frame.Codes.Select((_, c) => Bench.NumberedCode(frame.Index, c)), frame.Codes));
    }
}
