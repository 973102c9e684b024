using System.Diagnostics.CodeAnalysis;
using Headband.Protocol;

namespace Headband.Client;

/// <summary>
/// Matches replies to commands over a transport. There is no background reader: whoever waits for something takes turns at
/// receiving, so a simulated headband runs only as fast as it is read. Times are seconds since this object was made.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to free unless its wait handle is used.")]
internal sealed class Link(IHeadbandTransport transport, Action<Packet, double> onPacket)
{
    public const double ReplySeconds = 3;

    private const double MtuSeconds = 3;

    // One waiter keeps the others from the transport for no longer than this.
    private const double LongestTurnSeconds = 0.1;
    private const double ShortestTurnSeconds = 0.001;

    // A round trip takes a tenth of a second while streaming, so a few may overlap. The device has room for that many.
    private const int MostOutstanding = 3;
    private const int Tokens = 256;

    private readonly long _origin = transport.Clock.GetTimestamp();
    private readonly SemaphoreSlim _receiving = new(1);
    private readonly SemaphoreSlim _sending = new(1);
    private readonly SemaphoreSlim _requesting = new(MostOutstanding);
    private readonly Request?[] _unanswered = new Request?[Tokens];
    private int _lastToken;
    private double _sleptSeconds;

    public DateTimeOffset Epoch { get; } = transport.Clock.GetUtcNow();

    public double Now => Seconds(transport.Clock.GetTimestamp());

    public bool IsSending => _sending.CurrentCount == 0;

    /// <summary>Nothing that arrived before this time is still unread.</summary>
    public double ReadUpTo { get; private set; }

    /// <summary>When the headband was last heard.</summary>
    public double LastHeard { get; private set; }

    /// <summary>How far the calendar is ahead of this clock, which on Linux and macOS stops during a sleep.</summary>
    public double CalendarLead => (transport.Clock.GetUtcNow() - Epoch).TotalSeconds - Now;

    /// <summary>Puts the clock forward by the length of a sleep. That time does not count as the headband's silence.</summary>
    public void AddSleep(double seconds)
    {
        _sleptSeconds += seconds;
        ReadUpTo += seconds;
        LastHeard += seconds;
    }

    /// <summary>Sends a command and waits for its acknowledgement.</summary>
    /// <param name="build">Makes the command from its token.</param>
    /// <param name="onReply">Sees an acknowledgement and its arrival time before any later packet is read.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<TReply> RequestAsync<TReply>(
        Func<int, byte[]> build, Action<TReply, double>? onReply, CancellationToken cancellation)
        where TReply : ReplyPacket
    {
        await _requesting.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            // A phone may still be negotiating the MTU when the first commands arrive.
            double patience = Now + MtuSeconds;
            while (true)
            {
                ReplyPacket reply = await ExchangeAsync(Register(build, onReply), cancellation).ConfigureAwait(false);
                if (reply is TReply { Result: CommandResult.Ok } acknowledgement)
                    return acknowledgement;
                if (reply.Result != CommandResult.MtuTooSmall || Now > patience)
                    throw new RefusedException(reply);
                await WaitAsync(() => false, LongestTurnSeconds, cancellation).ConfigureAwait(false);
            }
        }
        finally
        {
            _requesting.Release();
        }
    }

    /// <summary>Sends a command that can be done without: nobody waits for its reply, and a failure is ignored.</summary>
    public async Task PostAsync<TReply>(Func<int, byte[]> build, Action<TReply, double>? onReply)
        where TReply : ReplyPacket
    {
        try
        {
            await SendAsync(Register(build, onReply).Command, CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is IOException or TimeoutException or ObjectDisposedException)
        {
            // A link that is down shows in receiving.
        }
    }

    /// <summary>Reads packets until the condition holds. False if time runs out first.</summary>
    public async ValueTask<bool> WaitAsync(Func<bool> done, double seconds, CancellationToken cancellation)
    {
        double deadline = Now + seconds;
        while (!done() && ReadUpTo < deadline)
            await TakeTurnAsync(done, deadline, cancellation).ConfigureAwait(false);
        return done();
    }

    /// <summary>Reads one packet, if one comes by the deadline and the condition does not hold already.</summary>
    public async ValueTask TakeTurnAsync(Func<bool> done, double deadline, CancellationToken cancellation)
    {
        await _receiving.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (done())
                return;
            var timeout = TimeSpan.FromSeconds(Math.Clamp(deadline - Now, ShortestTurnSeconds, LongestTurnSeconds));
            double began = Now;
            if (await transport.ReceiveAsync(timeout, cancellation).ConfigureAwait(false) is { } received)
                Dispatch(received);
            else
                ReadUpTo = Math.Min(Now, began + timeout.TotalSeconds);
        }
        finally
        {
            _receiving.Release();
        }
    }

    private Request Register<TReply>(Func<int, byte[]> build, Action<TReply, double>? onReply)
        where TReply : ReplyPacket
    {
        int token = Interlocked.Increment(ref _lastToken) & (Tokens - 1);
        return _unanswered[token] = new Request(build(token), (reply, arrived) =>
        {
            if (reply is TReply { Result: CommandResult.Ok } acknowledgement)
                onReply?.Invoke(acknowledgement, arrived);
        });
    }

    private async Task<ReplyPacket> ExchangeAsync(Request request, CancellationToken cancellation)
    {
        try
        {
            await SendAsync(request.Command, cancellation).ConfigureAwait(false);
            await WaitAsync(() => request.Reply is not null, ReplySeconds, cancellation).ConfigureAwait(false);
            return request.Reply
                ?? throw new TimeoutException(
                    $"The headband did not answer {request.Code}. Check that it is awake and connected.");
        }
        finally
        {
            request.Abandon();
        }
    }

    private async ValueTask SendAsync(byte[] command, CancellationToken cancellation)
    {
        await _sending.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await transport.SendAsync(command, cancellation).ConfigureAwait(false);
        }
        finally
        {
            _sending.Release();
        }
    }

    private void Dispatch(ReceivedPacket received)
    {
        ReadUpTo = LastHeard = Seconds(received.Timestamp);
        switch (Packet.Decode(received.Bytes))
        {
            case ReplyPacket reply:
                _unanswered[reply.Token]?.Answer(reply, LastHeard);
                break;
            case Packet packet:
                onPacket(packet, LastHeard);
                break;
        }
    }

    private double Seconds(long timestamp) =>
        _sleptSeconds + ((double)(timestamp - _origin) / transport.Clock.TimestampFrequency);

    private sealed class Request(byte[] command, Action<ReplyPacket, double> onReply)
    {
        private volatile bool _closed;

        public byte[] Command => command;

        public CommandCode Code => (CommandCode)command[0];

        public ReplyPacket? Reply { get; private set; }

        public void Abandon() => _closed = true;

        public void Answer(ReplyPacket reply, double arrived)
        {
            if (_closed || reply.Command != Code)
                return;
            _closed = true;
            onReply(reply, arrived);
            Reply = reply;
        }
    }
}
