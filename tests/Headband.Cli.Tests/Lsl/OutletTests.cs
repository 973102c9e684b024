using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Xml.Linq;
using Headband.Streaming.Lsl;

namespace Headband.Cli.Tests;

/// <summary>The LSL protocol. Nothing here sends to any address but loopback, or joins a multicast group.</summary>
public sealed class OutletTests : IDisposable
{
    private static readonly StreamDescription Eeg = new(
        "Ann <&> é", "EEG", "one", Channels: 8, RateHz: 250,
        new XElement("desc", Enumerable.Range(1, 30).Select(number => new XElement("label", $"E{number}"))));

    private static readonly StreamDescription Markers = new("Notes", "Markers", "two", 1, 0, new XElement("desc"));

    private readonly LslSettings _ports = Inlet.OwnPorts();
    private readonly LslHost _host;

    public OutletTests() => _host = new LslHost([Eeg, Markers], _ports, networks: null);

    public static TheoryData<string, bool> Queries => new()
    {
        { "", true },
        { "session_id='default' and type='EEG'", true },
        { "session_id='other'", false },
        { "name='Ann <&> é' and channel_count='8' and source_id='one' and channel_format='float32'", true },
        { "starts-with(name,'Ann') and nominal_srate>=250 and count(desc/label)=30", true },
        { "//label[.='E30'] or type='Audio'", true },
        { "type='Audio'", false },
        { "type='EEG", false },
        { "$x or nosuch(1) or a:b or document('x')", false },
        { "count(1) | 2", false },
        { new string('(', 1500) + "1" + new string(')', 1500), false },
        { string.Concat(Enumerable.Repeat("//*[", 12)) + "0" + new string(']', 12) + " or true()", false },
    };

    public void Dispose() => Task.Run(() => _host.DisposeAsync().AsTask()).Wait();

    [Theory]
    [MemberData(nameof(Queries))]
    public void A_query_is_answered_if_it_matches_and_is_sane(string query, bool matches)
    {
        // Queries are answered in order, so the second one shows when the first has had its turn.
        using UdpClient udp = Inlet.Udp();
        Inlet.Ask(udp, _ports.QueryPort, query, "first");
        Inlet.Ask(udp, _ports.QueryPort, "true()", "second");

        Assert.StartsWith(matches ? "first\r\n" : "second\r\n", Inlet.Receive(udp));
    }

    [Fact]
    public void The_details_come_on_request_and_names_stay_text()
    {
        XElement header = Find("EEG");
        XElement full = XElement.Parse(Inlet.Request(header, "LSL:fullinfo\r\n"));

        Assert.Equal(Eeg.Name, header.Element("name")!.Value);
        Assert.Empty(header.Descendants("label"));
        Assert.Equal(30, full.Descendants("label").Count());
        Assert.Contains("<uid>", Inlet.Request(header, "LSL:shortinfo\r\ntype='EEG'\r\n"));
        Assert.Empty(Inlet.Request(header, "LSL:shortinfo\r\ntype='Audio'\r\n"));
    }

    [Fact]
    public void A_time_probe_gets_the_clock_of_the_timestamps()
    {
        using UdpClient udp = Inlet.Udp();
        double before = LslClock.Now;
        Inlet.Send(udp, (int)Find("EEG").Element("v4service_port")!, "LSL:timedata\r\n-42 1234.5\r\n");
        double[] answer =
            [.. Inlet.Receive(udp).Trim().Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

        Assert.Equal([-42, 1234.5], answer[..2]);
        Assert.InRange(answer[2], before, answer[3]);
        Assert.InRange(answer[3], answer[2], LslClock.Now);
    }

    [Fact]
    public async Task Every_inlet_gets_every_sample_and_then_the_end()
    {
        LslSettings ports = Inlet.OwnPorts();
        LslHost host = new([Markers], ports, networks: null);
        using Inlet first = new(Inlet.Resolve(ports.QueryPort, "")), second = new(Inlet.Resolve(ports.QueryPort, ""));
        (double, string)[] markers = [(1.5, "blink"), (2.5, new string('µ', 300)), (3.5, "")];
        foreach ((double time, string text) in markers)
            host.Outlets[0].Push(Sample.Of(time, text));
        await host.DisposeAsync();

        Assert.Equal(markers, Inlet.ToEnd(first.PullText));
        Assert.Equal(markers, Inlet.ToEnd(second.PullText));
    }

    [Fact]
    public void A_slow_inlet_loses_its_oldest_samples_and_holds_up_no_other()
    {
        // More than the system's socket buffers hold.
        const int Count = 400;
        string text = new('x', 100_000);
        using Inlet slow = new(Find("Markers"), buffer: 5), quick = new(Find("Markers"));
        for (int time = 1; time <= Count; time++)
        {
            _host.Outlets[1].Push(Sample.Of(time, text));
            Assert.Equal(time, quick.PullText().Time);
        }

        int received = 1;
        while (slow.PullText().Time < Count)
            received++;
        Assert.InRange(received, 5, Count / 2);
        Assert.Equal(Count - received, _host.Outlets[1].Dropped);
    }

    [Fact]
    public void An_inlet_that_leaves_a_quiet_stream_is_forgotten()
    {
        using (new Inlet(Find("Markers")))
            Assert.Equal(1, _host.Outlets[1].Inlets);

        Assert.True(SpinWait.SpinUntil(() => _host.Outlets[1].Inlets == 0, TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public void Visitors_beyond_the_limit_are_turned_away()
    {
        XElement header = Find("EEG");
        Inlet[] inlets = [.. Enumerable.Range(0, Outlet.MostVisitors).Select(_ => new Inlet(header))];

        Assert.Empty(Inlet.Request(header, ""));
        _host.Outlets[0].Push(Sample.Of(7, new float[8]));
        Assert.All(inlets, inlet => Assert.Equal(7, inlet.Pull().Time));
        Array.ForEach(inlets, inlet => inlet.Dispose());
    }

    [Theory]
    [InlineData("LSL:streamfeed/110 stale\r\n\r\n", "LSL/110 404")]
    [InlineData("LSL:streamfeed/200\r\n\r\n", "LSL/110 505")]
    [InlineData("LSL:streamfeed\r\n360 0\r\n", "LSL/110 505")]
    [InlineData("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", "")]
    [InlineData("\r\n", "")]
    public void A_wrong_request_gets_no_samples(string request, string status)
    {
        string answer = Inlet.Request(Find("EEG"), request);

        Assert.Equal(status, answer[..Math.Min(answer.Length, "LSL/110 000".Length)]);
    }

    [Fact]
    public void Rubbish_leaves_it_answering()
    {
        XElement header = Find("EEG");
        Assert.Empty(Inlet.Request(header, new string('x', Query.MostBytes)));

        string[] words =
            ["LSL:shortinfo\r\n", "LSL:timedata\r\n", "\r\n", " ", "0 ", "-1", "1e999", "70000", "\0", "//*", "[", "'"];
        Random random = new(13);
        using UdpClient udp = Inlet.Udp();
        for (int turn = 0; turn < 300; turn++)
        {
            string rubbish = words[turn % 2] + string.Concat(random.GetItems(words, turn % 50 == 0 ? 3000 : random.Next(8)));
            Inlet.Send(udp, _ports.QueryPort, rubbish);
            Assert.Equal(header.ToString(), Find("EEG").ToString());
        }
    }

    [Theory]
    [InlineData("type='Markers'")]
    [InlineData("type='Gaze'")]
    public async Task Two_programs_that_share_the_query_port_are_both_found(string query)
    {
        await using LslHost second = new([Markers with { Type = "Gaze" }], _ports, networks: null);

        Assert.Equal(query, $"type='{Inlet.Resolve(_ports.QueryPort, query).Element("type")!.Value}'");
    }

    [Theory]
    [InlineData(false, "127.0.0.1")]
    [InlineData(true, "0.0.0.0")]
    public async Task It_listens_beyond_loopback_only_when_told_to(bool open, string address)
    {
        LslSettings ports = Inlet.OwnPorts();
        await using LslHost host = new([Markers], ports, open ? [] : null);
        int dataPort = (int)Inlet.Resolve(ports.QueryPort, "").Element("v4data_port")!;

        IPGlobalProperties system = IPGlobalProperties.GetIPGlobalProperties();
        IEnumerable<IPEndPoint> ours = system.GetActiveTcpListeners().Where(end => end.Port == dataPort)
            .Concat(system.GetActiveUdpListeners().Where(end => end.Port == ports.QueryPort || end.Port == host.ServicePort));
        Assert.Equal([address, address, address], ours.Select(end => end.Address.ToString()));
    }

    private XElement Find(string type) => Inlet.Resolve(_ports.QueryPort, $"type='{type}'");
}
