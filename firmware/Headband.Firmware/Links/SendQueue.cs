using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// Sample packets that wait for the link, end to end in a ring, each after a byte for its length. A packet is built where it
/// will be sent from and never wraps: one that might not fit before the end starts at the beginning. When the ring is full the
/// oldest packet is dropped, and its frames are counted.
/// </summary>
internal sealed class SendQueue
{
    /// <summary>106 waiting packets of six plain frames, which is 2.54 s, and room to build the next.</summary>
    public const int Capacity = 16_450;

    public readonly byte[] Bytes = new byte[Capacity];

    /// <summary>Room to compose one of the stream's rare messages, for the length of a call.</summary>
    public readonly int[] Scratch = new int[Link.MaxMessageWords];

    /// <summary>The link that has the stream; null when there is none.</summary>
    public Link? Link;

    /// <summary>Where the packet being built begins.</summary>
    public int Head;

    public int Count;
    public int LostFrames;

    // Room for the first packet's length.
    private const int First = 1;

    private int _tail;

    // The stream's longest packet; zero once no more may be sent.
    private int _longest;

    public int Percent => 100 * (Head - _tail + (Head < _tail ? Capacity : 0)) / Capacity;

    public void Open(Link link, int longestPacket)
    {
        Link = link;
        link.HoldSamples();
        _longest = longestPacket;
        Head = _tail = First;
        Count = LostFrames = 0;
    }

    /// <summary>Drops and counts the samples that wait, and any more that come.</summary>
    public void Close()
    {
        while (Count != 0)
            DropOldest();
        _longest = 0;
    }

    public void Release()
    {
        Close();
        Link = null;
    }

    /// <summary>Sends the event in <see cref="Scratch"/> ahead of the waiting samples, if the link has room.</summary>
    public void Post(int length)
    {
        if (_longest != 0)
            Link!.Post(Scratch, length);
    }

    /// <summary>Sends the packet at <see cref="Head"/>, or queues it and clears room for the longest one after it.</summary>
    public void Send(int length)
    {
        int longest = _longest, head = Head;
        if (longest == 0)
        {
            LostFrames += FramesAt(head);
            return;
        }

        Link link = Link!;
        if (!link.Busy && link.Transmit(Bytes, head, length))
            return;

        Bytes[head - 1] = (byte)length;
        Head = head = After(head);
        Count++;
        while (_tail >= head && _tail <= head + longest)
            DropOldest();
        link.Wake();
    }

    public bool SendOldest()
    {
        if (!Link!.Transmit(Bytes, _tail, Bytes[_tail - 1]))
            return false;

        _tail = After(_tail);
        Count--;
        return true;
    }

    private int FramesAt(int at) => Bytes[at + SamplesPacket.ShapeAt] >> SamplesPacket.FramesShift;

    private int After(int at) => (at += Bytes[at - 1] + 1) + _longest > Capacity ? First : at;

    private void DropOldest()
    {
        LostFrames += FramesAt(_tail);
        _tail = After(_tail);
        Count--;
    }
}
