namespace Headband.Benches;

/// <summary>A transport whose commands and packets a test can change on their way.</summary>
internal sealed class TamperedTransport(IHeadbandTransport inner) : IHeadbandTransport
{
    private readonly Queue<ReceivedPacket> _waiting = new();

    /// <summary>What arrives in place of each packet.</summary>
    public Func<byte[], byte[][]> Incoming { get; set; } = packet => [packet];

    /// <summary>What is sent in place of each command; null for nothing.</summary>
    public Func<byte[], byte[]?> Outgoing { get; set; } = command => command;

    /// <summary>While true, connecting fails.</summary>
    public Func<bool> OutOfRange { get; set; } = () => false;

    public TimeProvider Clock => inner.Clock;

    public async ValueTask ConnectAsync(CancellationToken cancellation)
    {
        if (OutOfRange())
            throw new IOException("Out of range.");
        await inner.ConnectAsync(cancellation);
    }

    public ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation) =>
        Outgoing(command.ToArray()) is { } sent ? inner.SendAsync(sent, cancellation) : ValueTask.CompletedTask;

    public async ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        long began = Clock.GetTimestamp();
        while (_waiting.Count == 0)
        {
            TimeSpan left = timeout - Clock.GetElapsedTime(began);
            if (left <= TimeSpan.Zero || await inner.ReceiveAsync(left, cancellation) is not { } packet)
                return null;
            foreach (byte[] bytes in Incoming(packet.Bytes))
                _waiting.Enqueue(packet with { Bytes = bytes });
        }

        return _waiting.Dequeue();
    }

    public ValueTask DisposeAsync() => inner.DisposeAsync();
}
