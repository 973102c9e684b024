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

    private static readonly Ending Replaced = new(Final, "Another window has taken the headband.");

    private readonly SemaphoreSlim _turn = new(1);
    private TaskCompletionSource _replaced = new();

    // Opened at once, so that a bad source fails the command and not the page. It is kept, so a simulator keeps its settings.
    private IHeadbandTransport? _transport = open();

    /// <summary>Takes the headband from whichever page has it, since a page that reloads may not have said goodbye yet.</summary>
    public async Task ServeAsync(HttpContext visit, CancellationToken cancellation)
    {
        // Before the handshake is answered: after that the page can open its next socket, which must find this one in place.
        TaskCompletionSource replaced = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Interlocked.Exchange(ref _replaced, replaced).TrySetResult();
        using WebSocket socket = await visit.WebSockets.AcceptWebSocketAsync();
        await _turn.WaitAsync(cancellation);
        Ending ending;
        try
        {
            ending = replaced.Task.IsCompleted ? Replaced : await RelayAsync(socket, replaced.Task, cancellation);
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

    private static async Task PassCommandsAsync(WebSocket socket, IHeadbandTransport transport, CancellationToken stop)
    {
        byte[] command = new byte[MostCommandBytes + 1];
        for (int length = 0; ;)
        {
            // Cancelling the receive itself would abort the socket, and the page would never hear the reason.
            WebSocketReceiveResult part = await socket
                .ReceiveAsync(new ArraySegment<byte>(command, length, command.Length - length),
                    CancellationToken.None).WaitAsync(stop);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
                return;
            if (part.MessageType != WebSocketMessageType.Binary || length > MostCommandBytes
                || (part.EndOfMessage && length == 0))
            {
                throw new ProtocolViolationException($"A command is one binary message of 1 to {MostCommandBytes} bytes.");
            }

            if (!part.EndOfMessage)
                continue;
            await transport.SendAsync(command.AsSpan(0, length).ToArray(), stop);
            length = 0;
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

    private async Task<Ending> RelayAsync(WebSocket socket, Task replaced, CancellationToken cancellation)
    {
        try
        {
            IHeadbandTransport transport = _transport ??= open();
            await transport.ConnectAsync(cancellation);
            using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            Task[] directions =
            [
                PassCommandsAsync(socket, transport, stop.Token),
                Task.Run(() => PassPacketsAsync(transport, socket, stop.Token), CancellationToken.None),
            ];
            Task first = await Task.WhenAny([.. directions, replaced]);
            await stop.CancelAsync();
            await Task.WhenAll(directions).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await StopStreamAsync(transport);
            await first;
            return first == replaced ? Replaced : new(WebSocketCloseStatus.NormalClosure, "");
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
