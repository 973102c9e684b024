using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Net.WebSockets;
using System.Text.Json;
using Headband.Client;
using Headband.Recordings;

namespace Headband.Relay;

/// <summary>
/// The tool's end of the WebSocket to relay.js. A binary message from the page is a packet. All else is JSON: the tool asks
/// for a connection or a write, the page answers each by its id, and says when a headband is chosen or its link is lost.
/// </summary>
/// <param name="socket">The page's socket.</param>
/// <param name="whenClosed">What the link fails with once the page has gone.</param>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to free unless its wait handle is used.")]
internal sealed class RelayPage(WebSocket socket, string whenClosed)
{
    private const int MostMessageBytes = 4096;

    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan WriteLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(2);

    // A connection's first write brings up the system's dialogue, in which the user types the passkey.
    private static readonly TimeSpan PairingLimit = TimeSpan.FromSeconds(90);

    private readonly ConcurrentDictionary<int, TaskCompletionSource<string?>> _asked = [];
    private readonly SemaphoreSlim _telling = new(1);
    private volatile PacketInbox _inbox = new();
    private volatile int _connectionId;
    private volatile bool _closed;
    private int _lastId;
    private bool _paired;

    public PacketInbox Inbox => _inbox;

    public Task ConnectAsync(CancellationToken cancellation)
    {
        int id = _connectionId = Interlocked.Increment(ref _lastId);
        (_inbox, _paired) = (new PacketInbox(), false);
        return AskAsync(id, new { Connect = id }, ConnectLimit, cancellation);
    }

    public async Task WriteAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation)
    {
        int id = Interlocked.Increment(ref _lastId);
        await AskAsync(id, new { Write = id, Bytes = command }, _paired ? WriteLimit : PairingLimit, cancellation);
        _paired = true;
    }

    public async Task TellAsync(object message)
    {
        await _telling.WaitAsync();
        try
        {
            byte[] json = JsonSerializer.SerializeToUtf8Bytes(message, JsonSerializerOptions.Web);
            await socket.SendAsync(json, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }
        catch (Exception gone) when (gone is WebSocketException or ObjectDisposedException or OperationCanceledException)
        {
            // A page that has gone shows in listening.
        }
        finally
        {
            _telling.Release();
        }
    }

    /// <summary>Takes the page's messages until one side is done, and gives the last words for its user.</summary>
    /// <param name="choose">Told the name of the headband that the user chose; false if it will not do.</param>
    /// <param name="stopping">The tool is done.</param>
    public async Task<string> ListenAsync(Func<string, bool> choose, CancellationToken stopping)
    {
        try
        {
            byte[] buffer = new byte[MostMessageBytes];
            while (true)
            {
                (WebSocketMessageType type, int length) = await ReceiveAsync(buffer).WaitAsync(stopping);
                if (type == WebSocketMessageType.Close)
                    return "";
                if (type == WebSocketMessageType.Binary)
                    _inbox.Add(buffer.AsSpan(0, length));
                else if (!Take(JsonSerializer.Deserialize<News>(buffer.AsSpan(0, length), JsonSerializerOptions.Web), choose))
                    return "That is another headband. Reload this page, and choose the one that the command began with.";
            }
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidDataException)
        {
            return "This page sent what the tool cannot read. Reload it.";
        }
        catch (Exception over) when (over is WebSocketException or OperationCanceledException)
        {
            return "The command has ended. You can close this page.";
        }
        finally
        {
            _closed = true;
            _inbox.Close(whenClosed);
            foreach (TaskCompletionSource<string?> answer in _asked.Values)
                answer.TrySetResult(whenClosed);
        }
    }

    public async Task CloseAsync(string farewell)
    {
        using CancellationTokenSource limit = new(FarewellLimit);
        try
        {
            await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, farewell, limit.Token);
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException)
        {
            // The page has already left.
        }
    }

    private bool Take(News news, Func<string, bool> choose)
    {
        if (news.Done is int id && _asked.TryGetValue(id, out TaskCompletionSource<string?>? answer))
            answer.TrySetResult(news.Problem);
        if (news.Lost == _connectionId)
            _inbox.Close("The Bluetooth link to the headband was lost.");
        return news.Chosen is null || choose(news.Chosen);
    }

    // Not cancellable: that would abort the socket, and the page would never hear the reason.
    private async Task<(WebSocketMessageType, int)> ReceiveAsync(byte[] buffer)
    {
        for (int length = 0; length < buffer.Length;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (part.EndOfMessage)
                return (part.MessageType, length);
        }

        throw new InvalidDataException();
    }

    private async Task AskAsync(int id, object request, TimeSpan limit, CancellationToken cancellation)
    {
        TaskCompletionSource<string?> answer = _asked[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (_closed)
                throw new IOException(whenClosed);
            await TellAsync(request).WaitAsync(limit, cancellation);
            if (await answer.Task.WaitAsync(limit, cancellation) is string problem)
                throw new IOException(PlainText.OneLine(problem));
        }
        catch (TimeoutException)
        {
            throw new IOException("The browser cannot reach the headband. Wake it with its button and bring it closer.");
        }
        finally
        {
            _asked.TryRemove(id, out _);
        }
    }

    private readonly record struct News(string? Chosen, int? Done, string? Problem, int? Lost);
}
