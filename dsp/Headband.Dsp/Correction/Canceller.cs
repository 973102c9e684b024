using System;
using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Turns the frontal signal into the canonical variate while the eyes move. What it adds is free of them, and predicts the
/// brain's share of f, which is so kept out of what is subtracted.
/// <code>
/// d[k] = clamp(leak d[k-1] + the change in the weighted references)
/// </code>
/// The clamp is as large as the brain has lately been: whatever another channel does, a pop or a steep drift, no more of it
/// reaches the correction.
/// </summary>
internal sealed class Canceller(DelayLine line, int[] frontalLevels, CanonicalFilter weights, Pause? pause)
{
    public const int LeakQ8 = (int)(0.75 * OneQ8);
    private const int MaxChange = 1 << 16;

    /// <summary>d, by step; zero while there are no weights.</summary>
    public readonly int[] Offsets = new int[StepMask + 1];

    private readonly LowPass _first = new(line);
    private readonly LowPass _second = new(line);
    private bool _running;
    private int _firstWeight;
    private int _secondWeight;
    private int _frontalWeight;
    private int _limit;
    private long _last;

    /// <summary>
    /// Starts in the past, with offsets whose mean is zero over the steps of the baseline, which ends at the onset.
    /// </summary>
    public void Begin(int firstStep, int onsetStep, int limit)
    {
        pause?.Invoke();
        int[] d = Offsets;
        Array.Clear(d, 0, StepMask + 1);
        if (!(_running = weights.IsSolved && firstStep - 1 > line.BrokenStep))
            return;

        _first.Select(weights.First);
        _second.Select(weights.Second);
        _firstWeight = weights.FirstWeight;
        _secondWeight = weights.SecondWeight;
        _frontalWeight = weights.FrontalWeight;
        _limit = limit;
        Change(firstStep - 1);
        Change(firstStep);

        int level = 0, sum = 0;
        for (int step = firstStep + 1; step <= onsetStep; step++)
            sum += level += Change(step);
        d[onsetStep & StepMask] = Clamp(level - (sum / (onsetStep - firstStep + 1)), _limit);
    }

    /// <summary>Steps must follow one another, from the one after the onset.</summary>
    public void Advance(int step)
    {
        if (_running)
            Offsets[step & StepMask] = Clamp((Offsets[(step - 1) & StepMask] * LeakQ8 / OneQ8) + Change(step), _limit);
        pause?.Invoke();
    }

    private int Change(int step)
    {
        pause?.Invoke();
        int offset = line.OffsetOf(step, 0);
        long level = ((long)_firstWeight * _first.Next(offset)) + ((long)_secondWeight * _second.Next(offset))
            + ((long)_frontalWeight * frontalLevels[step & StepMask]);
        long change = (level - _last) >> CanonicalFilter.WeightShift;
        _last = level;
        return change > MaxChange ? MaxChange : change < -MaxChange ? -MaxChange : (int)change;
    }
}
