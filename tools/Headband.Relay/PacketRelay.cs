using System.Net;
using System.Net.WebSockets;
using System.Text;
using Headband.Client;
using Microsoft.AspNetCore.Http;

namespace Headband.Relay;

/// <summary>Carries packets and commands, unchanged and one to a message, between a headband and the newest WebSocket.</summary>
/// <param name="open">Makes a transport that is not yet connected.</param>
/// <param name="report">Takes the reason whenever the headband's link fails.</param>
internal sealed class PacketRelay(Func<IHeadbandTransport> open, Action<string> report) : IAsyncDisposable
{
    // The app shows the reason that comes with this code, and does not connect again by itself.
    public const WebSocketCloseStatus Final = (WebSocketCloseStatus)4000;

    private const int MostReasonBytes = 123;
    private const int MostCommandBytes = 200;

    // Also the longest that a simulator runs on before it notices a command.
    private static readonly TimeSpan ReceiveStep = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(2);

    // A page sends a command at once. One that is silent but stays this long is there too.
    private static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(1);

    private static readonly Ending Replaced = new(Final, "Another window has taken the headband.");
    private static readonly Ending Left = new(WebSocketCloseStatus.NormalClosure, "");

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Lock _newestLock = new();
    private (long Visit, TaskCompletionSource Replaced) _newest = (0, new());
    private long _visits;

    // Opened at once, so that a bad source fails the command and not the page. It is kept, so a simulator keeps its settings.
    private IHeadbandTransport? _transport = open();

    /// <summary>Takes the headband from whichever page has it, since a page that reloads may not have said goodbye yet.</summary>
    public async Task ServeAsync(HttpContext visit, CancellationToken cancellation)
    {
        // Before the handshake is answered: after that the page can open its next socket, which must count as newer.
        long number = Interlocked.Increment(ref _visits);
        using WebSocket socket = await visit.WebSockets.AcceptWebSocketAsync();

        // A handshake that a page gave up can be served after its next one, and must not take the headband from that.
        Task<byte[]?> first = ReceiveCommandAsync(socket);
        await Task.WhenAny(first, Task.Delay(SignOfLife, cancellation));
        if (socket.State != WebSocketState.Open)
        {
            await CloseAsync(socket, Left);
            return;
        }

        Task replaced = TakeOver(number);
        await _turn.WaitAsync(cancellation);
        Ending ending;
        try
        {
            ending = replaced.IsCompleted ? Replaced : await RelayAsync(socket, first, replaced, cancellation);
        }
        finally
        {
            _turn.Release();
        }

        await CloseAsync(socket, ending);
    }

    public async ValueTask DisposeAsync()
    {
        await DropTransportAsync();
        _turn.Dispose();
    }

    private static async Task PassPacketsAsync(IHeadbandTransport transport, WebSocket socket, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            if (await transport.ReceiveAsync(ReceiveStep, stop) is ReceivedPacket packet)
            {
                await socket.SendAsync(packet.Bytes, WebSocketMessageType.Binary, endOfMessage: true,
                    CancellationToken.None).WaitAsync(stop);
            }
        }
    }

    private static async Task PassCommandsAsync(
        WebSocket socket, Task<byte[]?> first, IHeadbandTransport transport, CancellationToken stop)
    {
        // Cancelling the receive itself would abort the socket, and the page would never hear the reason.
        for (Task<byte[]?> next = first; await next.WaitAsync(stop) is { } command; next = ReceiveCommandAsync(socket))
            await transport.SendAsync(command, stop);
    }

    /// <summary>Null if the page has said goodbye.</summary>
    private static async Task<byte[]?> ReceiveCommandAsync(WebSocket socket)
    {
        byte[] command = new byte[MostCommandBytes + 1];
        for (int length = 0; ;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(command.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
                return null;
            if (part.MessageType != WebSocketMessageType.Binary || length > MostCommandBytes
                || (part.EndOfMessage && length == 0))
            {
                throw new ProtocolViolationException($"A command is one binary message of 1 to {MostCommandBytes} bytes.");
            }

            if (part.EndOfMessage)
                return command[..length];
        }
    }

    /// <summary>No page is reading, so no brain data should flow, and no battery drain.</summary>
    private static async Task StopStreamAsync(IHeadbandTransport transport)
    {
        using CancellationTokenSource limit = new(FarewellLimit);
        try
        {
            await transport.SendAsync(Protocol.Commands.Stop(token: 0), limit.Token);
        }
        catch (Exception down) when (down is IOException or TimeoutException or OperationCanceledException)
        {
            // The link is down, which has stopped the stream too.
        }
    }

    private static async Task CloseAsync(WebSocket socket, Ending ending)
    {
        string reason = ending.Reason;
        while (Encoding.UTF8.GetByteCount(reason) > MostReasonBytes)
            reason = reason[..^2] + "…";
        using CancellationTokenSource limit = new(FarewellLimit);
        try
        {
            await socket.CloseAsync(ending.Status, reason, limit.Token);
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException)
        {
            // The page has already left.
        }
    }

    /// <summary>Ends the turn of any older visit. The task ends when a newer one has come.</summary>
    private Task TakeOver(long visit)
    {
        lock (_newestLock)
        {
            if (visit < _newest.Visit)
                return Task.CompletedTask;
            _newest.Replaced.SetResult();
            _newest = (visit, new(TaskCreationOptions.RunContinuationsAsynchronously));
            return _newest.Replaced.Task;
        }
    }

    private async Task<Ending> RelayAsync(WebSocket socket, Task<byte[]?> command, Task replaced, CancellationToken cancellation)
    {
        try
        {
            IHeadbandTransport transport = _transport ??= open();
            await transport.ConnectAsync(cancellation);
            using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            Task[] directions =
            [
                PassCommandsAsync(socket, command, transport, stop.Token),
                Task.Run(() => PassPacketsAsync(transport, socket, stop.Token), CancellationToken.None),
            ];
            Task first = await Task.WhenAny([.. directions, replaced]);
            await stop.CancelAsync();
            await Task.WhenAll(directions).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await StopStreamAsync(transport);
            await first;
            return first == replaced ? Replaced : Left;
        }
        catch (Exception over) when (over is EndOfStreamException or InvalidDataException)
        {
            await DropTransportAsync();
            return new(Final, over is EndOfStreamException ? "The recording has ended. Connect to play it again." : over.Message);
        }
        catch (Exception down) when (down is IOException or TimeoutException or UnauthorizedAccessException)
        {
            report(down.Message.ReplaceLineEndings(" "));
            return new(WebSocketCloseStatus.EndpointUnavailable, down.Message);
        }
        catch (ProtocolViolationException wrong)
        {
            return new(WebSocketCloseStatus.PolicyViolation, wrong.Message);
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException)
        {
            return new(WebSocketCloseStatus.EndpointUnavailable, "");
        }
    }

    private ValueTask DropTransportAsync() =>
        Interlocked.Exchange(ref _transport, null)?.DisposeAsync() ?? ValueTask.CompletedTask;

    private readonly record struct Ending(WebSocketCloseStatus Status, string Reason);
}
