using System;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// The sending half that both links share. Messages, which are all packets but samples, wait in a small ring of their own
/// and go first once they are bytes; samples come from the send queue while this link has the stream.
/// </summary>
internal abstract class Link
{
    /// <summary>The longest message as words: an impedance packet.</summary>
    public const int MaxMessageWords = 10;

    /// <summary>The command that was received last.</summary>
    public readonly byte[] Command;

    /// <summary>Its length, or zero once it has been answered. No other is received until then.</summary>
    public int CommandLength;

    public bool CommandIsAuthenticated = true;

    /// <summary>The longest packet that the link carries whole.</summary>
    public int MaxPacket;

    /// <summary>Whether anything is ready to be sent. If not, a new sample packet may go straight out.</summary>
    public bool Busy;

    public bool WantsStatus;

    protected readonly JobBoard Board;
    protected readonly IClock Clock;

    /// <summary>The time until which nothing is to be sent; zero if there is no such pause.</summary>
    protected long PausedUntil;

    // Trying a radio again straight after a refusal can freeze the runtime for 2 s.
    private const int PauseMicroseconds = 20_000;

    // Enough for the blinks of a stall as long as the send queue, beside a status.
    private const int RingWords = 64;
    private const int RingMask = RingWords - 1;

    // A command is taken only while this much is free: enough for its reply, and then for the events that cannot wait.
    private const int CommandWords = 24;

    private const int StoppedWords = 1 + (StoppedPacket.Length / 4);
    private const int Attached = 1 << 8;

    private readonly Jobs _sendJob;
    private readonly Jobs _unpackJob;
    private readonly SendQueue _queue;

    // A message is a word with its length in bytes, then its own words. One that starts near the end of the ring runs on
    // into spare room instead of wrapping.
    private readonly int[] _ring = new int[RingWords + MaxMessageWords];
    private int _posted;
    private int _taken;
    private byte[]? _attachment;

    // The oldest message, on its way to being bytes.
    private readonly byte[] _message = new byte[4 * MaxMessageWords];
    private bool _ready;
    private bool _holdsSamples;

    protected Link(JobBoard board, IClock clock, SendQueue queue, Jobs sendJob, Jobs unpackJob, byte[] command)
    {
        Board = board;
        Clock = clock;
        Command = command;
        _queue = queue;
        _sendJob = sendJob;
        _unpackJob = unpackJob;
    }

    public bool HasMessages => _taken != _posted;

    public bool CanReply => _attachment is null && RingMask - (_posted - _taken) >= CommandWords;

    /// <summary>Hands one whole packet to the port, or returns false to be tried again later.</summary>
    public abstract bool Transmit(byte[] bytes, int offset, int count);

    /// <summary>Queues a message of <paramref name="length"/> bytes, if that leaves room for a stream's last packet.</summary>
    public void Post(int[] words, int length)
    {
        if (_posted - _taken + ((length + 3) >> 2) + StoppedWords <= RingMask)
            Append(words, length);
    }

    public void PostStopped(int[] words) => Append(words, StoppedPacket.Length);

    /// <summary>Queues a reply that is bytes already, but for room for its header. Only while <see cref="CanReply"/>.</summary>
    public void PostReply(int[] header, byte[] reply)
    {
        int at = _posted & RingMask;
        Post(header, ReplyPacket.HeaderBytes);
        _ring[at] |= Attached;
        _attachment = reply;
    }

    /// <summary>Keeps samples back until every message so far has gone, so that a stream's description comes first.</summary>
    public void HoldSamples() => _holdsSamples = Busy = true;

    /// <summary>Asks for a turn to send. A link that has been refused waits for this.</summary>
    public void Wake()
    {
        Busy = true;
        Board.Pending |= _sendJob;
    }

    /// <summary>Turns the oldest message into bytes.</summary>
    public void Unpack()
    {
        if (_ready || _taken == _posted)
            return;

        int[] ring = _ring;
        byte[] bytes = _message;
        int entry = _taken & RingMask;
        for (int at = 0, length = ring[entry] & (Attached - 1); at < length; at += 4)
        {
            int word = ring[++entry];
            bytes[at] = (byte)word;
            bytes[at + 1] = (byte)(word >> 8);
            bytes[at + 2] = (byte)(word >> 16);
            bytes[at + 3] = (byte)(word >> 24);
        }

        _ready = Busy = true;
        Board.Pending |= _sendJob;
    }

    /// <summary>Sends one packet: the message that is ready, or else the oldest samples.</summary>
    public void Send()
    {
        SendQueue queue = _queue;
        bool ownsQueue = queue.Link == this;
        if (_ready ? !SendMessage() : ownsQueue && !_holdsSamples && queue.Count != 0 && !queue.SendOldest())
            return;

        if (ownsQueue && !_holdsSamples && queue.Count != 0)
            Board.Pending |= _sendJob;
        else
            Busy = _holdsSamples;
    }

    protected void Pause() => PausedUntil = Clock.Microseconds() + PauseMicroseconds;

    protected bool IsPaused()
    {
        if (PausedUntil != 0 && Clock.Microseconds() >= PausedUntil)
            PausedUntil = 0;
        return PausedUntil != 0;
    }

    /// <summary>Drops all that was meant for a client that has gone.</summary>
    protected void Clear()
    {
        _taken = _posted;
        _ready = _holdsSamples = false;
        _attachment = null;
        CommandLength = 0;
        WantsStatus = false;
        PausedUntil = 0;
    }

    private void Append(int[] words, int length)
    {
        int count = (length + 3) >> 2, at = _posted & RingMask;
        _ring[at] = length;
        Array.Copy(words, 0, _ring, at + 1, count);
        _posted += 1 + count;
        Board.Pending |= _unpackJob;
    }

    private bool SendMessage()
    {
        int entry = _ring[_taken & RingMask];
        int length = entry;
        byte[] bytes = _message;
        if (entry >= Attached)
        {
            Array.Copy(bytes, 0, _attachment!, 0, ReplyPacket.HeaderBytes);
            bytes = _attachment!;
            length = bytes.Length;
        }

        // It fitted when it was posted, but a cut packet must never go out.
        if (length <= MaxPacket && !Transmit(bytes, 0, length))
            return false;

        if (entry >= Attached)
            _attachment = null;
        _taken += 1 + (((entry & (Attached - 1)) + 3) >> 2);
        _ready = false;
        if (_taken == _posted)
            _holdsSamples = false;
        else
            Board.Pending |= _unpackJob;

        // A command may have been waiting for this room.
        if (CommandLength != 0)
            Board.Pending |= Jobs.Command;
        return true;
    }
}
