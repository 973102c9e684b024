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

    /// <summary>The link that has the stream; null when there is none, or nothing more may be sent on it.</summary>
    public Link? Link;

    /// <summary>Where the packet being built begins.</summary>
    public int Head;

    public int Count;
    public int LostFrames;

    /// <summary>The longest packet of this stream.</summary>
    public int PacketBytes;

    // Room for the first packet's length.
    private const int First = 1;

    private int _tail;

    public int Percent => 100 * (Head - _tail + (Head < _tail ? Capacity : 0)) / Capacity;

    public void Reset(Link link, int packetBytes)
    {
        Link = link;
        link.HoldSamples();
        PacketBytes = packetBytes;
        Head = _tail = First;
        Count = LostFrames = 0;
    }

    /// <summary>Sends one of the stream's events ahead of the waiting samples, if there is a link and it has room.</summary>
    public void Post(int[] words, int length)
    {
        if (Link is not null)
            Link.Post(words, length);
    }

    /// <summary>Queues the packet at <see cref="Head"/>, and clears room for the longest one after it.</summary>
    public void Push(int length)
    {
        int longest = PacketBytes;
        int head = Head;
        Bytes[head - 1] = (byte)length;
        head += length + 1;
        Head = head = head + longest > Capacity ? First : head;
        Count++;
        while (_tail >= head && _tail <= head + longest)
            DropOldest();
        Link?.Wake();
    }

    public bool SendOldest()
    {
        byte[] bytes = Bytes;
        int tail = _tail;
        int length = bytes[tail - 1];
        if (!Link!.Transmit(bytes, tail, length))
            return false;

        tail += length + 1;
        _tail = tail + PacketBytes > Capacity ? First : tail;
        Count--;
        return true;
    }

    public void DropOldest()
    {
        byte[] bytes = Bytes;
        int tail = _tail;
        LostFrames += bytes[tail + SamplesPacket.ShapeAt] >> SamplesPacket.FramesShift;
        tail += bytes[tail - 1] + 1;
        _tail = tail + PacketBytes > Capacity ? First : tail;
        Count--;
    }
}
