using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Follows the slope of the frontal baseline, so that it can be carried on under a blink. Slopes are levels a step, Q8.
/// <code>
/// recent   the last 0.3 s or so: the signal's changes, clamped and smoothed, with their own trend, the curve
/// lasting  the mean of that over some seconds
/// slope  = lasting + belief (recent - lasting)
/// </code>
/// In calm EEG the recent slope is mostly noise, and the belief is zero. It grows to one as the two slopes part, now or by habit,
/// as they do in the slow waves of sweat. While a correction runs the tracker coasts, but not for long, so it cannot latch.
/// </summary>
internal sealed class DriftTracker
{
    /// <summary><see cref="Observe"/> is due once in this many steps.</summary>
    public const int PeriodSteps = FrontalSignal.SpanSteps;

    private const int MaxSlopeQ8 = 100 * Microvolt * OneQ8;

    // In updates, ten a second: a blink, and the memories of the trend, the habit and the lasting slope.
    private const int MaxCoastUpdates = 6;
    private const int TrendUpdates = 12;
    private const int HabitUpdates = 32;
    private const int LastingUpdates = 80;

    // An alpha-beta filter. Its error is clamped to a little noise and twice the slope, so that a step hardly moves it.
    private const int AlphaQ8 = OneQ8 / 2;
    private const int BetaQ8 = OneQ8 / 6;
    private const int ClampNoisesQ8 = OneQ8 / 6;

    // The trend is carried beyond the next update, to make up for the filter's lag.
    private const int LeadQ8 = (int)(1.5 * OneQ8);

    // belief = (|recent - lasting| + 2.5 x its running mean) / noise - 1/2, from 0 to 1.
    private const int HabitQ4 = (int)(2.5 * 16);
    private const int DisbeliefQ8 = OneQ8 / 2;

    public int SlopeQ8;

    /// <summary>By how much the slope is changing, a step.</summary>
    public int CurveQ8;

    public int LastingSlopeQ8;

    private int _recentQ8;
    private int _trendQ8;
    private int _habitQ8;
    private int _updates;
    private int _coasted;

    /// <summary>The belief that habit alone gives: how far a slope can be relied on to last.</summary>
    public int SteadinessQ8(int noise) => Min(Max(((_habitQ8 * HabitQ4 >> 4) / noise) - DisbeliefQ8, 0), OneQ8);

    /// <param name="change">Of the frontal signal, over the last <see cref="PeriodSteps"/>.</param>
    /// <param name="correcting">The eyes have a part in that change.</param>
    /// <param name="noise">The noise of the rise.</param>
    public void Observe(int change, bool correcting, int noise)
    {
        int recent = _recentQ8, lasting = LastingSlopeQ8;
        int trend = _trendQ8;
        trend -= trend / TrendUpdates;
        if (!correcting)
            _coasted = 0;
        if (!correcting || ++_coasted > MaxCoastUpdates)
        {
            int limit = (noise * ClampNoisesQ8) + (2 * (recent < 0 ? -recent : recent));
            int error = (change * (OneQ8 / PeriodSteps)) - recent;
            error = error > limit ? limit : error < -limit ? -limit : error;
            trend += error * BetaQ8 / OneQ8;
            recent += error * AlphaQ8 / OneQ8;
            LastingSlopeQ8 = lasting += (recent - lasting) / (_updates < LastingUpdates ? ++_updates + 1 : LastingUpdates);
            _habitQ8 += ((recent < lasting ? lasting - recent : recent - lasting) - _habitQ8) / HabitUpdates;
        }

        int parting = recent - lasting;
        int beliefQ8 = (((parting < 0 ? -parting : parting) + (_habitQ8 * HabitQ4 >> 4)) / noise) - DisbeliefQ8;
        beliefQ8 = beliefQ8 < 0 ? 0 : beliefQ8 < OneQ8 ? beliefQ8 : OneQ8;
        SlopeQ8 = lasting + (parting * beliefQ8 >> 8);
        int lead = (CurveQ8 = (_trendQ8 = trend) * beliefQ8 >> 8) * LeadQ8 >> 8;
        recent += lead;
        _recentQ8 = recent = recent > MaxSlopeQ8 ? MaxSlopeQ8 : recent < -MaxSlopeQ8 ? -MaxSlopeQ8 : recent;
    }
}
