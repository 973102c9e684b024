using Headband.Dsp;

namespace Headband.Firmware.Tests;

/// <summary>The stream against the cleaner called directly, on a wearer who blinks and clenches.</summary>
public class CleaningTests
{
    private const int Length = 250 * 30;

    private static readonly Lazy<int[][]> Input = new(() =>
    {
        WearerRecording recording =
            SyntheticWearer.Record(Length / 250.0, new WearerOptions { BlinksPerMinute = 50, ClenchesPerMinute = 6 });
        return [.. Enumerable.Range(0, Length)
            .Select(i => recording.Signal.Select(channel => (int)Math.Round(channel[i] / 0.022351742)).ToArray())];
    });

    [Theory]
    [InlineData(LinkKind.Ble, 131, 8, 40)]
    [InlineData(LinkKind.Ble, 185, 8, 40)]
    [InlineData(LinkKind.Ble, 247, 3, DeviceSettings.MinDelayFrames)]
    [InlineData(LinkKind.Serial, 185, 8, 60)]
    public void The_stream_is_the_cleaners_output_and_restores_its_input(LinkKind link, int mtu, int channels, int delay)
    {
        Bench bench = Replay(new SimulatorOptions
        {
            Ble = new BleOptions { Mtu = mtu },
            Settings = new DeviceSettings { Channels = channels, DelayFrames = delay },
        });
        Peer peer = bench.On(link);

        peer.Start();
        List<Frame> frames = peer.AccountFor(peer.Next<StoppedPacket>(seconds: 40));

        Assert.Equal(Length, frames.Count);
        AssertMatchesCleaner(peer, frames, channels, delay);
    }

    [Fact]
    public void Gaps_reach_the_cleaner_as_skips()
    {
        Bench bench = Replay(new SimulatorOptions());
        bench.Ble.Start();
        foreach (int lost in new[] { 1, 5, 2, 39, 40, 41, 250, 1, 7, 3, 1, 1 })
        {
            bench.Run(1.9);
            bench.Freeze(lost + 1);
        }

        AssertMatchesCleaner(bench.Ble, bench.Ble.AccountFor(bench.Ble.Next<StoppedPacket>(seconds: 40)), 8, 40);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public void Injected_frames_come_back_in_lock_step_at_any_block_size(int block)
    {
        Bench bench = new();
        bench.Board.Uart.Baud = 115_200;
        bench.Serial.Start(StreamMode.Injected);

        for (int at = 0, skip; at + block + 60 < Length / 2; at += block)
        {
            at += skip = at % 997 < block && at > 0 ? 50 : 0;
            bench.Serial.Do(token => Commands.Inject(token, [.. Input.Value[at..(at + block)].SelectMany(frame => frame)], skip));
            SamplesPacket? last = bench.Serial.Packets.FindLast(packet => packet is SamplesPacket) as SamplesPacket;
            Assert.True(at % 997 < 120 || last!.FirstIndex + last.FrameCount > at + block - 40 - 7);
        }

        StoppedPacket stopped = bench.Serial.Stop();

        Assert.Equal((150, 0), (stopped.LostInCapture, stopped.LostOnLink));
        AssertMatchesCleaner(bench.Serial, bench.Serial.AccountFor(stopped), 8, 40);
        Assert.Equal(0, bench.Board.Chip.Conversions);
    }

    [Fact]
    public void An_injection_of_half_a_frame_or_into_a_live_stream_is_refused()
    {
        Bench bench = new();
        bench.Serial.Start(StreamMode.Injected);
        bench.Serial.IsRefused(token => Commands.Inject(token, new int[12]), CommandResult.Malformed);
        Assert.Equal(0, bench.Serial.Stop().EndIndex);

        bench.Serial.Start();
        bench.Serial.IsRefused(token => Commands.Inject(token, new int[8]), CommandResult.NotStreaming);
    }

    [Fact]
    public void With_cleaning_off_blinks_are_reported_and_left_in()
    {
        Bench bench = Replay(new SimulatorOptions());
        bench.Ble.Start(cleaning: false);
        bench.Run(15);
        Assert.False(bench.Ble.Status().Cleaning);
        Assert.NotEmpty(bench.Ble.All<BlinkPacket>());
        Assert.DoesNotContain(bench.Ble.All<SamplesPacket>(), packet => packet.Corrected);

        bench.Ble.Do(token => Commands.SetCleaning(token, true));
        bench.Run(10);

        Assert.Equal((true, Learning.Learned), (bench.Ble.Status().Cleaning, bench.Ble.Status().Learning));
        Assert.Contains(bench.Ble.All<SamplesPacket>(), packet => packet.Corrected);
        Assert.All(bench.Ble.AccountFor(bench.Ble.Stop()), frame => Assert.Equal(Input.Value[frame.Index], frame.Raw));
    }

    [Theory]
    [InlineData(CaptureKind.Polling, 40)]
    [InlineData(CaptureKind.Ring, 27)]
    public void A_rail_is_flagged_on_every_packet_that_holds_it_and_on_few_others(CaptureKind capture, int delay)
    {
        const int Rail = 0x7FFFFF;
        static int Code(long i, int channel) => channel == i / 301 % 8 && i % 301 >= 226 ? Rail : Input.Value[i][channel];
        Bench bench = new(new SimulatorOptions
        {
            Source = new GeneratedSignal(GeneratedSignal.Codes(Code)) { Length = Length },
            Capture = capture,
            Settings = new DeviceSettings { DelayFrames = delay, ContactSensing = false },
        });
        bench.Ble.Start();

        Frame[] frames = [.. bench.Ble.AccountFor(bench.Ble.Next<StoppedPacket>(seconds: 40))];

        var samples = frames.SelectMany(frame =>
            frame.Raw.Select((code, c) => (Railed: code == Rail, Flagged: frame.Packet.BadContact >> c & 1)));
        Assert.InRange(samples.Count(sample => sample.Railed), 24 * 75, 25 * 75);
        Assert.DoesNotContain((true, 0), samples);
        Assert.InRange(samples.Count(sample => sample is { Railed: false, Flagged: 1 }), 0, 25 * 11);
    }

    [Theory]
    [InlineData(22)]
    [InlineData(40)]
    [InlineData(45)]
    [InlineData(60)]
    public void No_packet_leaves_before_its_last_frame_is_the_delay_old_since_clients_set_their_clocks_by_that(int delay)
    {
        Bench bench = new(new SimulatorOptions { Settings = new DeviceSettings { DelayFrames = delay } });
        bench.Serial.Start();
        bench.Run(1);

        for (int i = 0; i < 20; i++)
        {
            SamplesPacket packet = bench.Serial.Next<SamplesPacket>(bench.Serial.Packets.Count);
            Assert.InRange(bench.Board.Chip.Conversions - packet.FirstIndex - packet.FrameCount, delay, delay + 6);
        }
    }

    private static Bench Replay(SimulatorOptions options)
    {
        GeneratedSignal source = new(GeneratedSignal.Codes((i, channel) => Input.Value[i][channel])) { Length = Length };
        return new Bench(options with { Source = source });
    }

    /// <summary>Gives a cleaner the frames that arrived, with a skip for each that did not, and then flushes it.</summary>
    private static void AssertMatchesCleaner(Peer peer, List<Frame> frames, int channels, int delay)
    {
        var arrived = frames.ToDictionary(frame => frame.Index);
        BlinkCleaner cleaner = new(new CleanerOptions { ChannelCount = channels, DelayFrames = delay });
        Dictionary<SamplesPacket, FrameTraits> bursts = [];
        List<(int, int, int, int)> blinks = [];
        for (int index = 0, missing = 0; index <= frames[^1].Index + delay; index++)
        {
            missing = arrived.ContainsKey(index) ? 0 : missing + 1;
            if (missing > delay)
                continue;

            FrameTraits traits = missing == 0 ? cleaner.Process(Pack(Input.Value[index][..channels]), 0) : cleaner.Skip();
            BlinkEvent blink = cleaner.Blink;
            if (traits.HasFlag(FrameTraits.BlinkFound))
                blinks.Add((index - blink.StartAge, index - blink.PeakAge, index - blink.EndAge, blink.AmplitudeCodes));
            if (traits.HasFlag(FrameTraits.Empty))
                continue;

            Frame frame = arrived[index - delay];
            Assert.Equal(cleaner.Output.AsSpan(cleaner.OutputOffset, 3 * channels).ToArray(), Pack(frame.Sent));
            Assert.Equal(Input.Value[frame.Index][..channels], frame.Raw);
            bursts[frame.Packet] = bursts.GetValueOrDefault(frame.Packet) | traits;
        }

        Assert.Contains(frames, frame => !frame.Sent.SequenceEqual(frame.Raw));
        Assert.Equal(blinks, peer.All<BlinkPacket>()
            .Select(blink => (blink.StartIndex, blink.PeakIndex, blink.EndIndex, blink.AmplitudeCodes)));
        Assert.All(bursts, pair => Assert.Equal(
            (pair.Value.HasFlag(FrameTraits.Muscle), pair.Value.HasFlag(FrameTraits.Movement)),
                (pair.Key.Muscle, pair.Key.Movement)));
    }

    private static byte[] Pack(int[] codes) =>
        [.. codes.SelectMany(code => new[] { (byte)(code >> 16), (byte)(code >> 8), (byte)code })];
}
