using System;

namespace Headband.Hal;

/// <summary>
/// Carries the radio's events to the firmware loop. The <c>On</c> methods are for the radio's handlers, which run one at a
/// time on their own thread; <see cref="Take"/> is for the loop. There is no lock: nanoCLR runs one thread at a time, each
/// field has one writer, and a counter moves only after what it announces is in place.
/// </summary>
public sealed class RadioInbox
{
    /// <summary>The MTU of every connection until the central negotiates another.</summary>
    public const int DefaultMtu = 23;

    /// <summary>The longest write that is accepted.</summary>
    public const int MaxWriteBytes = 128;

    public const int NoPasskey = -1;

    /// <summary>From <see cref="Take"/>: a write was passed over because the central has changed.</summary>
    public const int Stale = -1;

    /// <summary>The six digits to pair with. The loop sets it; while it is <see cref="NoPasskey"/>, accept no pairing.</summary>
    public int Passkey = NoPasskey;

    /// <summary>Counts changes of connection and of MTU, so that one comparison tells the loop whether to look further.</summary>
    public int Changes;

    /// <summary>Positions in the ring of writes. They differ while one waits.</summary>
    public int Written;

    public int Taken;

    /// <summary>Changes when a central comes or goes.</summary>
    public int Connection;

    public bool Connected;
    public int Mtu = DefaultMtu;

    /// <summary>Whether the write that <see cref="Take"/> last returned was encrypted and authenticated.</summary>
    public bool TakenAuthenticated;

    // A waiting write is its length, whether it was authenticated, the connection it came by, and its bytes. One that starts
    // near the end of the ring runs on into spare room instead of wrapping, so that it moves in one copy.
    private const int RingBytes = 256;
    private const int EntryHeaderBytes = 3;

    private readonly byte[] _ring = new byte[RingBytes + EntryHeaderBytes + MaxWriteBytes];

    // A quick central's first write can be reported before its connection, and then stands for that.
    private bool _connectionIsImplied;

    public void OnConnected()
    {
        Connected = true;
        Connection += _connectionIsImplied ? 0 : 1;
        _connectionIsImplied = false;
        Changes++;
    }

    public void OnDisconnected()
    {
        Connected = _connectionIsImplied = false;
        Mtu = DefaultMtu;
        Connection++;
        Changes++;
    }

    /// <summary>Takes the MTU as the stack gives it; zero, from before any exchange, means the default.</summary>
    public void OnMtuChanged(int mtu)
    {
        Mtu = mtu < DefaultMtu ? DefaultMtu : mtu;
        Changes++;
    }

    /// <summary>Copies a write to the control characteristic.</summary>
    /// <returns>Zero, or the ATT error code to answer the write with.</returns>
    public int OnWrite(byte[] value, int count, bool authenticated)
    {
        const int InvalidAttributeValueLength = 13;
        const int InsufficientResources = 17;

        if (count < 1 || count > MaxWriteBytes)
            return InvalidAttributeValueLength;
        if (Written - Taken + EntryHeaderBytes + count > RingBytes)
            return InsufficientResources;
        if (!Connected)
        {
            OnConnected();
            _connectionIsImplied = true;
        }

        int at = Written & (RingBytes - 1);
        _ring[at] = (byte)count;
        _ring[at + 1] = (byte)(authenticated ? 1 : 0);
        _ring[at + 2] = (byte)Connection;
        Array.Copy(value, 0, _ring, at + EntryHeaderBytes, count);
        Written += EntryHeaderBytes + count;
        return 0;
    }

    /// <summary>Moves the oldest write into a buffer of <see cref="MaxWriteBytes"/>.</summary>
    /// <param name="buffer">Where it goes.</param>
    /// <param name="connection">The <see cref="Connection"/> that the loop is serving. Another's write is never returned.</param>
    /// <returns>Its length; zero if none waits; <see cref="Stale"/> if there may be one on the next call.</returns>
    public int Take(byte[] buffer, int connection)
    {
        int taken = Taken;
        if (taken == Written)
            return 0;

        // The write may be a new central's, which the loop has yet to notice.
        if (connection != Connection)
            return Stale;

        byte[] ring = _ring;
        int at = taken & (RingBytes - 1);
        int count = ring[at];
        bool current = ring[at + 2] == (connection & 0xFF);
        TakenAuthenticated = ring[at + 1] != 0;
        Array.Copy(ring, at + EntryHeaderBytes, buffer, 0, count);
        Taken = taken + EntryHeaderBytes + count;
        return current ? count : Stale;
    }
}
