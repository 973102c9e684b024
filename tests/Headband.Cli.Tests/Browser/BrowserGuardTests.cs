using System.Net;
using System.Net.WebSockets;
using System.Text;
using Headband.Relay;

namespace Headband.Cli.Tests;

/// <summary>Who may be the browser source's page. The guards that it shares with the app are in <see cref="AppTests"/>.</summary>
public sealed class BrowserGuardTests : IDisposable
{
    private readonly BrowserTransport _transport = new(show: _ => null);

    private static CancellationToken Limit { get; } = new CancellationTokenSource(TimeSpan.FromMinutes(20)).Token;

    private string Key => _transport.Address.Fragment[1..];

    public void Dispose() => Task.Run(() => _transport.DisposeAsync().AsTask()).Wait();

    [Theory]
    [InlineData("", "http://HERE", "HERE")]
    [InlineData("00000000000000000000000000000000", "http://HERE", "HERE")]
    [InlineData("KEY", null, "HERE")]
    [InlineData("KEY", "https://other.example", "HERE")]
    [InlineData("KEY", "http://other.example", "other.example")]
    public async Task A_socket_needs_the_key_and_the_pages_own_origin_and_host(string key, string? origin, string host)
    {
        using ClientWebSocket socket = new();
        await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync(socket, key, origin, host));

        Assert.Equal(HttpStatusCode.Forbidden, socket.HttpStatusCode);
    }

    [Fact]
    public async Task The_key_is_new_on_every_run_and_in_no_file()
    {
        await using BrowserTransport other = new(show: _ => null);
        using HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

        Assert.NotEqual(other.Address.Fragment, _transport.Address.Fragment);
        foreach (string path in new[] { "/", "/relay.js", "/missing" })
        {
            using HttpResponseMessage response = await http.GetAsync(new Uri(_transport.Address, path));
            Assert.DoesNotContain(Key, await response.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task A_second_window_cannot_take_the_link()
    {
        using ClientWebSocket first = await OpenPageAsync("""{"chosen":"Ann"}""");
        using ClientWebSocket second = new();
        await ConnectAsync(second);
        Assert.Contains("Another window", await FarewellAsync(second));

        Task connecting = _transport.ConnectAsync(Limit).AsTask();
        Assert.Equal("""{"connect":1}""", await ReceiveAsync(first));
        await SendAsync(first, """{"done":1,"problem":"Out of\nrange."}""");
        Assert.Equal("Out of range.", (await Assert.ThrowsAsync<IOException>(() => connecting)).Message);
    }

    [Fact]
    public async Task A_page_that_comes_back_must_bring_the_same_headband()
    {
        using ClientWebSocket first = await OpenPageAsync("""{"chosen":"Ann"}""");
        await first.CloseAsync(WebSocketCloseStatus.NormalClosure, null, Limit);
        IOException closed = await Assert.ThrowsAsync<IOException>(() => _transport.ConnectAsync(Limit).AsTask());
        Assert.Contains("page was closed", closed.Message);

        using ClientWebSocket second = await OpenPageAsync("""{"chosen":"Bob"}""");
        Assert.Contains("another headband", await FarewellAsync(second));
    }

    [Theory]
    [InlineData("{", 1)]
    [InlineData("""{"done":"x"}""", 1)]
    [InlineData(" ", 100_000)]
    public async Task What_cannot_be_read_closes_that_page_alone(string text, int times)
    {
        using ClientWebSocket wrong = await OpenPageAsync(string.Concat(Enumerable.Repeat(text, times)));
        Assert.Contains("cannot read", await FarewellAsync(wrong));

        using ClientWebSocket next = await OpenPageAsync("{}");
    }

    private static Task SendAsync(WebSocket socket, string text) =>
        socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, Limit);

    private static async Task<string> ReceiveAsync(WebSocket socket)
    {
        byte[] buffer = new byte[1024];
        return Encoding.UTF8.GetString(buffer, 0, (await socket.ReceiveAsync(buffer, Limit)).Count);
    }

    private static async Task<string?> FarewellAsync(WebSocket socket)
    {
        await ReceiveAsync(socket);
        return socket.CloseStatusDescription;
    }

    private async Task<ClientWebSocket> OpenPageAsync(string firstWords)
    {
        ClientWebSocket socket = new();
        await ConnectAsync(socket);
        Assert.Contains(Protocol.Gatt.ServiceUuid, await ReceiveAsync(socket));
        await SendAsync(socket, firstWords);
        return socket;
    }

    private Task ConnectAsync(ClientWebSocket socket, string key = "KEY", string? origin = "http://HERE", string host = "HERE")
    {
        string here = _transport.Address.Authority;
        (socket.Options.Proxy, socket.Options.CollectHttpResponseDetails) = (null, true);
        socket.Options.SetRequestHeader("Origin", origin?.Replace("HERE", here));
        socket.Options.SetRequestHeader("Host", host.Replace("HERE", here));
        return socket.ConnectAsync(new Uri($"ws://{here}/stream?key={key.Replace("KEY", Key)}"), Limit);
    }
}
