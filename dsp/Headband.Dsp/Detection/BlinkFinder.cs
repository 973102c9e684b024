using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Tells blinks from the eyes' other movements, after the fact. It decides what is reported and learned from, not what is
/// corrected. A blink is a pulse that comes down again, is not much smaller than the wearer's others, and points their way.
/// That way, the polarity, is voted for by pulses of either sign that come out of stillness. A high one counts
/// for more, and a wide one, which may be a short glance, for much less.
/// </summary>
internal sealed class BlinkFinder(FrontalSignal frontal, AdaptiveThreshold threshold, EyeGate gate, Pause? pause)
{
    private const int SlowSteps = 12;
    private const int SlowThresholdsQ8 = (int)(0.88 * OneQ8);
    private const int FaintApartQ8 = (int)(0.46 * OneQ8);
    private const int MinThresholdsQ8 = (int)(0.69 * OneQ8);
    private const int MinTypicalQ8 = (int)(0.42 * OneQ8);
    private const int AloneSteps = 6;
    private const int NarrowSteps = 6;
    private const int WideSteps = 19;
    private const int MaxVote = 568 * Microvolt;
    private const int VoteMemory = 17;
    private const int MajorityQ8 = (int)(1 * OneQ8);
    private const int MinLead = 24 * Microvolt;

    /// <summary>1 or -1 once it is known, else 0.</summary>
    public int Polarity;

    /// <summary>A pulse is up, so <see cref="Advance"/> is due even if nothing stirs.</summary>
    public bool IsFollowing;

    private readonly Pulse _up = new(1, frontal.Levels, threshold);
    private readonly Pulse _down = new(-1, frontal.Levels, threshold);
    private bool _polarityIsSet;
    private int _upVotes;
    private int _downVotes;

    public void Reset(int polarity)
    {
        Polarity = polarity;
        _polarityIsSet = polarity != 0;
        _upVotes = _downVotes = 0;
        IsFollowing = false;
        _up.Reset();
        _down.Reset();
    }

    /// <returns>The blink that has just come down, if any. It holds until the next step.</returns>
    public Pulse? Advance(int step, int driftQ8)
    {
        Pulse up = _up, down = _down;
        int rise = gate.Rise;
        if (!frontal.IsSteady)
        {
            up.IsUp = down.IsUp = IsFollowing = false;
            return null;
        }

        Pulse rising = rise > 0 ? up : down;
        if (gate.Fired || (Polarity * rise > threshold.Faint && !rising.IsUp && IsFaintBlink(step, driftQ8)))
        {
            if (rising.Rise(step, driftQ8))
                pause?.Invoke();
            if (gate.StillSteps != 0)
                rising.StillSteps = gate.StillSteps;
        }

        Pulse? blink = up.IsUp && up.Follow(step, rise) && IsBlink(up, step) ? up : null;
        if (down.IsUp && down.Follow(step, rise) && IsBlink(down, step))
            blink = down;
        IsFollowing = up.IsUp | down.IsUp;
        return blink;
    }

    /// <summary>Once blinks are known, a slow rise of their sign is followed even though it does not open the gate.</summary>
    private bool IsFaintBlink(int step, int driftQ8)
    {
        int rise = frontal.Levels[step & StepMask] - frontal.Levels[(step - SlowSteps) & StepMask] - (driftQ8 * SlowSteps >> 8);
        return threshold.IsTrusted && Polarity * rise > threshold.Value * SlowThresholdsQ8 >> 8
            && Abs(frontal.RiseApart(step)) < Polarity * gate.Rise * FaintApartQ8 >> 8;
    }

    private bool IsBlink(Pulse pulse, int step)
    {
        pause?.Invoke();
        int height = pulse.Height;
        if (height <= threshold.Value * MinThresholdsQ8 >> 8
            || (threshold.IsTrusted && height <= threshold.TypicalHeight * MinTypicalQ8 >> 8))
        {
            return false;
        }

        int width = Max(step - pulse.RiseStep, NarrowSteps);
        bool alone = pulse.StillSteps >= AloneSteps;
        if (alone && !_polarityIsSet)
            Vote(pulse.Sign, Min(height, MaxVote) * NarrowSteps * NarrowSteps / (width * width));
        return Polarity != 0 ? pulse.Sign == Polarity : pulse.Sign * (_upVotes - _downVotes) > 0 || (alone && width < WideSteps);
    }

    private void Vote(int sign, int weight)
    {
        int up = _upVotes + (sign > 0 ? weight : 0), down = _downVotes + (sign < 0 ? weight : 0);
        _upVotes = up -= up / VoteMemory;
        _downVotes = down -= down / VoteMemory;
        Polarity = up > (down * MajorityQ8 >> 8) + MinLead ? 1 : down > (up * MajorityQ8 >> 8) + MinLead ? -1 : 0;
    }
}
