using Headband.Dsp;
using Headband.Hal;

namespace Headband.Firmware;

/// <summary>
/// Gives up work when the loop falls behind the converter, before capture's ring overflows: first learning, then cleaning. After
/// that, polling is told to drop frames rather than let them grow old. It takes each back after a while at rest, and waits twice
/// as long whenever that proves too early.
/// </summary>
internal sealed class LoadShedder(Pipeline cleaner, Intake intake, Sampler sampler, Ports ports)
{
    private const int LookFrames = BlockPath.LookBlocks * Block.Frames;
    private const int LookMicroseconds = LookFrames * Timekeeper.FrameMicroseconds;
    private const int ShedLearningMicroseconds = 300_000;
    private const int ShedCleaningMicroseconds = 1_300_000;

    // One long hold-up, such as a collection, is no reason to shed anything.
    private const int MostPerLookMicroseconds = 250_000;

    // A busy loop that loses frames is counted as falling this far behind, since frames that it never reads make no backlog.
    private const int LossMicroseconds = 200_000;
    private const int BusyPermille = 700;

    private const int ShortestWaitLooks = 5_000_000 / LookMicroseconds;
    private const int LongestWaitLooks = 32 * ShortestWaitLooks;

    private readonly PolledRing? _ring = ports.Capture as PolledRing;
    private long _lookedAt;
    private int _index;
    private int _lostFrames;
    private int _behindMicroseconds;
    private int _waitLooks;
    private int _looksLeft;
    private int _changedIndex;

    public void Begin()
    {
        _behindMicroseconds = _waitLooks = _lostFrames = 0;
        _index = intake.BlockIndex;
        _lookedAt = ports.Clock.Microseconds();
        LimitBacklog(false);
    }

    /// <summary>Due every <see cref="BlockPath.LookBlocks"/>, with the index of the next frame.</summary>
    public void Look(int index)
    {
        long now = ports.Clock.Microseconds(), late = now - _lookedAt - ((long)(index - _index) * Timekeeper.FrameMicroseconds);
        bool losing = intake.LostFrames != _lostFrames && sampler.LoadPermille > BusyPermille;
        _lookedAt = now;
        _index = index;
        _lostFrames = intake.LostFrames;
        if (sampler.IsRunning && (losing || index - sampler.Time.AnchorIndex > LookFrames))
        {
            int behind = late > MostPerLookMicroseconds ? MostPerLookMicroseconds : late < -LookMicroseconds
                ? -LookMicroseconds : (int)late;
            FallBehind(index, losing ? Units.Max(behind, LossMicroseconds) : behind);
            return;
        }

        // Capture has been found empty since the last look.
        _behindMicroseconds = 0;
        if (cleaner.Effort != Effort.Full && --_looksLeft == 0)
        {
            LimitBacklog(false);
            Change(cleaner.Effort - 1, index);
        }
    }

    private void FallBehind(int index, int microseconds)
    {
        // Where the backlog can be seen it is believed, since the converter's clock is not the processor's.
        int backlog = _ring is null ? 0 : _ring.Backlog * Timekeeper.FrameMicroseconds;
        int behind = _behindMicroseconds =
            Units.Min(Units.Max(_behindMicroseconds + microseconds, backlog), ShedCleaningMicroseconds);
        Effort affordable =
            behind == ShedCleaningMicroseconds ? Effort.NoCleaning : behind >= ShedLearningMicroseconds
                ? Effort.NoLearning : Effort.Full;
        if (affordable > cleaner.Effort)
        {
            bool tooEarly = _waitLooks != 0 && index - _changedIndex < LongestWaitLooks * LookFrames;
            _waitLooks = tooEarly ? Units.Min(2 * _waitLooks, LongestWaitLooks) : ShortestWaitLooks;
            Change(affordable, index);
        }
        else if (cleaner.Effort == Effort.NoCleaning && microseconds > 0 && index - _changedIndex > LookFrames)
        {
            LimitBacklog(true);
        }
    }

    private void Change(Effort effort, int index)
    {
        cleaner.Effort = effort;
        _looksLeft = _waitLooks;
        _changedIndex = index;
    }

    private void LimitBacklog(bool limited)
    {
        if (_ring is not null)
            _ring.IsOverloaded = limited;
    }
}
