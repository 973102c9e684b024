using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// The BLE link. It sends nothing while a change of connection is unread, so no packet reaches a central it was not meant for.
/// </summary>
internal sealed class RadioLink : Link
{
    public readonly RadioInbox Inbox = new();

    private readonly IRadio _radio;
    private int _seenChanges;
    private int _connection;

    public RadioLink(IRadio radio, JobBoard board, IClock clock, SendQueue queue)
        : base(board, clock, queue, Jobs.SendRadio, Jobs.UnpackRadio, new byte[RadioInbox.MaxWriteBytes])
    {
        _radio = radio;
        MaxPacket = RadioInbox.DefaultMtu - Gatt.NotificationOverhead;
    }

    public override bool Transmit(byte[] bytes, int offset, int count)
    {
        // Sending is also the time to listen: about once a packet.
        RadioInbox inbox = Inbox;
        bool changed = inbox.Changes != _seenChanges;
        if (changed || (inbox.Written != inbox.Taken && CommandLength == 0))
            Board.Pending |= Jobs.ReceiveRadio;

        if (changed || (PausedUntil != 0 && IsPaused()))
            return false;
        if (_radio.Notify(bytes, offset, count))
            return true;

        Pause();
        return false;
    }

    /// <summary>Asks for a turn if there is something to do.</summary>
    public void Poll()
    {
        RadioInbox inbox = Inbox;
        if (inbox.Changes != _seenChanges || (inbox.Written != inbox.Taken && CommandLength == 0))
            Board.Pending |= Jobs.ReceiveRadio;
        else if (Busy && !IsPaused())
            Wake();
    }

    /// <summary>Does one slice of receiving: reads a change of connection, or takes a command.</summary>
    public RadioNews Receive()
    {
        RadioInbox inbox = Inbox;
        int changes = inbox.Changes;
        if (changes != _seenChanges)
        {
            _seenChanges = changes;
            Board.Pending |= Jobs.ReceiveRadio | Jobs.SendRadio;
            return ReadConnection();
        }

        int length = CommandLength == 0 ? inbox.Take(Command, _connection) : 0;
        if (length == RadioInbox.Stale)
        {
            Board.Pending |= Jobs.ReceiveRadio;
        }
        else if (length != 0)
        {
            CommandLength = length;
            CommandIsAuthenticated = inbox.TakenAuthenticated;
            Board.Pending |= Jobs.Command;
        }

        return RadioNews.None;
    }

    private RadioNews ReadConnection()
    {
        RadioInbox inbox = Inbox;
        int room = inbox.Mtu - Gatt.NotificationOverhead;
        int before = MaxPacket;
        MaxPacket = room < Packet.MaxBytes ? room : Packet.MaxBytes;
        if (inbox.Connection == _connection)
            return MaxPacket == before ? RadioNews.None : RadioNews.MtuChanged;

        _connection = inbox.Connection;
        Clear();
        return RadioNews.CentralChanged;
    }
}
