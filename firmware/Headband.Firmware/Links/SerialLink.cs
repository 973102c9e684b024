using System;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>The UART link. A frame is summed and written in pieces, each of which fits the UART's FIFO and one slice.</summary>
internal sealed class SerialLink : Link
{
    private const int PieceBytes = 8 * SerialFrame.WordBytes;
    private const int PayloadAt = SerialFrame.HeaderBytes;
    private const int QuietMicroseconds = 1000 * SerialFrame.QuietMilliseconds;

    // Three pieces: enough for a block, corrected or not.
    private const int MaxPayload = 3 * PieceBytes;

    private readonly ISerialLink _port;
    private readonly SerialDeframer _deframer;
    private bool _decoding;
    private bool _lineQuiet;
    private long _heardAt;

    // The frame on its way out: how far it has been summed and written, and where its payload ends (zero if there is none).
    private readonly byte[] _frame = new byte[PayloadAt + MaxPayload + SerialFrame.WordBytes];
    private int _payloadEnd;
    private int _summed;
    private int _written;
    private long _hash;

    public SerialLink(ISerialLink port, SerialDeframer deframer, JobBoard board, IClock clock, SendQueue queue)
        : base(board, clock, queue, Jobs.SendSerial, Jobs.UnpackSerial, deframer.Payload)
    {
        _port = port;
        _deframer = deframer;
        MaxPacket = MaxPayload;
    }

    public override bool Transmit(byte[] bytes, int offset, int count)
    {
        if (_payloadEnd != 0)
            return false;

        byte[] frame = _frame;
        SerialFrame.PutHeader(frame, count);
        Array.Copy(bytes, offset, frame, PayloadAt, count);
        Array.Clear(frame, PayloadAt + count, SerialFrame.WordBytes);
        _payloadEnd = PayloadAt + count;
        _summed = PayloadAt;
        _written = 0;
        _hash = count;
        Board.Pending |= Jobs.SendSerial;
        return true;
    }

    /// <summary>Does one slice of sending.</summary>
    public void SendPiece()
    {
        if (_payloadEnd == 0)
            Send();
        else if (PausedUntil == 0 || !IsPaused())
            WritePiece();
    }

    /// <summary>Reads what has arrived, and asks for a turn if there is something to do.</summary>
    public void Poll()
    {
        if (PausedUntil != 0 && !IsPaused())
            Wake();
        if (!_decoding)
            ReadPort();
        else if (CommandLength == 0)
            Board.Pending |= Jobs.ReceiveSerial;
    }

    /// <summary>Does one slice of receiving.</summary>
    public void Receive()
    {
        if (CommandLength != 0 || !_decoding)
        {
            Poll();
            return;
        }

        int length = _deframer.Advance(_lineQuiet);
        if (length > 0)
        {
            CommandLength = length;
            Board.Pending |= Jobs.Command;
        }
        else
        {
            _decoding = length == SerialDeframer.Working;
            Board.Pending |= Jobs.ReceiveSerial;
        }
    }

    private void ReadPort()
    {
        SerialDeframer deframer = _deframer;
        int room = deframer.MakeRoom();
        int count = _port.Read(deframer.Buffer, deframer.End, room);
        if (count == 0 && deframer.End == 0)
            return;

        long now = Clock.Microseconds();
        if (count != 0)
            _heardAt = now;
        else if (now - _heardAt < QuietMicroseconds)
            return;

        deframer.End += count;
        _lineQuiet = count == 0;
        _decoding = true;
        Board.Pending |= Jobs.ReceiveSerial;
    }

    private void WritePiece()
    {
        // A piece that the port refused has been summed already.
        int summed = _summed;
        int written = _written;
        if (summed == written || summed == PayloadAt)
            _summed = summed = Sum(summed);

        if (!_port.Write(_frame, written, summed - written))
        {
            Pause();
            return;
        }

        _written = summed;
        if (summed <= _payloadEnd)
        {
            Board.Pending |= Jobs.SendSerial;
            return;
        }

        // The end of a frame is the time to listen: about once a packet.
        _payloadEnd = 0;
        Board.Pending |= Busy ? Jobs.SendSerial | Jobs.ReceiveSerial : Jobs.ReceiveSerial;
    }

    /// <summary>Sums the next piece, and after the last one appends the checksum. Returns where the piece ends.</summary>
    private int Sum(int from)
    {
        int end = _payloadEnd;
        if (end - from > PieceBytes)
        {
            _hash = SerialFrame.Hash(_hash, _frame, from, from + PieceBytes);
            return from + PieceBytes;
        }

        Wire.PutInt32(_frame, end, SerialFrame.Fold(SerialFrame.Hash(_hash, _frame, from, end)));
        return end + SerialFrame.ChecksumBytes;
    }
}
