using Headband.Client;

namespace Headband.Simulator.Tests;

public class LinkModelTests
{
    private readonly VirtualClock _clock = new();
    private readonly BleLink _link;

    public LinkModelTests()
    {
        _link = new BleLink(_clock, new BleOptions { MtuDelay = TimeSpan.FromMilliseconds(100) }) { IsAdvertising = true };
        _link.Connect();
    }

    [Fact]
    public void The_clock_runs_actions_in_order_at_their_own_times()
    {
        List<(char, double)> ran = [];
        void Note(char name) => ran.Add((name, _clock.Elapsed.TotalMilliseconds));
        _clock.Every(TimeSpan.FromMilliseconds(4), () => Note('a'));
        _clock.After(TimeSpan.FromMilliseconds(4), () => Note('b'));
        _clock.After(TimeSpan.FromMilliseconds(1), () => Note('c'));
        _clock.Sleep(9);
        Assert.Equal([('c', 1), ('a', 4), ('b', 4), ('a', 8)], ran);
    }

    [Fact]
    public void A_port_call_first_pays_for_the_computing_before_it()
    {
        _clock.ComputeTime = () => 70_000;
        _clock.Costs = new PortCosts { ClockRead = TimeSpan.FromMicroseconds(5) };
        Assert.Equal(75, _clock.Microseconds());
    }

    [Fact]
    public void Buffers_are_finite_and_drain_a_few_packets_at_each_event()
    {
        Assert.Equal(6, Enumerable.Range(0, 10).Count(i => _link.Notify([(byte)i])));
        _clock.Sleep(100);
        Assert.Equal([30, 30, 30, 30, 60, 60], Received().Select(packet => packet.Timestamp / 1_000_000));
    }

    [Fact]
    public void A_packet_is_cut_to_the_MTU_of_the_moment_and_reported_as_sent()
    {
        Assert.True(_link.Notify(new byte[200]));
        _clock.Sleep(100);
        Assert.True(_link.Notify(new byte[200]));
        _clock.Sleep(100);
        Assert.Equal([20, 182], Received().Select(packet => packet.Bytes.Length));
        Assert.Equal(2, _link.CutPackets);
    }

    [Fact]
    public void A_stall_delays_and_a_disconnect_loses()
    {
        _link.Stall(TimeSpan.FromSeconds(2));
        _link.Notify([1]);
        _clock.Sleep(1990);
        Assert.Empty(Received());
        _clock.Sleep(30);
        Assert.Single(Received());

        _link.Notify([2]);
        _link.Connect();
        _clock.Sleep(90);
        Assert.Empty(Received());
        Assert.Equal(23, _link.Mtu);
    }

    [Fact]
    public void The_UART_takes_ten_bits_a_byte_and_refuses_what_does_not_fit()
    {
        SimulatedUart uart = new(_clock) { Baud = 10_000, BufferBytes = 100 };
        Assert.True(uart.Write(new byte[80], 0, 80));
        Assert.False(uart.Write(new byte[30], 0, 30));
        _clock.Sleep(79);
        Assert.Equal(0, uart.HostRead(new byte[200]));
        _clock.Sleep(1);
        Assert.Equal(80, uart.HostRead(new byte[200]));

        uart.HostWrite(new byte[103]);
        _clock.Sleep(200);
        Assert.Equal((100, 3), (uart.Read(new byte[200], 0, 200), uart.Overruns));
    }

    private List<ReceivedPacket> Received()
    {
        List<ReceivedPacket> packets = [];
        while (_link.TryReceive(out ReceivedPacket packet))
            packets.Add(packet);
        return packets;
    }
}
