using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;

namespace Headband.Streaming.Lsl;

/// <summary>A set of outlets, and the two UDP ports on which inlets find them and compare clocks with them.</summary>
internal sealed class LslHost : IAsyncDisposable
{
    private const int MostQueryIdLength = 64;

    // Where liblsl sends queries by default, besides loopback, broadcast and the all-hosts group, which need no joining.
    private static readonly IPAddress[] Groups = [IPAddress.Parse("224.0.0.183"), IPAddress.Parse("239.255.172.215")];

    private readonly CancellationTokenSource _closing = new();
    private readonly LslSettings _settings;
    private readonly IPAddress _address;
    private readonly Socket _queries;
    private readonly Socket _service;
    private readonly Task _answering;

    /// <param name="streams">One for each outlet.</param>
    /// <param name="settings">The ports and the session.</param>
    /// <param name="networks">Null for loopback alone. Otherwise anyone is answered, and these interfaces hear multicast.</param>
    public LslHost(IEnumerable<StreamDescription> streams, LslSettings settings, IEnumerable<IPAddress>? networks)
    {
        (_settings, _address) = (settings, networks is null ? IPAddress.Loopback : IPAddress.Any);
        _queries = TryOpen(SocketType.Dgram, settings.QueryPort, shared: true) ?? throw new IOException(
            $"Cannot listen on UDP port {settings.QueryPort}, where LSL inlets ask. End the program that keeps it to itself.");
        foreach (IPAddress network in networks ?? [])
            JoinGroups(network);
        _service = OpenInRange(SocketType.Dgram);
        Outlets =
            [.. streams.Select(stream => new Outlet(stream, OpenInRange(SocketType.Stream), settings.Session, ServicePort))];
        _answering = Task.WhenAll(Task.Run(() => AnswerAsync(_queries)), Task.Run(() => AnswerAsync(_service)));
    }

    public IReadOnlyList<Outlet> Outlets { get; }

    public int ServicePort => ((IPEndPoint)_service.LocalEndPoint!).Port;

    /// <summary>This computer's IPv4 address on each network that has multicast.</summary>
    public static IEnumerable<IPAddress> Networks() =>
        from network in NetworkInterface.GetAllNetworkInterfaces()
        where network is { OperationalStatus: OperationalStatus.Up, SupportsMulticast: true }
        from own in network.GetIPProperties().UnicastAddresses
        where own.Address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(own.Address)
        select own.Address;

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _answering;
        _queries.Dispose();
        _service.Dispose();
        _closing.Dispose();
        await Task.WhenAll(Outlets.Select(outlet => outlet.DisposeAsync().AsTask()));
    }

    private static void Send(Socket socket, ReadOnlySpan<byte> datagram, IPAddress address, int port) =>
        socket.SendTo(datagram, new IPEndPoint(address, port));

    // From the top, since liblsl starts at the bottom and some systems would let us share a port with it.
    private Socket OpenInRange(SocketType type) =>
        _settings.Ports.Reverse().Append(0).Select(port => TryOpen(type, port, shared: false))
            .FirstOrDefault(open => open != null)
            ?? throw new IOException("No port is free for an LSL outlet. End some other program that uses the network.");

    private Socket? TryOpen(SocketType type, int port, bool shared)
    {
        Socket socket = new(AddressFamily.InterNetwork, type, ProtocolType.Unspecified);
        try
        {
            if (shared)
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.Bind(new IPEndPoint(_address, port));
            if (type == SocketType.Stream)
                socket.Listen();
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    private void JoinGroups(IPAddress network)
    {
        try
        {
            foreach (MulticastOption group in Groups.Select(group => new MulticastOption(group, network)))
                _queries.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, group);
        }
        catch (SocketException)
        {
            // A second address of one interface, or one too many. Broadcast queries still arrive.
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        byte[] buffer = new byte[Query.MostBytes];
        IPEndPoint anyone = new(IPAddress.Any, 0);
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                SocketReceiveFromResult received = await socket.ReceiveFromAsync(buffer, anyone, _closing.Token);
                Answer(socket, buffer.AsSpan(0, received.ReceivedBytes), (IPEndPoint)received.RemoteEndPoint, LslClock.Now);
            }
            catch (Exception failure) when (failure is SocketException or OperationCanceledException)
            {
                // A datagram was too long, its sender has gone, or the host is closing.
            }
        }
    }

    private void Answer(Socket socket, ReadOnlySpan<byte> request, IPEndPoint asker, double arrived)
    {
        // A program on this computer can send to loopback from a network address. Without leave, nothing is sent there.
        bool local = IPAddress.IsLoopback(asker.Address);
        if (!local && IPAddress.IsLoopback(_address))
            return;

        string[] lines = Encoding.UTF8.GetString(request).Split('\n', StringSplitOptions.TrimEntries);
        if (lines is ["LSL:timedata", string probe, ..] && probe.Split(' ') is [string wave, string asked]
            && int.TryParse(wave, CultureInfo.InvariantCulture, out _)
            && double.TryParse(asked, CultureInfo.InvariantCulture, out _))
        {
            string times = string.Create(CultureInfo.InvariantCulture, $" {wave} {asked} {arrived} {LslClock.Now}");
            Send(socket, Encoding.ASCII.GetBytes(times), asker.Address, asker.Port);
        }
        else if (lines is ["LSL:shortinfo", string query, string back, ..]
            && back.Split(' ') is [string digits, { Length: <= MostQueryIdLength } id]
            && ushort.TryParse(digits, CultureInfo.InvariantCulture, out ushort port))
        {
            foreach (Outlet outlet in Outlets.Where(outlet => outlet.Matches(query)))
                Send(socket, [.. Encoding.UTF8.GetBytes(id + "\r\n"), .. outlet.ShortHeader], asker.Address, port);
            if (local && socket == _queries)
                PassOn(request, port);
        }
    }

    /// <summary>
    /// Of the programs that share the query port, only one gets a query sent to loopback. So that we hide no other outlet, such
    /// as a second headband's, it goes on to the ports where they have their own sockets. They answer the inlet directly.
    /// </summary>
    private void PassOn(ReadOnlySpan<byte> query, int askersPort)
    {
        foreach (int port in _settings.Ports.Except([ServicePort, askersPort, _settings.QueryPort]))
            Send(_queries, query, IPAddress.Loopback, port);
    }
}
