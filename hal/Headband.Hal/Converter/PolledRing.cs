using System;

namespace Headband.Hal;

/// <summary>
/// Capture on a stock image. The chip holds one result only, so <see cref="Service"/> must be called at least once a frame
/// period; it keeps what it finds in a ring. Frames that it is too late for, or has no room for, are lost and counted exactly.
/// </summary>
/// <remarks>
/// Reading the DRDY counter is dear and makes garbage, so it is mostly not read. The next conversion cannot come before a known
/// moment, nor the one after it within a period of that. A frame that differs from the last, and is read before then, can only be
/// the next. The counter settles every other case, and is checked once a second besides.
/// </remarks>
internal sealed class PolledRing : IRunCapture
{
    /// <summary>
    /// Set when the loop cannot keep up whatever it sheds. Frames are then lost rather than left to grow old, and since the
    /// processor must be a slow one, the chip is polled more often.
    /// </summary>
    public bool IsOverloaded;

    private const int Words = Ads1299.FrameLength / 2;

    /// <summary>A little under the period of a converter whose oscillator is 2.5 % fast, its limit.</summary>
    private const int ShortestPeriodMicroseconds = 3890;

    // An unchanged frame this long after one was due may be a new one that is just the same, as when all channels are at a rail.
    private const int OverdueMicroseconds = 2500;

    // After a frame that was read this late, one more stretch of work could lose the next.
    private const int NearlyTooLateMicroseconds = 3200;
    private const int MaxCatchUpPolls = 24;

    // The status word's first byte is the first word's high one.
    private const int Header = Ads1299.Header << 8;
    private const int HeaderMask = Ads1299.HeaderMask << 8;

    // On the slowest processor a count and a read nearly fill a period, and it takes several tries to fit them into one.
    private const int MaxTries = 8;

    private const int HoldUpMicroseconds = 5000;
    private const int CounterOverflow = 32_767;

    // 1.6 s, which a slow processor can fall behind by in a long run of blinks and glances.
    private const int Slots = 412;
    private const int Room = Slots - MaxTries - 2;
    private const int RoomWhenOverloaded = 60;

    private readonly IWordBus _bus;
    private readonly IClock _clock;
    private readonly ushort[] _readData = new ushort[Words];
    private readonly ushort[][] _slots = new ushort[Slots][];

    // Zero for an ordinary frame; for one with a bad header or after a loss, the conversions since the one before.
    private readonly int[] _passed = new int[Slots];
    private int _head;
    private int _tail;

    // A full ring is left to run empty, since one long gap costs less than many short ones.
    private bool _draining = true;

    private bool _catchingUp;

    // Of the last read: the sum of the words that hold the channels' low bytes, which stands for the frame.
    private int _signature;

    // At the newest frame the counter showed this more than the head; and so many more frames may come before it is checked.
    private int _pulsesBeyondHead;
    private int _untilCount;

    // No conversion can come before the first of these times, and none had been seen at the second. They wrap.
    private int _dueAt;
    private int _unchangedAt;

    public PolledRing(IWordBus bus, IClock clock)
    {
        _bus = bus;
        _clock = clock;
        _readData[0] = Opcode.ReadData;
        for (int slot = 0; slot < Slots; slot++)
            _slots[slot] = new ushort[Words];
    }

    /// <summary>How many frames wait.</summary>
    public int Backlog => _head - _tail;

    public void SetPower(bool powered) => _bus.SetPower(powered);

    public void Transfer(byte[] write, byte[] read, int length) => _bus.Transfer(write, read, length);

    /// <summary>Eight channels are always read. A chip with fewer repeats itself, or gives zeros.</summary>
    public void StartReading(int length)
    {
        _dueAt = _unchangedAt = (int)_clock.Microseconds();
        _pulsesBeyondHead = _bus.CountPulses() - _head;
        Array.Clear(_passed, 0, Slots);
        _tail = _head;
        _untilCount = 0;
        _draining = false;
    }

    /// <summary>Leaves the ring closed, so that a late <see cref="Service"/> does not touch the bus.</summary>
    public void StopReading() => _draining = true;

    /// <summary>This runs for every frame, so the fetch is inlined by hand.</summary>
    public void Service()
    {
        int now, dueAt;
        if (_draining || (now = (int)_clock.Microseconds()) - (dueAt = _dueAt) < 0)
            return;

        ushort[] w = _slots[_head % Slots];
        _bus.TransferWords(_readData, w);
        int signature = w[3] + w[4] + w[6] + w[7] + w[9] + w[10] + w[12] + w[13];
        if (signature == _signature)
        {
            if (_untilCount > 0 && now - dueAt < OverdueMicroseconds)
                _unchangedAt = now;
            else
                Count(0, now);
            return;
        }

        _signature = signature;
        int late = (int)_clock.Microseconds() - dueAt;
        if (late < ShortestPeriodMicroseconds && --_untilCount > 0 && (w[0] & HeaderMask) == Header)
        {
            _dueAt = (_unchangedAt - dueAt > 0 ? _unchangedAt : dueAt) + ShortestPeriodMicroseconds;
            if (++_head - _tail >= RoomWhenOverloaded)
                _draining = IsOverloaded || _head - _tail >= Room;
        }
        else
        {
            Count(1, now);
        }

        if (late <= NearlyTooLateMicroseconds)
            _catchingUp = false;
        else if (IsOverloaded && !_catchingUp)
            CatchUp();
    }

    public int Read(byte[] frame)
    {
        if (IsEmpty())
            return 0;

        int slot = _tail++ % Slots, passed = _passed[slot];
        _passed[slot] = 0;
        UnpackStatus(_slots[slot], frame);
        UnpackSamples(_slots[slot], frame);
        return passed == 0 ? 1 : passed;
    }

    public int ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames)
    {
        if (IsEmpty())
            return 0;

        ushort[][] slots = _slots;
        int[] passed = _passed;
        int first = _tail, tail = first, end = _head - first < frames ? _head : first + frames;
        int serviceMask = IsOverloaded ? 0 : 1;
        for (; tail != end && passed[tail % Slots] == 0; offset += frameBytes)
        {
            UnpackSamples(slots[tail % Slots], frame);
            Array.Copy(frame, Ads1299.SamplesOffset, samples, offset, frameBytes);
            if ((++tail - first & serviceMask) == 0)
                Service();
        }

        if ((_tail = tail) == first)
            return -1;
        UnpackStatus(_slots[(tail - 1) % Slots], frame);
        return tail - first;
    }

    private static void UnpackStatus(ushort[] w, byte[] b)
    {
        b[1] = (byte)(w[0] >> 8);
        b[2] = (byte)w[1]; b[3] = (byte)(w[1] >> 8);
    }

    /// <summary>No native call copies words to bytes, and a loop would cost nearly twice as much.</summary>
    private static void UnpackSamples(ushort[] w, byte[] b)
    {
        int x;
        b[4] = (byte)(x = w[2]); b[5] = (byte)(x >> 8);
        b[6] = (byte)(x = w[3]); b[7] = (byte)(x >> 8);
        b[8] = (byte)(x = w[4]); b[9] = (byte)(x >> 8);
        b[10] = (byte)(x = w[5]); b[11] = (byte)(x >> 8);
        b[12] = (byte)(x = w[6]); b[13] = (byte)(x >> 8);
        b[14] = (byte)(x = w[7]); b[15] = (byte)(x >> 8);
        b[16] = (byte)(x = w[8]); b[17] = (byte)(x >> 8);
        b[18] = (byte)(x = w[9]); b[19] = (byte)(x >> 8);
        b[20] = (byte)(x = w[10]); b[21] = (byte)(x >> 8);
        b[22] = (byte)(x = w[11]); b[23] = (byte)(x >> 8);
        b[24] = (byte)(x = w[12]); b[25] = (byte)(x >> 8);
        b[26] = (byte)(x = w[13]); b[27] = (byte)(x >> 8);
    }

    private bool IsEmpty()
    {
        if (_tail >= Slots)
        {
            _tail -= Slots;
            _head -= Slots;
            _pulsesBeyondHead += Slots;
        }

        if (_tail == _head)
            _draining = false;
        Service();
        return _tail == _head;
    }

    /// <summary>Reads the chip into a slot; true if that differs from the last read.</summary>
    private bool Fetch(int slot)
    {
        ushort[] w = _slots[slot % Slots];
        _bus.TransferWords(_readData, w);
        int last = _signature;
        return last != (_signature = w[3] + w[4] + w[6] + w[7] + w[9] + w[10] + w[12] + w[13]);
    }

    /// <summary>Reads the counter between two fetches that agree, so that it is known to number that frame.</summary>
    /// <param name="seen">How many new frames lie at the head.</param>
    /// <param name="began">A time before the last fetch.</param>
    private void Count(int seen, int began)
    {
        IWordBus bus = _bus;
        int head = _head, expected = _pulsesBeyondHead + head;
        bool busy = IsOverloaded || head != _tail;
        for (; seen < MaxTries; seen++)
        {
            // The runtime adds the counter to its overflows without a lock, so a rare read is a whole overflow too high.
            int pulses = bus.CountPulses();
            if (pulses - expected > CounterOverflow / 2)
                pulses = bus.CountPulses();

            // After a hold-up, or in a signal that stands still, a conversion could hide between the count and this time.
            int counted = (int)_clock.Microseconds();
            int quietAt = seen == 0 || counted - began > HoldUpMicroseconds ? began : counted;
            began = counted;
            if (Fetch(head + seen))
                continue;

            // A busy loop would be late again, over and over, for not knowing when the next frame is due. So that is waited for.
            bool changed = false;
            int unchangedAt = counted;
            while (busy && seen != 0 && quietAt == counted && unchangedAt - counted < ShortestPeriodMicroseconds / 2 && !changed)
            {
                int now = (int)_clock.Microseconds();
                if (!(changed = Fetch(head + seen)))
                    unchangedAt = now;
            }

            if (!changed)
                Settle(pulses, seen, newest: seen, quietAt);
            else if ((int)_clock.Microseconds() - counted < ShortestPeriodMicroseconds)
                Settle(pulses + 1, seen + 1, newest: seen, unchangedAt + ShortestPeriodMicroseconds);
            else
                continue;
            return;
        }

        // None of these can be numbered, and the next count will tell of their loss.
        _untilCount = 0;
        _unchangedAt = _dueAt;
    }

    /// <param name="pulses">The count at the newest frame.</param>
    /// <param name="seen">How many new frames lie at the head.</param>
    /// <param name="newest">Where the newest lies, from the head.</param>
    /// <param name="dueAt">A time before which the next cannot come.</param>
    private void Settle(int pulses, int seen, int newest, int dueAt)
    {
        int head = _head, passed = pulses - _pulsesBeyondHead - head;

        // What was known before may still give a later time.
        int known = (passed == seen && _unchangedAt - _dueAt > 0 ? _unchangedAt : _dueAt) + (passed * ShortestPeriodMicroseconds);
        bool isLater = passed is >= 0 and <= MaxTries && known - dueAt is > 0 and < ShortestPeriodMicroseconds;
        _dueAt = _unchangedAt = isLater ? known : dueAt;

        // While frames are all the same, or the counter is behind them, only the counter is trusted.
        if ((passed | seen) != 0)
            _untilCount = passed >= seen && seen != 0 ? Ads1299.RateHz : 0;
        if (passed <= 0)
            return;

        // Unless every conversion was seen, only the newest frame's number is known.
        ushort[][] slots = _slots;
        if (passed != seen)
        {
            Array.Copy(slots[(head + newest) % Slots], 0, slots[head % Slots], 0, Words);
            _passed[head++ % Slots] = passed;
            _pulsesBeyondHead += passed - 1;
        }
        else
        {
            for (; seen != 0; seen--, head++)
            {
                if ((slots[head % Slots][0] & HeaderMask) != Header)
                    _passed[head % Slots] = 1;
            }
        }

        _draining = (_head = head) - _tail >= (IsOverloaded ? RoomWhenOverloaded : Room);
    }

    /// <summary>After a late frame, polls without a break until one has come in good time, or it is clear that none will.</summary>
    private void CatchUp()
    {
        _catchingUp = true;
        for (int polls = MaxCatchUpPolls; _catchingUp && polls != 0 && !_draining; polls--)
            Service();
        _catchingUp = false;
    }
}
