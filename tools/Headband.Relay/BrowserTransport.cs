using System.Diagnostics.CodeAnalysis;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using Headband.Client;
using Headband.Protocol;
using Microsoft.AspNetCore.Http;

namespace Headband.Relay;

/// <summary>
/// A headband over Web Bluetooth, through a page that this serves. Other users of the computer can reach loopback and send
/// any Origin, so the page must also show a key, which only its address holds.
/// </summary>
[SuppressMessage("Usage", "CA2213", Justification = "A SemaphoreSlim holds nothing to free unless its wait handle is used.")]
internal sealed class BrowserTransport : IHeadbandTransport
{
    private const int KeyDigits = 32;

    // A page that reloads may be back before its old socket is seen to close.
    private static readonly TimeSpan ReloadLimit = TimeSpan.FromSeconds(1);

    private readonly string _key = RandomNumberGenerator.GetHexString(KeyDigits, lowercase: true);
    private readonly SemaphoreSlim _seat = new(1);
    private readonly TaskCompletionSource _firstChoice = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly LocalServer _server;
    private readonly IDisposable? _shown;
    private volatile RelayPage? _page;
    private volatile string? _name;
    private bool _disposed;

    /// <param name="show">Brings the page's address to the user. What it returns is kept until the end.</param>
    public BrowserTransport(Func<Uri, IDisposable?> show)
    {
        Dictionary<string, AppFile> files = new()
        {
            ["/"] = Load("relay.html", "text/html"),
            ["/relay.js"] = Load("relay.js", "text/javascript"),
        };
        _server = new LocalServer(port: 0, files.GetValueOrDefault, ServeAsync);
        Address = new Uri(_server.Address, "#" + _key);
        _shown = show(Address);
    }

    public Uri Address { get; }

    public TimeProvider Clock => TimeProvider.System;

    private RelayPage Page => _page ?? throw new IOException($"No page has the headband. Open {Address} and choose it.");

    /// <summary>The first call waits for as long as the user takes to choose a headband.</summary>
    public async ValueTask ConnectAsync(CancellationToken cancellation)
    {
        await _firstChoice.Task.WaitAsync(cancellation);
        await Page.ConnectAsync(cancellation);
    }

    public async ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation) =>
        await Page.WriteAsync(command, cancellation);

    public ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation) =>
        Page.Inbox.ReceiveAsync(timeout, cancellation);

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, true))
            return;
        _shown?.Dispose();
        await _server.DisposeAsync();
    }

    private static AppFile Load(string name, string type)
    {
        using StreamReader reader = new(typeof(BrowserTransport).Assembly.GetManifestResourceStream(name)!);
        return new AppFile($"{type}; charset=utf-8", Encoding.UTF8.GetBytes(reader.ReadToEnd()));
    }

    private async Task ServeAsync(HttpContext visit, CancellationToken stopping)
    {
        byte[] shown = Encoding.UTF8.GetBytes(visit.Request.Query["key"].ToString());
        if (!CryptographicOperations.FixedTimeEquals(shown, Encoding.UTF8.GetBytes(_key)))
        {
            visit.Response.StatusCode = StatusCodes.Status403Forbidden;
            return;
        }

        using WebSocket socket = await visit.WebSockets.AcceptWebSocketAsync();
        RelayPage page = new(socket, $"The browser's page was closed. Open {Address} and choose the headband again.");
        string farewell = "Another window has this page open. Use that one.";
        if (await _seat.WaitAsync(ReloadLimit, stopping))
        {
            try
            {
                await page.TellAsync(new { Gatt.ServiceUuid, Gatt.ControlUuid, Gatt.DataUuid, Name = _name });
                farewell = await page.ListenAsync(name => Choose(page, name), stopping);
            }
            finally
            {
                _seat.Release();
            }
        }

        await page.CloseAsync(farewell);
    }

    // A reconnection must never wander to another wearer's headband.
    private bool Choose(RelayPage page, string name)
    {
        if (_name is { Length: > 0 } && name != _name)
            return false;
        (_name, _page) = (name, page);
        _firstChoice.TrySetResult();
        return true;
    }
}
