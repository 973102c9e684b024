using System;

namespace Headband.Hal;

/// <summary>
/// Capture on a stock image. The chip holds one result only, so <see cref="Service"/> must be called every 3 ms or sooner. It
/// fetches frames into a ring as the <see cref="Pacer"/> allows. Those that it is too late for, or has no room for, are lost and
/// counted.
/// </summary>
internal sealed class PolledRing : IRunCapture
{
    private const int Words = Ads1299.FrameLength / 2;

    // A second: a slow processor falls behind by a third of that in a long run of blinks.
    private const int Slots = 256;
    private const int Mask = Slots - 1;

    // The status word's first byte is the first word's high one.
    private const int Header = Ads1299.Header << 8;
    private const int HeaderMask = Ads1299.HeaderMask << 8;

    // A frame that follows a loss, or is just like the last, may come from a converter that has stopped. It waits for one that
    // differs, or for the counter's word.
    private const int MostUnproven = 6;

    // Enough for a count, a fetch, a plan and another fetch.
    private const int StepsPerService = 4;
    private const int StoppedPollMicroseconds = 500;

    // The runtime would end the turn after 10 to 20 ms, at a worse moment. A loop that is behind leaves it to that.
    private const int FramesPerTurn = 3;
    private const int ReadsPerTurn = 32;
    private const int KeepingUpFrames = 12;

    // One fetch that was held up says little about the next.
    private const int SlowerMicroseconds = 20;

    private readonly IWordBus _bus;
    private readonly IClock _clock;
    private readonly ushort[] _readData = new ushort[Words];
    private readonly ushort[][] _slots = new ushort[Slots][];

    // Zero for an ordinary frame; for one with a bad header or after a loss, the conversions since the one before.
    private readonly int[] _passed = new int[Slots];

    // 1 for a top byte at a rail. Looking it up is cheaper than comparing.
    private readonly byte[] _isRail = new byte[256];
    private int _head;
    private int _tail;
    private int _unproven;
    private int _lastWord;
    private int _afterOdd;
    private int _idleWaiting;
    private int _idleReads;
    private int _room = Mask;
    private bool _isFull;

    // Null while the bus is to be left alone.
    private Pacer? _pacer;
    private Timetable _times = null!;

    // The grant: from which frame to which, the conversions since the last, and when the next is there and is overwritten.
    private int _grantStart;
    private int _grantEnd;
    private int _nextPassed;
    private int _dueAt;
    private int _overwrittenAt;
    private int _shortest;
    private int _longest;
    private int _fetchMicroseconds = 1500;

    // From how late on a count is wanted: negative, or else zero.
    private int _countFrom;

    public PolledRing(IWordBus bus, IClock clock)
    {
        _bus = bus;
        _clock = clock;
        _readData[0] = Opcode.ReadData;
        _isRail[0x7F] = _isRail[0x80] = 1;
        for (int slot = 0; slot < Slots; slot++)
            _slots[slot] = new ushort[Words];
    }

    public int Backlog => _head - _unproven - _tail;

    public bool InDoubt => _pacer is { InDoubt: true };

    /// <summary>Whether conversions are coming, even if the processor is too slow to fetch them.</summary>
    public bool IsConverting => _pacer is { IsStopped: false };

    /// <summary><see cref="Service"/> has nothing to do before this time, which wraps.</summary>
    public int DueAt => _dueAt + _countFrom;

    /// <summary>Keeps no more than this from now on, so that frames stay fresh on a processor that is too slow.</summary>
    public void Limit(int frames) => _room = frames < Mask ? frames : Mask;

    public void SetPower(bool powered) => _bus.SetPower(powered);

    public void Transfer(byte[] write, byte[] read, int length)
    {
        _bus.Transfer(write, read, length);
        _pacer?.NoteRisk();
        EndGrant();
    }

    /// <summary>Eight channels are always read. A chip with fewer repeats itself, or gives zeros.</summary>
    public void StartReading(int length)
    {
        _tail = _afterOdd = _grantStart = _grantEnd = _head;
        _unproven = _countFrom = 0;
        _room = Mask;
        Array.Clear(_passed, 0, Slots);
        _pacer = new Pacer(_bus, _clock, _times = new Timetable(_dueAt = (int)_clock.Microseconds()));
    }

    public void StopReading()
    {
        _pacer = null;
        _grantEnd = _head;
        _countFrom = 0;
    }

    /// <summary>This runs several times for every frame, so it keeps to the grant, and leaves all else to the pacer.</summary>
    public void Service()
    {
        for (int steps = StepsPerService, now, late; (late = (now = (int)_clock.Microseconds()) - _dueAt) >= _countFrom;)
        {
            int head = _head, overwrittenAt = _overwrittenAt, longest = _fetchMicroseconds;
            if (steps-- == 0)
                return;
            if (late < 0 || head == _grantEnd || overwrittenAt - now <= longest)
            {
                if (late < 0 ? Count(now, late) : Plan(now))
                    continue;
                return;
            }

            ushort[] w = _slots[head & Mask];
            _bus.TransferWords(_readData, w);
            int took = (int)_clock.Microseconds() - now;
            if (took >= overwrittenAt - now)
            {
                // The loop was held up, perhaps by another thread.
                _pacer!.NoteRisk();
                continue;
            }

            if (_nextPassed != 1 || (w[0] & HeaderMask) != Header || _unproven != 0 || w[3] == _lastWord)
                Judge(head);
            _lastWord = w[3];
            _head = ++head;
            _overwrittenAt = overwrittenAt + _shortest;

            // The next plan is best made at once, and other threads best given their turn: the next frame is furthest off.
            if (head == _grantEnd)
            {
                _fetchMicroseconds = took <= longest ? took : longest + SlowerMicroseconds;
                continue;
            }

            _dueAt += _longest;
            if (head % FramesPerTurn != 0 || head - _tail > KeepingUpFrames)
                return;
            _clock.Sleep(0);
        }
    }

    public int Read(byte[] frame)
    {
        Service();
        if (Backlog == 0)
            return 0;

        int slot = _tail++ & Mask, passed = _passed[slot];
        _passed[slot] = 0;
        UnpackStatus(_slots[slot], frame);
        UnpackSamples(_slots[slot], frame);
        return passed == 0 ? 1 : passed;
    }

    public int ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames)
    {
        Service();
        int first = _tail, waiting = _head - _unproven - first, end = first + (waiting < frames ? waiting : frames);
        if (waiting < frames && (waiting == 0 || _afterOdd - first <= 0))
        {
            // Turns are given after fetches, but must be given too when there are none.
            if ((_idleReads = waiting == _idleWaiting ? _idleReads + 1 : 0) % ReadsPerTurn == ReadsPerTurn - 1)
                _clock.Sleep(0);
            _idleWaiting = waiting;
            return 0;
        }

        ushort[][] slots = _slots;
        int[] passed = _passed;
        byte[] b = frame, r = _isRail;
        int railed = 0, tail = first;
        for (; tail != end && passed[tail & Mask] == 0; offset += frameBytes)
        {
            UnpackSamples(slots[tail & Mask], frame);
            Array.Copy(frame, Ads1299.SamplesOffset, samples, offset, frameBytes);
            railed |= r[b[4]] | r[b[7]] << 1 | r[b[10]] << 2 | r[b[13]] << 3
                | r[b[16]] << 4 | r[b[19]] << 5 | r[b[22]] << 6 | r[b[25]] << 7;
            if ((++tail - first & 1) == 0)
                Service();
        }

        if ((_tail = tail) == first)
            return -1;
        UnpackStatus(slots[(tail - 1) & Mask], frame);
        frame[0] = (byte)railed;
        return tail - first;
    }

    public void CopyPins(byte[] pins, int first, int frames)
    {
        ushort[][] slots = _slots;
        for (int end = _tail, slot = end - frames; slot != end; slot++)
            pins[first++ & (Ads1299.PinsKept - 1)] = (byte)(slots[slot & Mask][Ads1299.PinsOffset / 2] >> 8);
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

    /// <summary>The rare frame that follows a loss, has a bad header, or may be just like the last.</summary>
    private void Judge(int head)
    {
        ushort[] w = _slots[head & Mask], last = _slots[(head - 1) & Mask];
        int passed = _nextPassed;
        _nextPassed = 1;
        if (passed != 1 || (w[0] & HeaderMask) != Header)
        {
            _passed[head & Mask] = passed;
            _afterOdd = head + 1;
        }

        int word = Ads1299.SamplesOffset / 2;
        while (word != Words && w[word] == last[word])
            word++;
        if ((_unproven = word == Words ? _unproven + 1 : passed == 1 ? 0 : 1) >= MostUnproven)
            _grantEnd = head + 1;
    }

    /// <summary>Takes the count that the pacer wants, unless it is too late for that.</summary>
    private bool Count(int now, int late)
    {
        if (-late < _pacer!.CountUntil)
            return false;

        _pacer.Count(now);
        _countFrom = 0;
        EndGrant();
        return true;
    }

    /// <summary>The pacer has news, and is to plan again after the next fetch.</summary>
    private void EndGrant() => _grantEnd = _grantEnd == _head ? _head : _head + 1;

    /// <summary>A full ring is left to run nearly empty, since one long gap costs less than many short ones.</summary>
    /// <returns>False if the bus is to be left alone.</returns>
    private bool Plan(int now)
    {
        Pacer? pacer = _pacer;
        int head = _grantEnd = _head, waiting = head - _tail;
        _countFrom = 0;
        if (pacer is null || (_isFull = waiting >= (_isFull ? 2 * MostUnproven : _room)))
            return false;

        pacer.Plan(now, head - _grantStart, _fetchMicroseconds, wantsProof: _unproven >= MostUnproven);
        _grantStart = head;
        _grantEnd = head + (pacer.Granted < _room - waiting ? pacer.Granted : _room - waiting);
        _nextPassed = pacer.Passed;
        _dueAt = pacer.IsStopped ? now + StoppedPollMicroseconds : _times.Latest;
        _countFrom = pacer.IsStopped ? 0 : -pacer.CountFrom;
        _overwrittenAt = _times.Earliest + (_shortest = _times.Shortest);
        _longest = _times.Longest;
        if (pacer.Uncounted < _unproven)
            _unproven = pacer.Uncounted < 0 ? 0 : pacer.Uncounted;
        return true;
    }
}
