using Headband.Client;

namespace Headband.Simulator;

/// <summary>
/// One BLE connection, from the peripheral's stack to the central's app. Packets move only at connection events, a few at a
/// time, and a notification longer than the MTU allows is cut without a word, as on the real stack.
/// </summary>
public sealed class BleLink(VirtualClock clock, BleOptions? options = null)
{
    private const int FirstMtu = 23;
    private const int AttHeaderBytes = 3;

    private readonly Queue<byte[]> _notifications = new();
    private readonly Queue<byte[]> _writes = new();
    private readonly Queue<ReceivedPacket> _received = new();
    private int _connection;
    private long _stalledUntil;
    private long _refusingUntil;
    private long _heldUntil;

    /// <summary>For the peripheral: a central has come (true) or gone.</summary>
    public event Action<bool>? ConnectionChanged;

    /// <summary>For the peripheral.</summary>
    public event Action<int>? MtuChanged;

    /// <summary>For the peripheral: the central has written a value.</summary>
    public event Action<byte[]>? Written;

    /// <summary>A change applies from the next connection event; the MTU's, from the next connection.</summary>
    public BleOptions Options { get; set; } = options ?? new BleOptions();

    /// <summary>Set by the peripheral. Without it no central can connect.</summary>
    public bool IsAdvertising { get; set; }

    public bool IsConnected { get; private set; }

    public int Mtu { get; private set; } = FirstMtu;

    /// <summary>A defect: says which notifications vanish after the stack has taken them.</summary>
    public Func<byte[], bool>? Loses { get; set; }

    /// <summary>Notifications that were longer than the MTU allowed.</summary>
    public int CutPackets { get; private set; }

    /// <summary>Notifications that the stack had no room for.</summary>
    public int RefusedPackets { get; private set; }

    /// <summary>For the peripheral: queues a notification, or returns false if there is no connection or no room.</summary>
    public bool Notify(ReadOnlySpan<byte> packet)
    {
        clock.Charge(clock.Costs.Notify);
        if (!IsConnected)
            return false;
        if (_notifications.Count >= Options.Buffers || clock.Nanoseconds < _refusingUntil)
        {
            RefusedPackets++;
            return false;
        }

        int length = Math.Min(packet.Length, Mtu - AttHeaderBytes);
        CutPackets += length < packet.Length ? 1 : 0;
        _notifications.Enqueue(packet[..length].ToArray());
        return true;
    }

    /// <summary>For the central: connects, in place of any earlier connection. False if nothing advertises.</summary>
    public bool Connect()
    {
        Disconnect();
        if (!IsAdvertising)
            return false;

        int connection = _connection;
        _received.Clear();
        IsConnected = true;
        ConnectionChanged?.Invoke(true);
        ScheduleEvent(connection);
        clock.After(Options.MtuDelay, () =>
        {
            if (connection == _connection && Options.Mtu != FirstMtu)
                ChangeMtu(Options.Mtu);
        });
        return true;
    }

    /// <summary>Drops the link from either side. Whatever has not crossed it is lost.</summary>
    public void Disconnect()
    {
        if (!IsConnected)
            return;

        _connection++;
        _notifications.Clear();
        _writes.Clear();
        (IsConnected, Mtu) = (false, FirstMtu);
        ConnectionChanged?.Invoke(false);
    }

    public void ChangeMtu(int mtu)
    {
        Mtu = mtu;
        MtuChanged?.Invoke(mtu);
    }

    /// <summary>For the central: queues a write. One crosses at each connection event.</summary>
    public void Write(ReadOnlySpan<byte> value)
    {
        if (IsConnected)
            _writes.Enqueue(value.ToArray());
    }

    /// <summary>For the central: the oldest notification that has arrived.</summary>
    public bool TryReceive(out ReceivedPacket packet)
    {
        packet = default;
        if (clock.Nanoseconds < _heldUntil || !_received.TryDequeue(out packet))
            return false;

        packet = packet with { Timestamp = Math.Max(packet.Timestamp, _heldUntil) };
        return true;
    }

    /// <summary>Interference: nothing crosses either way, so the buffers fill and the stack begins to refuse.</summary>
    public void Stall(TimeSpan duration) => _stalledUntil = clock.Deadline(duration);

    /// <summary>The stack is out of memory and refuses every notification. Writes still arrive.</summary>
    public void Refuse(TimeSpan duration) => _refusingUntil = clock.Deadline(duration);

    /// <summary>The phone is busy: notifications cross, but its app gets them in one burst afterwards.</summary>
    public void Hold(TimeSpan duration) => _heldUntil = clock.Deadline(duration);

    private void ScheduleEvent(int connection) => clock.After(Options.ConnectionInterval, () => RunEvent(connection));

    private void RunEvent(int connection)
    {
        if (connection != _connection)
            return;

        ScheduleEvent(connection);
        if (clock.Nanoseconds < _stalledUntil)
            return;

        for (int sent = 0; sent < Options.PacketsPerEvent && _notifications.TryDequeue(out byte[]? packet); sent++)
        {
            if (Loses?.Invoke(packet) != true)
                _received.Enqueue(new ReceivedPacket(packet, clock.Nanoseconds));
        }

        if (_writes.TryDequeue(out byte[]? value))
        {
            clock.AfterTurn(clock.Costs.RadioEvent);
            Written?.Invoke(value);
        }
    }
}
