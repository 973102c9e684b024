using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;
using System.Xml.Linq;
using System.Xml.XPath;

namespace Headband.Streaming.Lsl;

/// <summary>One stream's TCP port, which gives any inlet the header, or the samples from then on.</summary>
internal sealed class Outlet : IAsyncDisposable
{
    public const int MostVisitors = 32;

    // Six minutes of EEG, which is what liblsl asks for by default.
    private const int MostQueued = 90_000;
    private const int WriteBytes = 16 * 1024;

    private static readonly TimeSpan RequestLimit = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(2);

    private readonly string _uid = Guid.NewGuid().ToString();
    private readonly ConcurrentDictionary<Channel<byte[]>, bool> _queues = [];
    private readonly CancellationTokenSource _closing = new();
    private readonly CancellationTokenSource _abort = new();
    private readonly Socket _listener;
    private readonly XPathNavigator _header;
    private readonly byte[] _fullHeader;
    private readonly byte[] _feedHead;
    private readonly Task _accepting;
    private int _joined;
    private long _dropped;

    /// <summary>Takes over a socket that is listening.</summary>
    public Outlet(StreamDescription stream, Socket listener, string session, int servicePort)
    {
        (Name, _listener) = (stream.Name, listener);
        XElement header = stream.ToXml(_uid, session, ((IPEndPoint)listener.LocalEndPoint!).Port, servicePort);
        _header = new XPathDocument(header.CreateReader()).CreateNavigator().SelectSingleNode("info")!;
        _fullHeader = Serialize(header);
        header.Element("desc")!.ReplaceWith(new XElement("desc"));
        ShortHeader = Serialize(header);
        string accepted =
            $"LSL/110 200 OK\r\nUID: {_uid}\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n";
        _feedHead = [.. Encoding.ASCII.GetBytes(accepted), .. Sample.TestPatterns(stream)];
        _accepting = Task.Run(AcceptAsync);
    }

    public string Name { get; }

    /// <summary>The header without its details, which answers a query.</summary>
    public byte[] ShortHeader { get; }

    public int Inlets => _queues.Count;

    /// <summary>How many inlets have ever joined.</summary>
    public int Joined => Volatile.Read(ref _joined);

    /// <summary>Samples that inlets were too slow for.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    public bool Matches(string query) => Query.Matches(query, _header);

    /// <summary>Never waits: an inlet whose queue is full loses its oldest sample.</summary>
    public void Push(byte[] sample)
    {
        foreach ((Channel<byte[]> queue, _) in _queues)
            queue.Writer.TryWrite(sample);
    }

    /// <summary>Gives the inlets a moment to take what is queued, and ends their streams.</summary>
    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        _listener.Dispose();
        _abort.CancelAfter(FarewellLimit);
        await _accepting;
        _closing.Dispose();
        _abort.Dispose();
    }

    private static byte[] Serialize(XElement header) => Encoding.UTF8.GetBytes($"<?xml version=\"1.0\"?>\n{header}\n");

    /// <summary>One line for the header, two for a query, and up to an empty one for a feed. None if too long.</summary>
    private static async Task<string[]> ReadRequestAsync(Stream inlet, CancellationToken cancellation)
    {
        byte[] buffer = new byte[Query.MostBytes];
        for (int length = 0, read; length < buffer.Length; length += read)
        {
            if ((read = await inlet.ReadAsync(buffer.AsMemory(length), cancellation)) == 0)
                break;
            string[] lines = Encoding.UTF8.GetString(buffer, 0, length + read).Split("\r\n")[..^1];
            if (lines is ["LSL:fullinfo" or "LSL:streamfeed", ..] or ["LSL:shortinfo", _, ..] or [.., ""])
                return lines;
        }

        return [];
    }

    private static int? Field(string[] request, string name) =>
        request.Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(field => field[0].Equals(name, StringComparison.OrdinalIgnoreCase)) is [_, string text]
        && int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private async Task AcceptAsync()
    {
        List<Task> visits = [];
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                Socket visitor = await _listener.AcceptAsync(_closing.Token);
                visits.RemoveAll(visit => visit.IsCompletedSuccessfully);
                if (visits.Count < MostVisitors)
                    visits.Add(Task.Run(() => VisitAsync(visitor)));
                else
                    visitor.Dispose();
            }
            catch (Exception over) when (over is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                // A visitor left before it was let in, or the outlet is closing.
            }
        }

        await Task.WhenAll(visits);
    }

    private async Task VisitAsync(Socket visitor)
    {
        using Socket owned = visitor;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token);
        patience.CancelAfter(RequestLimit);
        try
        {
            visitor.NoDelay = true;
            using NetworkStream inlet = new(visitor);
            string[] request = await ReadRequestAsync(inlet, patience.Token);
            if (Answer(request) is byte[] answer)
                await inlet.WriteAsync(answer, patience.Token);
            else
                await FeedAsync(inlet, Math.Clamp(Field(request, "Max-Buffer-Length") ?? MostQueued, 1, MostQueued));

            // Closing with a read under way would reset the connection, and the last samples might never arrive.
            visitor.Shutdown(SocketShutdown.Send);
        }
        catch (Exception gone) when (gone is IOException or SocketException or OperationCanceledException)
        {
            // That concerns no other inlet.
        }
    }

    /// <summary>The whole answer, or null for a feed that is granted.</summary>
    private byte[]? Answer(string[] request) => request switch
    {
        ["LSL:fullinfo", ..] => _fullHeader,
        ["LSL:shortinfo", string query, ..] => Matches(query.Trim()) ? ShortHeader : [],
        [string first, ..] when first.StartsWith("LSL:streamfeed", StringComparison.Ordinal) => first.Split(' ') switch
        {
            [not "LSL:streamfeed/110", ..] => [.. "LSL/110 505 Version not supported\r\n\r\n"u8],
            [_, { Length: > 0 } uid, ..] when uid != _uid => [.. "LSL/110 404 Not found\r\n\r\n"u8],
            _ => null,
        },
        _ => [],
    };

    private async Task FeedAsync(Stream inlet, int capacity)
    {
        BoundedChannelOptions bound = new(capacity) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true };
        Channel<byte[]> queue = Channel.CreateBounded<byte[]>(bound, _ => Interlocked.Increment(ref _dropped));
        using CancellationTokenRegistration end = _closing.Token.Register(() => queue.Writer.TryComplete());
        _queues[queue] = true;
        Interlocked.Increment(ref _joined);
        try
        {
            // An inlet sends nothing more, so a read ends when it leaves. A quiet marker stream would not notice otherwise.
            await await Task.WhenAny(SendAsync(queue.Reader, inlet), inlet.ReadAsync(new byte[1], _abort.Token).AsTask());
        }
        finally
        {
            _queues.TryRemove(queue, out _);
            queue.Writer.TryComplete();
        }
    }

    private async Task SendAsync(ChannelReader<byte[]> queue, Stream inlet)
    {
        await inlet.WriteAsync(_feedHead, _abort.Token);
        using MemoryStream batch = new();
        while (await queue.WaitToReadAsync(_abort.Token))
        {
            batch.SetLength(0);
            while (batch.Length < WriteBytes && queue.TryRead(out byte[]? sample))
                batch.Write(sample);
            await inlet.WriteAsync(batch.GetBuffer().AsMemory(0, (int)batch.Length), _abort.Token);
        }
    }
}
