using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Tells blinks from the eyes' other movements, after the fact. It decides what is reported and learned from, not what is
/// corrected. A blink is a pulse that comes down again, is not much smaller than the wearer's others, and points their way.
/// That way, the polarity, is voted for by pulses of either sign that come out of stillness. A high one counts
/// for more, and a wide one, which may be a short glance, for much less.
/// </summary>
internal sealed class BlinkFinder(FrontalSignal frontal, AdaptiveThreshold threshold, EyeGate gate, int setPolarity, Pause? pause)
{
    // The longest that a lid takes to close.
    private const int SlowSteps = 12;

    // Of the typical blink.
    private const int SmallestQ8 = (int)(0.4 * OneQ8);
    private const int VoteMemory = 16;

    /// <summary>1 or -1 once it is known, else 0.</summary>
    public int Polarity = setPolarity;

    /// <summary>A pulse is up, so <see cref="Advance"/> is due even if nothing stirs.</summary>
    public bool IsFollowing;

    private readonly Pulse _up = new(1, frontal.Levels, threshold);
    private readonly Pulse _down = new(-1, frontal.Levels, threshold);
    private readonly bool _polarityIsSet = setPolarity != 0;
    private int _votes;

    /// <returns>The blink that has just come down, if any. It holds until the next step.</returns>
    public Pulse? Advance(int step, int driftQ8)
    {
        Pulse up = _up, down = _down;
        int rise = gate.Rise;
        if (!frontal.IsSteady || gate.RefusedStep == step)
        {
            up.IsUp = down.IsUp = IsFollowing = false;
            return null;
        }

        Pulse? blink = up.IsUp && up.Follow(step, rise, gate.Fired) && IsBlink(up, step) ? up : null;
        if (down.IsUp && down.Follow(step, rise, gate.Fired) && IsBlink(down, step))
            blink = down;

        // Against the polarity a pulse matters only for its vote, so the way back from a blink is not followed.
        Pulse rising = rise > 0 ? up : down;
        bool starts = gate.Fired ? Polarity * rise >= 0 || gate.StillSteps != 0
            : Polarity * rise > threshold.Faint && !rising.IsUp && IsFaintBlink(step, driftQ8);
        if (starts && rising != blink)
        {
            pause?.Invoke();
            rising.Rise(step, driftQ8);
            if (gate.StillSteps != 0)
                rising.StillSteps = gate.StillSteps;
        }

        IsFollowing = up.IsUp | down.IsUp;
        return blink;
    }

    /// <summary>Once blinks are known, a slow rise of their sign is followed even though it does not open the gate.</summary>
    private bool IsFaintBlink(int step, int driftQ8)
    {
        int rise = frontal.Levels[step & StepMask] - frontal.Levels[(step - SlowSteps) & StepMask] - (driftQ8 * SlowSteps >> 8);
        return threshold.TypicalHeight != 0 && Polarity * rise > threshold.Value && gate.SidesAgree(step) && gate.IsEyes(step);
    }

    private bool IsBlink(Pulse pulse, int step)
    {
        pause?.Invoke();
        if (pulse.Height <= threshold.TypicalHeight * SmallestQ8 >> 8)
            return false;

        int width = Max(step - pulse.RiseStep, EyeGate.ShortestBlinkSteps);
        if (pulse.StillSteps >= EyeGate.ShortestBlinkSteps && !_polarityIsSet)
        {
            _votes += (pulse.Sign * pulse.Height * OneQ8 / (width * width)) - (_votes / VoteMemory);
            Polarity = _votes > 0 ? 1 : -1;
        }

        return pulse.Sign == Polarity;
    }
}
