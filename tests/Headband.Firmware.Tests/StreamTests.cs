namespace Headband.Firmware.Tests;

public class StreamTests
{
    [Theory]
    [InlineData(LinkKind.Ble, CaptureKind.Polling)]
    [InlineData(LinkKind.Ble, CaptureKind.Ring)]
    [InlineData(LinkKind.Serial, CaptureKind.Polling)]
    public void A_stream_comes_out_whole_between_its_description_and_its_end(LinkKind link, CaptureKind capture)
    {
        Bench bench = new(new SimulatorOptions { Capture = capture });
        Peer peer = bench.On(link);

        StartReply stream = peer.Start();
        bench.Run(3);
        StoppedPacket stopped = peer.Stop();
        bench.Run(2);

        Assert.Equal((8, 24, 40, 250, 4500),
            (stream.ChannelCount, stream.Gain, stream.DelayFrames, stream.RateHz, stream.ReferenceMillivolts));
        Assert.Same(stream, peer.Packets[0]);
        Assert.Same(stopped, peer.Packets[^1]);
        Assert.Equal((StopReason.Requested, 0, 0), (stopped.Reason, stopped.LostInCapture, stopped.LostOnLink));
        Assert.InRange(stopped.EndIndex, 750, 830);
        Frame.AssertRamp(peer.AccountFor(stopped));
        Assert.InRange(peer.All<StatusPacket>().Count, 2, 4);
        Assert.Empty(bench.On(link == LinkKind.Ble ? LinkKind.Serial : LinkKind.Ble).Packets);
        Assert.Empty(bench.Board.Chip.Objections);
        Assert.True(bench.Board.Chip.IsInStandby);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(39)]
    [InlineData(41)]
    [InlineData(700)]
    public void A_finite_source_comes_out_to_its_last_frame(int length)
    {
        GeneratedSignal source = new(GeneratedSignal.Codes(Bench.Ramp)) { Length = length };
        Bench bench = new(new SimulatorOptions { Source = source });

        bench.Ble.Start();

        Assert.Equal(
            Enumerable.Range(0, length), bench.Ble.AccountFor(bench.Ble.Next<StoppedPacket>()).Select(frame => frame.Raw[0]));
    }

    [Theory]
    [InlineData(-100)]
    [InlineData(int.MaxValue - 100)]
    public void The_index_wraps(int firstIndex)
    {
        Bench bench = new();
        bench.Ble.Start(firstIndex: firstIndex);
        bench.Run(2.5);

        StoppedPacket stopped = bench.Ble.Stop();

        Assert.Equal(0, stopped.LostInCapture);
        Frame.AssertRamp(bench.Ble.AccountFor(stopped, firstIndex), firstIndex);
        Assert.InRange(bench.Ble.All<StatusPacket>()[^1].AnchorIndex - firstIndex, 250, 700);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(39)]
    [InlineData(40)]
    [InlineData(41)]
    [InlineData(255)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(65_536)]
    public void A_loss_in_capture_is_exact(int lost)
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Run(1);

        bench.Freeze(lost + 1);
        bench.Run(1);
        StoppedPacket stopped = bench.Ble.Stop();

        // After minutes, the first frame is spent on finding out when DRDY falls.
        Assert.Equal((lost < 1000 ? lost : lost + 1, 0), (stopped.LostInCapture, stopped.LostOnLink));
        Frame.AssertRamp(bench.Ble.AccountFor(stopped));
        Assert.Equal(Fault.None, bench.Board.Firmware.Fault);
    }

    [Fact]
    public void The_edge_codes_arrive_unchanged()
    {
        int[] codes = [0, 1, 0x7FFFFF, -0x800000, -1, 0x7FFFFE, -0x7FFFFF, 0x800];
        GeneratedSignal source = new(GeneratedSignal.Codes((_, channel) => codes[channel]));
        Bench bench = new(new SimulatorOptions { Source = source });
        bench.Ble.Start();
        bench.Run(2);

        Assert.All(bench.Ble.AccountFor(bench.Ble.Stop()), frame => Assert.Equal(codes, frame.Sent));
    }

    [Theory]
    [InlineData(4, 0, 4)]
    [InlineData(6, 0, 6)]
    [InlineData(8, 2, 2)]
    [InlineData(8, 5, 5)]
    public void The_channels_follow_the_chip_and_the_settings(int chip, int setting, int streamed)
    {
        DeviceSettings settings = new() { Channels = setting };
        Bench bench = new(new SimulatorOptions { Chip = new ChipOptions { Channels = chip }, Settings = settings });

        Assert.Equal(chip, bench.Ble.Get<InfoReply>(Commands.GetInfo).ChipChannels);
        Assert.Equal(streamed, bench.Ble.Start().ChannelCount);
        bench.Run(1);
        List<Frame> frames = bench.Ble.AccountFor(bench.Ble.Stop());

        Frame.AssertRamp(frames);
        Assert.All(frames, frame => Assert.Equal(streamed, frame.Sent.Length));
    }

    [Theory]
    [InlineData(StreamMode.TestSignal, 83_000, 85_000)]
    [InlineData(StreamMode.Shorted, 0, 1500)]
    public void The_self_tests_bypass_the_cleaner(StreamMode mode, int least, int most)
    {
        Bench bench = Bench.Wearing();

        Assert.Equal(0, bench.Ble.Start(mode).DelayFrames);
        bench.Run(3);
        List<Frame> frames = bench.Ble.AccountFor(bench.Ble.Stop());

        Assert.InRange(frames.Select(frame => Math.Abs(frame.Sent[0])).Order().ElementAt(frames.Count / 2), least, most);
        Assert.DoesNotContain(bench.Ble.Packets, packet =>
            packet is BlinkPacket or SamplesPacket { Corrected: true } or StatusPacket { Cleaning: true });
    }

    [Theory]
    [InlineData(0.025)]
    [InlineData(-0.005)]
    public void The_anchors_give_the_converters_true_rate_on_the_clock_that_GetTime_reads(double clockError)
    {
        Bench bench = new(new SimulatorOptions { Chip = new ChipOptions { ClockError = clockError } });
        bench.Ble.Start();
        bench.Run(20);

        long before = bench.Board.Clock.Microseconds();
        long time = bench.Ble.Get<TimeReply>(Commands.GetTime).Microseconds;
        List<StatusPacket> anchors = bench.Ble.All<StatusPacket>().FindAll(status => status.HasAnchor);

        (StatusPacket first, StatusPacket last) = (anchors[0], anchors[^1]);
        double rate = 1e6 * (last.AnchorIndex - first.AnchorIndex) / (last.AnchorMicroseconds - first.AnchorMicroseconds);
        Assert.Equal(250 * (1 + clockError), rate, 0.01);
        Assert.InRange(time, before, bench.Board.Clock.Microseconds());
        double newest = last.AnchorIndex + (bench.Board.Clock.Microseconds() - last.AnchorMicroseconds) * rate / 1e6;
        Assert.Equal(bench.Board.Chip.Conversions - 1, newest, 1.0);
    }

    [Theory]
    [InlineData(StreamMode.Electrodes, 1000)]
    [InlineData(StreamMode.Electrodes, 2000)]
    [InlineData(StreamMode.Shorted, 1000)]
    public void The_load_is_the_time_that_frames_take(StreamMode mode, int microsecondsAFrame)
    {
        // One read sees each frame come, and one more takes the six of a block.
        Bench bench = new(new SimulatorOptions { Capture = CaptureKind.Ring });
        bench.Board.Clock.Costs = new PortCosts { RingRead = TimeSpan.FromMicroseconds(microsecondsAFrame * 6 / 7.0) };
        bench.Ble.Start(mode);
        bench.Run(3);

        Assert.Equal(microsecondsAFrame / 4.0, bench.Ble.Status().CpuLoadPermille, 10.0);
    }

    [Fact]
    public void A_loop_that_never_rests_reports_full_load_and_still_answers()
    {
        Bench bench = new(new SimulatorOptions { Capture = CaptureKind.Ring });
        bench.Board.Clock.Costs = new PortCosts { RingRead = TimeSpan.FromMilliseconds(25) };
        bench.Ble.Start();
        bench.Run(3);

        Assert.Equal(1000, bench.Ble.Status().CpuLoadPermille);
        Frame.AssertRamp(bench.Ble.AccountFor(bench.Ble.Stop()));
    }

    [Theory]
    [InlineData(LinkKind.Ble, 40)]
    [InlineData(LinkKind.Ble, 100)]
    [InlineData(LinkKind.Serial, 40)]
    public void A_loop_so_slow_that_the_ring_keeps_overflowing_still_answers_and_counts(LinkKind link, int millisecondsARead)
    {
        Bench bench = new(new SimulatorOptions { Capture = CaptureKind.Ring, RingFrames = 8 });
        Peer peer = bench.On(link);
        peer.Start();
        bench.Board.Clock.Costs = new PortCosts { RingRead = TimeSpan.FromMilliseconds(millisecondsARead) };
        bench.Run(3);

        int seen = peer.Packets.Count;
        peer.Send(Commands.Stop);
        StoppedPacket stopped = peer.Next<StoppedPacket>(seen, seconds: 3);

        Assert.True(stopped.LostInCapture > 300);
        Frame.AssertRamp(peer.AccountFor(stopped));
    }

    [Theory]
    [InlineData(LinkKind.Ble)]
    [InlineData(LinkKind.Serial)]
    public void Ten_commands_a_second_lose_no_sample_and_each_is_answered_in_order(LinkKind link)
    {
        static byte[] Marker(int token) => Commands.Marker(token, token);
        Func<int, byte[]>[] commands = [Marker, Commands.GetSettings, Commands.GetStatus, Marker, Commands.GetInfo];
        Bench bench = Bench.Wearing();
        Peer peer = bench.On(link);
        peer.Start();

        for (int i = 0; i < 200; i++)
        {
            peer.Send(commands[i % commands.Length]);
            bench.Run(0.1);
        }

        bench.Run(0.5);
        Assert.Equal(Enumerable.Range(1, 201), peer.All<ReplyPacket>().Select(reply => reply.Token));
        StoppedPacket stopped = peer.Stop();
        Assert.Equal(stopped.EndIndex, peer.AccountFor(stopped).Count);
        Assert.Equal(80, peer.All<MarkerPacket>().Count);
        Assert.Equal(peer.All<MarkerReply>().Select(reply => (reply.Token, reply.Index)), peer.All<MarkerPacket>()
            .Select(marker => (marker.Code, marker.Index)));
    }

    [Fact]
    public void A_marker_from_the_other_link_lands_on_the_newest_frame_or_where_it_says()
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Run(1);

        long before = bench.Board.Chip.Conversions;
        int index = bench.Serial.Get<MarkerReply>(token => Commands.Marker(token, 7)).Index;
        Assert.InRange(index, before - 1, bench.Board.Chip.Conversions - 1);
        bench.Serial.Do(token => Commands.Marker(token, 65_535, 123));
        bench.Ble.Stop();

        Assert.Equal([(7, index), (65_535, 123)], bench.Ble.All<MarkerPacket>().Select(marker => (marker.Code, marker.Index)));
    }

    [Fact]
    public void A_start_that_does_not_wait_for_the_end_still_gets_it_first()
    {
        Bench bench = new();
        bench.Ble.Start();
        bench.Board.Ble.Refuse(TimeSpan.FromSeconds(1.5));
        bench.Run(1);

        bench.Ble.Send(Commands.Stop);
        bench.Ble.Send(token => Commands.Start(token, StreamMode.TestSignal, false, 5000));
        int second = bench.Ble.Packets.IndexOf(bench.Ble.Next<StartReply>(1));
        bench.Run(1);

        Assert.All(bench.Ble.Packets[second..].OfType<SamplesPacket>(), packet => Assert.True(packet.FirstIndex >= 5000));
        bench.Ble.Packets.RemoveRange(second, bench.Ble.Packets.Count - second);
        StoppedPacket stopped = bench.Ble.All<StoppedPacket>().Single();
        Assert.True(stopped.LostOnLink > 200);
        bench.Ble.AccountFor(stopped);
    }
}
