using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using Headband.Protocol;

namespace Headband.Cli.Tests;

/// <summary>The server behind <c>headband app</c>. The app itself is tested in tools/companion.</summary>
public sealed class AppTests(AppTests.Server server) : IClassFixture<AppTests.Server>
{
    private const string Upgrade =
        "Connection: Upgrade|Upgrade: websocket|Sec-WebSocket-Version: 13|Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";

    [Theory]
    [InlineData("GET /?from=home HTTP/1.1|Host: HERE", "200 OK", "the page")]
    [InlineData("GET /assets/app.js HTTP/1.1|Host: localhost:PORT", "200 OK", "text/javascript")]
    [InlineData("GET /source.json HTTP/1.1|Host: HERE|Origin: http://HERE", "200 OK", "the simulator")]
    [InlineData("GET /../outside.html HTTP/1.1|Host: HERE", "404", "no such file")]
    [InlineData("POST / HTTP/1.1|Host: HERE", "405", "only be read")]
    [InlineData("hello", "400", "Bad Request")]
    [InlineData("GET / HTTP/1.1", "400", "Bad Request")]
    [InlineData("GET / HTTP/1.0", "403", "own page")]
    [InlineData("GET / HTTP/1.1|Host: HERE|Origin: http://HERE|Origin: https://other.example", "403", "own page")]
    [InlineData("GET / HTTP/1.1|Host: other.example:PORT", "403", "own page")]
    [InlineData("GET / HTTP/1.1|Host: HERE|Origin: https://other.example", "403", "own page")]
    [InlineData("GET /stream HTTP/1.1|Host: HERE|" + Upgrade, "403", "own page")]
    [InlineData("GET /stream HTTP/1.1|Host: HERE|Origin: null|" + Upgrade, "403", "own page")]
    [InlineData("GET /stream HTTP/1.1|Host: HERE|Origin: http://127.0.0.1|" + Upgrade, "403", "own page")]
    [InlineData("GET /stream HTTP/1.1|Host: HERE|Origin: https://other.example|" + Upgrade, "403", "own page")]
    [InlineData("GET /stream HTTP/1.1|Host: other.example:PORT|Origin: http://other.example:PORT|" + Upgrade, "403", "own page")]
    public async Task Only_its_own_page_is_served(string request, string status, string words)
    {
        using TcpClient client = new();
        await client.ConnectAsync(IPAddress.Loopback, server.Address.Port);
        string text = request.Replace("HERE", "127.0.0.1:PORT").Replace("PORT", $"{server.Address.Port}").Replace("|", "\r\n");
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(text + "\r\nConnection: close\r\n\r\n"));
        string response = await new StreamReader(client.GetStream()).ReadToEndAsync(server.Limit);

        Assert.StartsWith($"HTTP/1.1 {status}", response);
        Assert.Contains(words, response);
    }

    [Fact]
    public void The_app_and_the_tools_mean_the_same_by_a_good_impedance()
    {
        string source = File.ReadAllText(Repository.PathOf("tools/companion/src/ui/contact.ts")).Replace("_000", "000");

        Assert.Contains($"GOOD_OHMS = {Client.Impedance.GoodOhms};", source, StringComparison.Ordinal);
        Assert.Contains($"USABLE_OHMS = {Client.Impedance.UsableOhms};", source, StringComparison.Ordinal);
    }

    [Fact]
    public void It_listens_on_loopback_alone()
    {
        IEnumerable<IPEndPoint> listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal([IPAddress.Loopback], listeners.Where(end => end.Port == server.Address.Port).Select(end => end.Address));
    }

    [Fact]
    public async Task The_socket_carries_the_firmwares_packets_to_the_newest_page()
    {
        using ClientWebSocket first = await server.ConnectAsync();
        await ExpectStreamAsync(first);
        using ClientWebSocket second = await server.ConnectAsync();
        await ExpectStreamAsync(second);

        Assert.Contains("Another window", await ReasonForClosingAsync(first));
    }

    [Fact]
    public async Task A_page_that_has_gone_before_its_first_command_takes_nothing()
    {
        using ClientWebSocket page = await server.ConnectAsync();
        await ExpectStreamAsync(page);
        using ClientWebSocket gone = await server.ConnectAsync();
        await gone.CloseAsync(WebSocketCloseStatus.NormalClosure, "", server.Limit);

        for (int packet = 0; packet < 20; packet++)
            Assert.Equal(WebSocketMessageType.Binary, (await page.ReceiveAsync(new byte[256], server.Limit)).MessageType);
    }

    [Theory]
    [InlineData(WebSocketMessageType.Text, 2)]
    [InlineData(WebSocketMessageType.Binary, 0)]
    [InlineData(WebSocketMessageType.Binary, 5000)]
    public async Task What_is_no_command_closes_that_socket_alone(WebSocketMessageType type, int length)
    {
        using ClientWebSocket wrong = await server.ConnectAsync();
        await wrong.SendAsync(new byte[length], type, endOfMessage: true, server.Limit);
        Assert.Contains("binary message", await ReasonForClosingAsync(wrong));

        using ClientWebSocket next = await server.ConnectAsync();
        await ExpectStreamAsync(next);
    }

    [Fact]
    public void Without_a_built_app_it_says_what_is_missing()
    {
        using TempFolder empty = new();
        ProcessResult result = Tool.Run("app", "--files", empty.Root);
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("^headband: .*Node.*npm run build.*\n$", result.Error.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void A_port_in_use_is_named()
    {
        ProcessResult result = Tool.Run("app", "--files", server.Files, "--port", $"{server.Address.Port}");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("Choose another with --port", result.Error);
    }

    [Theory]
    [InlineData("--port", "70000")]
    [InlineData("--speed", "0")]
    public void A_number_out_of_range_is_a_wrong_call(string option, string value)
    {
        ProcessResult result = Tool.Run("app", option, value);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(option, result.Error);
    }

    private async Task ExpectStreamAsync(WebSocket socket)
    {
        await socket.SendAsync(Protocol.Commands.Start(7, StreamMode.Electrodes, cleaning: true, 1000),
            WebSocketMessageType.Binary, true, server.Limit);
        List<Packet?> packets = [];
        for (byte[] buffer = new byte[256]; packets.LastOrDefault() is not SamplesPacket;)
            packets.Add(Packet.Decode(buffer[..(await socket.ReceiveAsync(buffer, server.Limit)).Count]));

        Assert.Equal(7, Assert.IsType<StartReply>(packets[0]).Token);
        Assert.Equal(1000, ((SamplesPacket)packets[^1]!).FirstIndex);
    }

    private async Task<string?> ReasonForClosingAsync(WebSocket socket)
    {
        while (socket.CloseStatus is null)
            await socket.ReceiveAsync(new byte[256], server.Limit);
        return socket.CloseStatusDescription;
    }

    /// <summary><c>headband app</c> on a free port with a two-file app, so that these tests need no Node.</summary>
    public sealed class Server : IDisposable
    {
        private readonly TempFolder _folder = new();
        private readonly CancellationTokenSource _hang = new(TimeSpan.FromMinutes(10));
        private readonly Process _process;

        public Server()
        {
            Directory.CreateDirectory(Path.Combine(Files, "assets"));
            File.WriteAllText(Path.Combine(Files, "index.html"), "the page");
            File.WriteAllText(Path.Combine(Files, "assets", "app.js"), "");
            File.WriteAllText(_folder.PathOf("outside.html"), "not the app's");
            _process = Process.Start(new ProcessStartInfo("dotnet", [Tool.Dll, "app", "--port", "0", "--files", Files])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,

                // What would add an address to an ordinary ASP.NET server.
                Environment = { ["ASPNETCORE_URLS"] = "http://127.0.0.2:0", ["ASPNETCORE_PREFERHOSTINGURLS"] = "true" },
            })!;
            Address = new Uri(_process.StandardOutput.ReadLine()
                ?? throw new InvalidOperationException(_process.StandardError.ReadToEnd()));
        }

        public string Files => _folder.PathOf("app");

        public Uri Address { get; }

        public CancellationToken Limit => _hang.Token;

        public async Task<ClientWebSocket> ConnectAsync()
        {
            ClientWebSocket socket = new();
            socket.Options.Proxy = null;
            socket.Options.SetRequestHeader("Origin", $"http://{Address.Authority}");
            await socket.ConnectAsync(new Uri($"ws://{Address.Authority}/stream"), Limit);
            return socket;
        }

        public void Dispose()
        {
            _process.Kill();
            _process.WaitForExit();
            _process.Dispose();
            _hang.Dispose();
            _folder.Dispose();
        }
    }
}
