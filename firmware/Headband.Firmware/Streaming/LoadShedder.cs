using Headband.Dsp;
using Headband.Hal;
using static Headband.Dsp.Units;

namespace Headband.Firmware;

/// <summary>
/// Decides when cleaning must pause, by one measure: a debt that grows for as long as more frames wait in capture than feedback
/// can bear, and is slowly forgiven while fewer do. Each pause is eight times as long as the last, so a slow board soon settles.
/// </summary>
internal sealed class LoadShedder
{
    private const int LookFrames = SampleStream.LookBlocks * Block.Frames;
    private const int BearableFrames = 7 * Block.Frames;

    // It takes five seconds at the least, so that one long hold-up or a few seconds of glances are no reason to pause.
    private const int MostPerLook = 2 * LookFrames;
    private const int MostDebt = 20 * MostPerLook;
    private const int ForgivenPerLook = 1;

    private const int FirstPauseLooks = 15 * Ads1299.RateHz / LookFrames;
    private const int Longer = 8;
    private const int LongestPauseLooks = Longer * Longer * FirstPauseLooks;

    // A board that has not caught up so far into a pause never will.
    private const int CatchUpLooks = 5 * Ads1299.RateHz / LookFrames;

    private int _debt;
    private int _restedLooks;
    private int _pauseLooks = FirstPauseLooks;
    private int _looksLeft;

    /// <summary>How many frames may wait. Beyond that they are better lost than left to grow old.</summary>
    public int Room => _restedLooks < CatchUpLooks ? int.MaxValue : BearableFrames;

    /// <summary>Due at every look.</summary>
    public bool MustRest(int backlogFrames)
    {
        int late = backlogFrames - BearableFrames;
        _debt = late > 0 ? _debt + Min(late, MostPerLook) : Max(_debt - ForgivenPerLook, 0);
        if (_looksLeft != 0)
        {
            _looksLeft -= late > 0 ? 0 : 1;
            _debt = MostDebt / 2;
        }
        else if (_debt >= MostDebt)
        {
            _looksLeft = _pauseLooks;
            _pauseLooks = Min(Longer * _pauseLooks, LongestPauseLooks);
        }

        _restedLooks = _looksLeft == 0 ? 0 : _restedLooks + 1;
        return _looksLeft != 0;
    }
}
