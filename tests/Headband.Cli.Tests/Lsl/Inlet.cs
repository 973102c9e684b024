using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Xml.Linq;
using Headband.Streaming.Lsl;

namespace Headband.Cli.Tests;

/// <summary>The receiving end of LSL 1.10, on loopback, sharing no code with the outlet.</summary>
internal sealed class Inlet : IDisposable
{
    private const int HangMilliseconds = 120_000;

    private readonly TcpClient _client;
    private readonly BinaryReader _reader;
    private readonly int _channels;

    /// <summary>Opens a feed and checks its test patterns.</summary>
    public Inlet(XElement header, int buffer = 90_000)
    {
        _channels = (int)header.Element("channel_count")!;
        _client = Connect(header, $"LSL:streamfeed/110 {header.Element("uid")!.Value}\r\nMax-Buffer-Length: {buffer}\r\n\r\n");
        _reader = new BinaryReader(new BufferedStream(_client.GetStream()));
        string head = "";
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            head += (char)_reader.ReadByte();
        Assert.StartsWith("LSL/110 200 OK\r\n", head);
        foreach (float[] pattern in new float[][] { [4, -5, 6, -7, 8, -9, 10, -11], [2, -3, 4, -5, 6, -7, 8, -9] })
        {
            if (header.Element("channel_format")!.Value == "string")
                Assert.Equal((123456.789, "10"), PullText());
            else
                Assert.Equal(pattern[.._channels], Pull().Values);
        }
    }

    /// <summary>Three neighbouring free ports, so that a test meets no real outlet, and no real inlet meets a test.</summary>
    public static LslSettings OwnPorts()
    {
        while (true)
        {
            using UdpClient first = Udp();
            int port = PortOf(first);
            try
            {
                using UdpClient second = Udp(port + 1), third = Udp(port + 2);
                return new LslSettings(QueryPort: port, BasePort: port + 1, PortRange: 2);
            }
            catch (Exception taken) when (taken is SocketException or ArgumentOutOfRangeException)
            {
                continue;
            }
        }
    }

    public static UdpClient Udp(int port = 0) =>
        new(new IPEndPoint(IPAddress.Loopback, port)) { Client = { ReceiveTimeout = HangMilliseconds } };

    public static void Send(UdpClient udp, int port, string text) =>
        udp.Send(Encoding.UTF8.GetBytes(text), new IPEndPoint(IPAddress.Loopback, port));

    public static string Receive(UdpClient udp)
    {
        IPEndPoint? sender = null;
        return Encoding.UTF8.GetString(udp.Receive(ref sender));
    }

    public static void Ask(UdpClient udp, int port, string query, string id) =>
        Send(udp, port, $"LSL:shortinfo\r\n{query}\r\n{PortOf(udp)} {id}\r\n");

    /// <summary>The short header of the first stream that answers.</summary>
    public static XElement Resolve(int port, string query)
    {
        using UdpClient udp = Udp();
        Ask(udp, port, query, "77");
        string[] answer = Receive(udp).Split("\r\n", 2);
        Assert.Equal("77", answer[0]);
        return XElement.Parse(answer[1]);
    }

    public static TcpClient Connect(XElement header, string request)
    {
        TcpClient client = new(AddressFamily.InterNetwork) { ReceiveTimeout = HangMilliseconds };
        client.Connect(IPAddress.Loopback, (int)header.Element("v4data_port")!);
        client.GetStream().Write(Encoding.UTF8.GetBytes(request));
        return client;
    }

    public static string Request(XElement header, string request)
    {
        using TcpClient client = Connect(header, request);
        return new StreamReader(client.GetStream()).ReadToEnd();
    }

    public (double Time, float[] Values) Pull() =>
        (PullTime(), [.. Enumerable.Range(0, _channels).Select(_ => _reader.ReadSingle())]);

    public (double Time, string Text) PullText() =>
        (PullTime(),
            Encoding.UTF8.GetString(_reader.ReadBytes(_reader.ReadByte() == 1 ? _reader.ReadByte() : _reader.ReadInt32())));

    /// <summary>Everything until the outlet ends the stream.</summary>
    public static List<T> ToEnd<T>(Func<T> pull)
    {
        List<T> samples = [];
        Assert.Throws<EndOfStreamException>(void () =>
        {
            while (true)
                samples.Add(pull());
        });
        return samples;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _client.Dispose();
    }

    private static int PortOf(UdpClient udp) => ((IPEndPoint)udp.Client.LocalEndPoint!).Port;

    private double PullTime()
    {
        Assert.Equal(2, _reader.ReadByte());
        return _reader.ReadDouble();
    }
}
