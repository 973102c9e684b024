using CsCheck;
using Headband.Hal;

namespace Headband.Firmware.Tests;

public class LinkTests
{
    [Theory]
    [InlineData(131, 5)]
    [InlineData(158, 6)]
    [InlineData(185, 6)]
    [InlineData(517, 6)]
    public void Packets_hold_a_block_if_the_mtu_allows_and_are_never_cut(int mtu, int frames)
    {
        Bench bench = Bench.Wearing(new SimulatorOptions { Ble = new BleOptions { Mtu = mtu } });
        bench.Ble.Start();
        bench.Run(12);

        StoppedPacket stopped = bench.Ble.Stop();

        Assert.Equal(stopped.EndIndex, bench.Ble.AccountFor(stopped).Count);
        Assert.Equal(frames, bench.Ble.All<SamplesPacket>().Max(packet => packet.FrameCount));
        Assert.InRange(bench.Ble.LongestPacket, 1, Math.Min(mtu - 3, 200));
        Assert.Equal(0, bench.Board.Ble.CutPackets);
    }

    [Theory]
    [InlineData(23)]
    [InlineData(130)]
    public void Too_small_an_mtu_is_refused_by_name_until_it_grows(int mtu)
    {
        Bench bench = new(new SimulatorOptions { Ble = new BleOptions { Mtu = mtu } });

        Assert.Equal(131, bench.Ble.Get<InfoReply>(Commands.GetInfo).MinMtu);
        bench.Ble.IsRefused(token => Commands.Start(token, StreamMode.Electrodes, true), CommandResult.MtuTooSmall, 131);
        Assert.Equal(mtu == 23 ? CommandResult.MtuTooSmall : CommandResult.Ok, bench.Ble.Ask(Commands.GetSettings).Result);
        Assert.Equal(mtu == 23 ? CommandResult.MtuTooSmall : CommandResult.Ok, bench.Ble.Ask(Commands.GetStatus).Result);
        bench.Board.Ble.ChangeMtu(185);

        bench.Ble.Start();
        bench.Run(0.5);
        Assert.Equal(6, bench.Ble.All<SamplesPacket>().Last().FrameCount);
        Assert.Equal(0, bench.Board.Ble.CutPackets);
    }

    [Fact]
    public void An_mtu_that_falls_in_mid_stream_ends_it_by_name()
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Run(1);
        bench.Board.Ble.ChangeMtu(247);
        bench.Run(1);
        Assert.Equal(DeviceState.Streaming, bench.State);

        bench.Board.Ble.ChangeMtu(23);
        StoppedPacket stopped = bench.Ble.Next<StoppedPacket>();

        Assert.Equal(StopReason.MtuTooSmall, stopped.Reason);
        Frame.AssertRamp(bench.Ble.AccountFor(stopped));
        Assert.Equal(0, bench.Board.Ble.CutPackets);
    }

    [Fact]
    public void The_last_connections_mtu_is_not_used_for_the_next()
    {
        Bench bench = new();
        bench.Ble.Do(Commands.GetSettings);
        bench.Board.Ble.Options = new BleOptions { Mtu = 23 };
        bench.Connect();

        bench.Ble.IsRefused(token => Commands.Start(token, StreamMode.Electrodes, true), CommandResult.MtuTooSmall, 131);
    }

    [Theory]
    [InlineData(2.0, 0, 0)]
    [InlineData(2.5, 0, 0)]
    [InlineData(10.0, 1830, 1880)]
    public void Frames_behind_a_refusing_radio_come_late_or_are_counted(double seconds, int leastLost, int mostLost)
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Run(1);

        bench.Board.Ble.Refuse(TimeSpan.FromSeconds(seconds));
        bench.Run(seconds);
        Assert.InRange(bench.Board.Ble.RefusedPackets, 1, seconds / 0.02);
        bench.Run(3);
        StatusPacket status = bench.Ble.Status();
        StoppedPacket stopped = bench.Ble.Stop();

        Assert.InRange(stopped.LostOnLink, leastLost, mostLost);
        Assert.Equal((0, stopped.LostOnLink), (stopped.LostInCapture, status.LostOnLink));
        Assert.InRange(status.QueuePercent, 0, 3);
        Frame.AssertRamp(bench.Ble.AccountFor(stopped));
    }

    [Theory]
    [InlineData(LinkKind.Ble)]
    [InlineData(LinkKind.Serial)]
    public void A_frame_arrives_soon_after_the_cleaner_lets_it_go_even_while_commands_flow(LinkKind link)
    {
        Bench bench = new();
        Peer peer = bench.On(link);
        peer.Start();
        bench.Run(1);

        for (int i = 0; i < 100; i++)
        {
            peer.Send(Commands.GetTime);
            bench.Run(0.1);
            Assert.InRange(bench.Board.Chip.Conversions - peer.All<SamplesPacket>()[^1].FirstIndex, 40, 70);
        }
    }

    [Theory]
    [InlineData(131, 8)]
    [InlineData(185, 8)]
    [InlineData(247, 2)]
    public void Packets_of_every_length_stay_whole_through_a_queue_that_overflows(int mtu, int channels)
    {
        DeviceSettings settings = new() { Channels = channels };
        Bench bench = new(new SimulatorOptions { Ble = new BleOptions { Mtu = mtu }, Settings = settings });
        bench.Ble.Start();

        // Gaps cut packets short.
        foreach ((int frames, int refuse) in Gen.Select(Gen.Int[1, 40], Gen.Int[0, 99]).Cases(600))
        {
            if (refuse == 0)
                bench.Board.Ble.Refuse(TimeSpan.FromSeconds(12));
            bench.Run(0.004 * frames);
            bench.Freeze(2);
        }

        bench.Run(13);
        StoppedPacket stopped = bench.Ble.Stop();

        Assert.True(stopped.LostOnLink > 0);
        Frame.AssertRamp(bench.Ble.AccountFor(stopped));
    }

    [Fact]
    public void A_reply_overtakes_a_full_queue()
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Run(1);
        bench.Board.Ble.Refuse(TimeSpan.FromSeconds(4));
        bench.Run(3.9);
        bench.Ble.Packets.Clear();

        bench.Ble.Do(Commands.GetTime);

        // Of the ninety that wait, only what the radio takes while the reply is being made.
        Assert.InRange(bench.Ble.Packets.TakeWhile(packet => packet is not TimeReply).OfType<SamplesPacket>().Count(), 0, 12);
    }

    [Fact]
    public void Commands_sent_into_a_refusing_radio_are_all_answered_afterwards()
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Board.Ble.Refuse(TimeSpan.FromSeconds(2.5));
        for (int i = 0; i < 25; i++)
        {
            bench.Ble.Send(token => Commands.Marker(token, token));
            bench.Run(0.1);
        }

        bench.Run(3);

        Assert.Equal(Enumerable.Range(2, 25), bench.Ble.All<MarkerReply>().Select(reply => reply.Token));
        Assert.Equal(Enumerable.Range(2, 25), bench.Ble.All<MarkerPacket>().Select(marker => marker.Code));
    }

    [Fact]
    public void A_slow_uart_delays_or_drops_whole_packets_only()
    {
        Bench bench = new();
        bench.Board.Uart.Baud = 38_400;
        bench.Serial.Start();
        bench.Run(10);

        StoppedPacket stopped = bench.Serial.Stop();

        Assert.True(stopped.LostOnLink > 0);
        Frame.AssertRamp(bench.Serial.AccountFor(stopped));
    }

    [Fact]
    public void A_command_behind_half_a_frame_is_found_when_the_line_goes_quiet()
    {
        Bench bench = new();
        bench.Board.Uart.HostWrite(SerialFrame.Encode(new byte[200]).AsSpan(0, 20));

        Assert.Equal(1, bench.Serial.Get<InfoReply>(Commands.GetInfo).Protocol);
    }

    [Fact]
    public void A_hundred_connections_each_stream_from_their_own_first_frame()
    {
        Bench bench = new();
        for (int cycle = 0; cycle < 100; cycle++)
        {
            bench.Ble.Start(firstIndex: 1000 * cycle);
            Assert.Equal(1000 * cycle, bench.Ble.Next<SamplesPacket>().FirstIndex);
            bench.Run(0.001 * cycle);
            bench.Connect();
        }

        Assert.Empty(bench.Board.Chip.Objections);
    }

    [Fact]
    public void A_write_that_comes_before_its_connection_event_is_taken_and_one_from_the_last_central_is_not()
    {
        RadioInbox inbox = new();
        byte[] buffer = new byte[RadioInbox.MaxWriteBytes];
        inbox.OnConnected();
        inbox.OnWrite([1], 1, true);
        inbox.OnDisconnected();

        Assert.Equal(0, inbox.OnWrite([2, 2], 2, true));
        int connection = inbox.Connection;
        inbox.OnConnected();

        Assert.Equal(connection, inbox.Connection);
        Assert.Equal([RadioInbox.Stale, 2, 0], Enumerable.Range(0, 3).Select(_ => inbox.Take(buffer, connection)));
    }

    [Fact]
    public void Stopped_reaches_a_link_whose_events_had_filled_its_queue_when_another_took_over()
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Run(1);
        bench.Board.Ble.Refuse(TimeSpan.FromSeconds(5));
        for (int marker = 0; marker < 30; marker++)
            bench.Serial.Do(token => Commands.Marker(token, 1));

        bench.Serial.Do(Commands.Stop);
        bench.Serial.Start();

        bench.Ble.AccountFor(bench.Ble.Next<StoppedPacket>());
        Assert.InRange(bench.Ble.All<MarkerPacket>().Count, 10, 29);
    }

    [Fact]
    public void The_inbox_keeps_order_across_its_wrap_and_refuses_what_it_cannot_hold()
    {
        RadioInbox inbox = new();
        Queue<byte[]> waiting = [];
        byte[] buffer = new byte[RadioInbox.MaxWriteBytes];
        int refusals = 0;
        foreach (byte[] write in Gen.Byte.Array[0, 140].Cases(2000))
        {
            int error = inbox.OnWrite(write, write.Length, write.Length % 2 == 0);
            Assert.Equal(write.Length is 0 or > 128, error == 13);
            if (error == 0)
                waiting.Enqueue(write);
            if (error != 17)
                continue;

            refusals++;
            byte[] oldest = waiting.Dequeue();
            Assert.Equal(oldest, buffer[..inbox.Take(buffer, inbox.Connection)]);
            Assert.Equal(oldest.Length % 2 == 0, inbox.TakenAuthenticated);
        }

        Assert.True(refusals > 500);
    }
}
