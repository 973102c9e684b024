using System.Text;
using CsCheck;
using Headband.Simulator;

namespace Headband.Transports.Tests;

public class CytonTests
{
    private const double MicrovoltsPerCode = 4.5e6 / 24 / (1 << 23);

    [Theory]
    [InlineData("V", "v3.1.2$$$")]
    [InlineData("d", "updating channel settings to default$$$")]
    [InlineData("x3060110X", "Success: Channel set for 3$$$")]
    [InlineData("x3160000X", "Success: Channel set for 3$$$")]
    [InlineData("z100Z", "Success: Lead off set for 1$$$")]
    [InlineData("~~", "Success: Sample rate is 250Hz$$$")]
    [InlineData("\u00F0\a", "Success: System is Up$$$")]
    [InlineData("\u00F0\0", "Success: Host and Device on Channel number: 1$$$")]
    [InlineData("\u00F0\u0002\u0014", "Success: Host override - Channel number: 20$$$")]
    [InlineData("\u00F0\u0001\u0005", "Success: Host and Device on Channel number: 5$$$")]
    [InlineData("1!s\r\n", "")]
    public void Idle_commands_get_a_Cytons_replies(string command, string reply) =>
        Assert.Equal(reply, new Line().Exchange(command));

    [Theory]
    [InlineData("x1065110X")]
    [InlineData("x9060110X")]
    [InlineData("x10X")]
    [InlineData("z110Z")]
    [InlineData("~4")]
    [InlineData("/2")]
    [InlineData("/3")]
    [InlineData("-")]
    [InlineData("<")]
    [InlineData("`b")]
    [InlineData("\u00F0\u0002b")]
    [InlineData("\u00F0\u0004b")]
    [InlineData("A")]
    public void What_cannot_be_honoured_fails_when_idle_and_is_silent_in_a_stream(string command)
    {
        Line line = new();

        Assert.Matches(@"^Failure: [^$]+\$\$\$$", line.Exchange(command));
        Assert.False(line.Cyton.Streaming);
        Assert.Equal("", line.Exchange("b" + command + "Vd~~"));
    }

    [Fact]
    public void Digital_mode_puts_the_trigger_inputs_on_the_Cytons_pins_until_a_reset()
    {
        CytonBoard board = new() { HasTrigger = true };
        byte[] Tail()
        {
            byte[] packet = new byte[CytonBoard.PacketBytes];
            board.WritePacket([], triggerLevels: 0b1101, packet);
            return packet[26..];
        }

        Assert.Equal(("Success: digital$$$", "Success: digital$$$"), (board.Execute("/3"), board.Execute("//")));
        Assert.Equal([1, 0, 1, 1, 0, 0, 0xC1], Tail());
        board.Execute("v");
        Assert.Equal([0, 0, 0, 0, 0, 0, 0xC0], Tail());
    }

    [Fact]
    public void A_command_left_unfinished_fails_after_a_second()
    {
        Line line = new();
        Assert.Equal("", line.Exchange("x10"));

        line.Clock.Advance(TimeSpan.FromSeconds(1.1));

        Assert.Matches(@"^Failure: .*\$\$\$v3.1.2\$\$\$$", line.Exchange("V"));
    }

    [Fact]
    public void A_packet_is_scaled_for_gain_24_and_saturates()
    {
        Line line = new();
        line.Exchange("b");

        line.Cyton.Send([MicrovoltsPerCode, -MicrovoltsPerCode, 1e6, -1e6, 0x123456 * MicrovoltsPerCode]);

        Assert.Equal(
            "A000" + "000001FFFFFF7FFFFF800000123456" + new string('0', 30) + "C0", Convert.ToHexString([.. line.Written]));
    }

    [Fact]
    public void Packets_follow_the_gain_and_the_channels_that_the_host_chose()
    {
        Line line = new();
        line.Exchange("x1030110X2");
        line.Exchange("b");

        line.Cyton.Send([400 * MicrovoltsPerCode, 400 * MicrovoltsPerCode, 400 * MicrovoltsPerCode]);

        Assert.Equal("000064" + "000000" + "000190", Convert.ToHexString([.. line.Written[2..11]]));
    }

    [Theory]
    [InlineData("x1030010X", "000258")]
    [InlineData("x1000100X", "000064")]
    [InlineData("x1008110X", "000960")]
    public void A_refused_command_sets_the_gain_if_BrainFlow_takes_it_for_valid(string command, string sample)
    {
        Line line = new();
        Assert.StartsWith("Failure: ", line.Exchange(command), StringComparison.Ordinal);
        line.Exchange("b");

        line.Cyton.Send([2400 * MicrovoltsPerCode]);

        Assert.Equal(sample, Convert.ToHexString([.. line.Written[2..5]]));
    }

    [Fact]
    public void A_loss_that_the_numbers_cannot_show_is_reported_whichever_side_caused_it()
    {
        Line line = new();
        List<long> hidden = [];
        line.Cyton.LossHidden += hidden.Add;
        line.Cyton.Skip(1000);
        line.Exchange("b");

        foreach (int lost in new[] { 255, 256 })
        {
            line.Cyton.Skip(lost);
            line.Cyton.Send([]);
        }

        for (int frame = 0; frame <= 300; frame++)
        {
            line.IsFull = frame < 300;
            line.Cyton.Send([]);
        }

        Assert.Equal([256, 300], hidden);
    }

    [Fact]
    public void Numbers_show_a_loss_and_start_again_with_each_stream()
    {
        Line line = new();
        line.Exchange("b");
        line.Cyton.Send([]);
        line.Cyton.Skip(260);
        line.Cyton.Send([]);
        Assert.Equal([0, 5], line.Written.Chunk(33).Select(packet => (int)packet[1]));

        line.Exchange("sb");
        line.Cyton.Send([]);
        Assert.Equal(0, line.Written[1]);
    }

    [Fact]
    public void No_bytes_keep_a_reset_from_working()
    {
        PCG random = new(1, 1);
        for (int run = 0; run < 300; run++)
        {
            Line line = new();
            line.Exchange(Encoding.Latin1.GetString(Gen.Byte.Array[0, 200].Generate(random, null, out _)));
            line.Clock.Advance(TimeSpan.FromSeconds(2));

            Assert.EndsWith("Firmware: v3.1.2\n$$$", line.Exchange("v"), StringComparison.Ordinal);
        }
    }

    [FactNeeding(Need.Linux)]
    public void A_host_that_died_in_mid_stream_leaves_the_next_no_backlog()
    {
        using PseudoTerminal terminal = new();
        CytonPort cyton = new(terminal, TimeProvider.System);
        using CytonHost host = new(terminal.Path);
        host.Send("b");
        cyton.Serve(TimeSpan.FromMinutes(1));

        // Far more than the terminal holds; none of it may block.
        for (int frame = 0; frame < 20_000; frame++)
            cyton.Send([]);
        host.Send("v");
        cyton.Serve(TimeSpan.FromMinutes(1));

        Assert.StartsWith("OpenBCI V3", host.Ask(""), StringComparison.Ordinal);
    }

    [FactNeeding(Need.Linux)]
    public async Task The_bridge_works_on_an_existing_serial_port_as_on_Windows()
    {
        using PseudoTerminal host = new();
        using CytonBridge bridge = new(new SystemSerialPort(host.Path, CytonBoard.Baud));
        SimulatorOptions options = new() { Source = new GeneratedSignal(GeneratedSignal.Codes(Ramp.Code)) { Length = 50 } };
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(new SimulatedHeadband(options));

        host.TryWrite("b"u8);
        await bridge.RunAsync(client, _ => { }, default);

        List<byte> received = [];
        byte[] buffer = new byte[4096];
        for (int count; received.Count < 50 * 33 && (count = host.Read(buffer, TimeSpan.FromMinutes(1))) > 0;)
            received.AddRange(buffer[..count]);
        Assert.Equal(Enumerable.Range(0, 50), received.Chunk(33).Select(packet => (int)packet[4]));
    }

    [FactNeeding(Need.Linux)]
    public void Only_a_dead_bridges_link_is_replaced()
    {
        using TempFolder folder = new();
        string file = folder.PathOf("file"), port = folder.PathOf("port");
        File.WriteAllText(file, "kept");
        File.CreateSymbolicLink(port, "/dev/pts/999999");

        using (CytonBridge.Open(port))
        {
            Assert.Throws<IOException>(() => CytonBridge.Open(port));
            Assert.Throws<IOException>(() => CytonBridge.Open(file));
        }

        Assert.Equal([file], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal("kept", File.ReadAllText(file));
    }

    /// <summary>A Cyton on a line in memory.</summary>
    private sealed class Line : IBytePort
    {
        private byte[] _toRead = [];

        public Line() => Cyton = new CytonPort(this, Clock);

        public VirtualClock Clock { get; } = new();

        public CytonPort Cyton { get; }

        public List<byte> Written { get; } = [];

        public bool IsFull { get; set; }

        public string Exchange(string commands)
        {
            Written.Clear();
            _toRead = Encoding.Latin1.GetBytes(commands);
            Cyton.Serve(TimeSpan.Zero);
            return Encoding.Latin1.GetString([.. Written]);
        }

        public int Read(byte[] buffer, TimeSpan timeout)
        {
            _toRead.CopyTo(buffer, 0);
            return _toRead.Length;
        }

        public bool TryWrite(ReadOnlySpan<byte> bytes)
        {
            Written.AddRange(IsFull ? [] : bytes);
            return !IsFull;
        }

        public void DiscardUnread() => Written.Clear();

        public void Dispose() => Written.Clear();
    }
}
