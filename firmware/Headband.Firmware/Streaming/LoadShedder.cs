using Headband.Dsp;
using Headband.Hal;
using static Headband.Dsp.Units;

namespace Headband.Firmware;

/// <summary>
/// Gives up work when the loop falls behind the converter, before capture's ring overflows: first learning, then cleaning. After
/// that, polling is told to drop frames rather than let them grow old. It takes each back after a while at rest, and waits twice
/// as long whenever that proves too early.
/// </summary>
internal sealed class LoadShedder(Pipeline cleaner, Intake intake, Sampler sampler, Ports ports)
{
    private const int FrameMicroseconds = Timekeeper.FrameMicroseconds;
    private const int LookFrames = BlockPath.LookBlocks * Block.Frames;
    private const int ShedLearningMicroseconds = 300_000;

    // Cleaning goes when the backlog would pass this within two looks. Either ring holds a little more.
    private const int MostBehindMicroseconds = 1_600_000;

    // It also goes when the stream has been late more often than not, by this many looks. Feedback needs it prompt.
    private const int LateMicroseconds = 200_000;
    private const int MostLateLooks = 40 * Ads1299.RateHz / LookFrames;

    // One long hold-up, such as a collection, is no reason to shed anything.
    private const int MostPerLookMicroseconds = 250_000;

    // Frames that are never read make no backlog, so a busy loop that loses some is taken to fall this far behind.
    private const int LossMicroseconds = 200_000;
    private const int BusyPermille = 700;

    private const int ShortestWaitLooks = 5 * Ads1299.RateHz / LookFrames;
    private const int LongestWaitLooks = 32 * ShortestWaitLooks;

    private readonly PolledRing? _ring = ports.Capture as PolledRing;

    // The time, the index and the losses at the last look.
    private long _lookedAt;
    private int _index;
    private int _lostFrames;

    private int _behindMicroseconds;
    private int _lateLooks;
    private int _waitLooks;
    private int _looksLeft;
    private int _changedIndex;

    public void Begin()
    {
        _behindMicroseconds = _lateLooks = _waitLooks = _lostFrames = 0;
        _index = intake.BlockIndex;
        _lookedAt = ports.Clock.Microseconds();
        SetOverloaded(false);
    }

    /// <summary>Due every <see cref="BlockPath.LookBlocks"/>.</summary>
    public void Look()
    {
        int index = intake.BlockIndex;
        long now = ports.Clock.Microseconds(), late = now - _lookedAt - ((long)(index - _index) * FrameMicroseconds);
        bool losing = intake.LostFrames != _lostFrames && sampler.LoadPermille > BusyPermille;
        bool rested = index - sampler.Time.AnchorIndex <= LookFrames;
        _lookedAt = now;
        _index = index;
        _lostFrames = intake.LostFrames;
        if (!sampler.IsRunning || (rested && !losing))
        {
            Recover();
            return;
        }

        int more = late > MostPerLookMicroseconds ? MostPerLookMicroseconds : (int)late;
        FallBehind(losing ? Max(more, LossMicroseconds) : more);
    }

    private void Recover()
    {
        _behindMicroseconds = 0;
        _lateLooks = Max(0, _lateLooks - 1);
        if (cleaner.Effort != Effort.Full && --_looksLeft == 0)
        {
            SetOverloaded(false);
            Change(cleaner.Effort - 1);
        }
    }

    private void FallBehind(int more)
    {
        // Where the backlog can be seen it is believed, since the converter's clock is not the processor's.
        int backlog = _ring is null ? 0 : _ring.Backlog * FrameMicroseconds;
        int behind = _behindMicroseconds = Min(Max(_behindMicroseconds + more, backlog), MostBehindMicroseconds);
        _lateLooks = behind >= LateMicroseconds ? Min(_lateLooks + 1, MostLateLooks) : Max(0, _lateLooks - 1);
        Effort affordable = behind + (2 * more) >= MostBehindMicroseconds || _lateLooks == MostLateLooks ? Effort.NoCleaning
            : behind >= ShedLearningMicroseconds ? Effort.NoLearning
            : Effort.Full;

        if (affordable > cleaner.Effort)
        {
            bool tooEarly = _waitLooks != 0 && _index - _changedIndex < LongestWaitLooks * LookFrames;
            _waitLooks = tooEarly ? Min(2 * _waitLooks, LongestWaitLooks) : ShortestWaitLooks;
            Change(affordable);
        }
        else if (cleaner.Effort == Effort.NoCleaning && more > 0 && _index - _changedIndex > LookFrames)
        {
            SetOverloaded(true);
        }
    }

    private void Change(Effort effort)
    {
        cleaner.Effort = effort;
        _looksLeft = _waitLooks;
        _changedIndex = _index;
    }

    private void SetOverloaded(bool overloaded)
    {
        if (_ring is not null)
            _ring.IsOverloaded = overloaded;
    }
}
