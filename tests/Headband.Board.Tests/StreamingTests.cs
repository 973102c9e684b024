using Headband.Simulator;

namespace Headband.Board.Tests;

/// <summary>Both applications over both links, held to the very codes that the converter made.</summary>
public abstract class StreamingTests(string board) : BenchTest(board)
{
    private readonly List<int[]> _converted = [];

    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void Every_conversion_arrives_through_blinks_and_ten_markers_a_second(Image image) => MarkAndAccount(Stream(image));

    [Theory]
    [InlineData(Image.Stock, 24, 26)]
    [InlineData(Image.Ring, 0, 0)]
    public void A_collection_of_100_ms_costs_polling_a_counted_gap_and_the_ring_nothing(Image image, int least, int most)
    {
        Host host = Stream(image);
        Bench.Clock.Advance(TimeSpan.FromMilliseconds(100));
        Run(1);

        Assert.InRange(StopAndAccount(host).InCapture, least, most);
    }

    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void Sampling_goes_on_through_2_s_of_error_6(Image image)
    {
        Host host = Stream(image);
        Bench.Link.Refuse(TimeSpan.FromSeconds(2));
        Run(6);

        Assert.Equal((0, 0), StopAndAccount(host));

        // Asking again within 20 ms risks freezing the real stack.
        Assert.InRange(Bench.Link.RefusedPackets, 1, 150);
    }

    [Fact]
    public void What_a_longer_refusal_costs_is_counted()
    {
        Host host = Stream(Image.Ring);
        Bench.Link.Refuse(TimeSpan.FromSeconds(8));
        Run(14);

        (int inCapture, int onLink) = StopAndAccount(host);
        Assert.InRange(inCapture + onLink, 1, 6 * 250);
    }

    [Fact]
    public void A_misread_of_the_pulse_counter_invents_no_gap()
    {
        Host host = Stream(Image.Stock);
        for (int misread = 0; misread < 200; misread++)
        {
            Bench.MisreadsCounterOnce = true;
            Run(0.0051);
        }

        Assert.Equal((0, 0), StopAndAccount(host));
    }

    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void A_converter_that_resets_itself_is_brought_back(Image image)
    {
        Host host = Stream(image);

        // The firmware cannot know at once that the chip has fallen back into that mode.
        ExpectedObjection = ObjectionKind.InContinuousRead;
        Bench.Chip.ResetItself();
        Run(3);

        InterruptedPacket interruption = Assert.Single(host.Packets.OfType<InterruptedPacket>());
        Assert.Equal(Fault.ConverterReset, interruption.Fault);
        Assert.InRange(host.Samples.Last().FirstIndex, 900, 1000);
    }

    private protected static IEnumerable<int[]> RawFrames(SamplesPacket packet) => Enumerable.Range(0, packet.FrameCount)
        .Select(frame => Enumerable.Range(0, packet.ChannelCount).Select(channel => packet.RawSample(frame, channel)).ToArray());

    private protected Host Stream(Image image, bool serial = false)
    {
        Boot(image, new SyntheticWearer(new WearerOptions { BlinksPerMinute = 30 }));
        Host host = serial ? Serial : Paired();
        Bench.Chip.DataReady += () => _converted.Add(Bench.Chip.Codes.ToArray());
        host.Start();
        Run(1);
        return host;
    }

    private protected void MarkAndAccount(Host host)
    {
        for (int marker = 0; marker < 200; marker++)
        {
            host.Ask<MarkerReply>(Commands.Marker(0, marker));
            Run(0.07);
        }

        Assert.Equal((0, 0), StopAndAccount(host));
        Assert.Contains(host.Samples, packet => packet.Corrected);
    }

    // Every frame is the conversion that its index names, and those that are missing are as many as the board says.
    private protected (int InCapture, int OnLink) StopAndAccount(Host host)
    {
        StoppedPacket stopped = host.Stop();
        foreach (SamplesPacket packet in host.Samples)
            Assert.Equal(_converted.GetRange(packet.FirstIndex, packet.FrameCount), RawFrames(packet));

        Assert.InRange(_converted.Count - stopped.EndIndex, 0, 10);
        int received = host.Samples.Sum(packet => packet.FrameCount);
        Assert.Equal(stopped.EndIndex, received + stopped.LostInCapture + stopped.LostOnLink);
        return (stopped.LostInCapture, stopped.LostOnLink);
    }
}

public abstract class HandWiredStreamingTests(string board) : StreamingTests(board)
{
    [Fact]
    public void Catching_up_on_the_uart_never_parks_the_polling_loop()
    {
        Host host = Stream(Image.Stock, serial: true);
        for (int pause = 0; pause < 10; pause++)
        {
            Bench.Clock.Advance(TimeSpan.FromMilliseconds(40));
            Run(0.5);
        }

        Assert.InRange(StopAndAccount(host).InCapture, 90, 110);
    }

    [Fact]
    public void A_rig_can_inject_samples_over_the_uart()
    {
        Boot();
        int[] codes = [0, 1, 0x7FFFFF, -0x800000, -1, 0xA55A, 0x5AA5, 256];
        Serial.Start(StreamMode.Injected);
        for (int frame = 0; frame < 50; frame++)
            Assert.Equal(CommandResult.Ok, Serial.Ask(Commands.Inject(frame, codes)).Result);

        Assert.Equal(50, Serial.Stop().EndIndex);
        Assert.Equal(Enumerable.Repeat(codes, 50), Serial.Samples.SelectMany(RawFrames));
    }

    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void Every_conversion_arrives_over_the_uart_too(Image image) => MarkAndAccount(Stream(image, serial: true));
}

public sealed class WroverStreamingTests() : HandWiredStreamingTests(Wrover);

public sealed class S3DevKitStreamingTests() : HandWiredStreamingTests(S3DevKit);

public sealed class YuEegStreamingTests() : StreamingTests(YuEeg);
