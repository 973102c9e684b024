using System.Text;

namespace Headband.Transports;

/// <summary>A <see cref="CytonBoard"/> on a serial line. Commands and frames may come from different threads.</summary>
internal sealed class CytonPort(IBytePort port, TimeProvider clock)
{
    private readonly Lock _line = new();
    private readonly CytonBoard _board = new();
    private readonly CytonCommandReader _commands = new(clock);
    private readonly byte[] _received = new byte[256];

    // Packets that a host left unread would come before the next reply or stream, and BrainFlow gives up after 500 bytes of them.
    private bool _mayHoldPackets;

    // Frames that the host has missed since the last one that it got.
    private long _missed;

    /// <summary>Raised with the length of a loss that the one-byte sample number cannot show, when packets flow again.</summary>
    public event Action<long>? LossHidden;

    public bool Streaming => _board.Streaming;

    /// <inheritdoc cref="CytonBoard.HasTrigger"/>
    public bool HasTrigger
    {
        set => _board.HasTrigger = value;
    }

    /// <summary>Carries out the commands that come within the time-out.</summary>
    public void Serve(TimeSpan timeout)
    {
        int count = port.Read(_received, timeout);
        lock (_line)
        {
            Execute(_commands.TakeOverdue());
            foreach (byte next in _received.AsSpan(0, count))
                Execute(_commands.Add(next));
        }
    }

    /// <summary>Sends a frame if the host wants frames. One that it is too slow to take is lost, and so is its number.</summary>
    public void Send(ReadOnlySpan<double> microvolts, int triggerLevels = 0)
    {
        Span<byte> packet = stackalloc byte[CytonBoard.PacketBytes];
        long missed;
        lock (_line)
        {
            if (!_board.Streaming)
                return;
            _board.WritePacket(microvolts, triggerLevels, packet);
            _mayHoldPackets = true;
            (missed, _missed) = port.TryWrite(packet) ? (_missed, 0L) : (0L, _missed + 1);
        }

        if (missed > byte.MaxValue)
            LossHidden?.Invoke(missed);
    }

    public void Skip(long frames)
    {
        lock (_line)
        {
            _board.Skip(frames);
            _missed += frames;
        }
    }

    private void Execute(string? command)
    {
        if (command is null)
            return;
        bool wasStreaming = _board.Streaming;
        string? reply = _board.Execute(command);
        if (!wasStreaming)
            _missed = 0;
        if (_mayHoldPackets && (reply is not null || (_board.Streaming && !wasStreaming)))
        {
            port.DiscardUnread();
            _mayHoldPackets = false;
        }

        if (reply is not null)
            port.TryWrite(Encoding.ASCII.GetBytes(reply));
    }
}
