using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Where the frontal signal would be without the eyes: its mean before they moved, carried on by the drift. The drift counts for
/// less and less, unless it has been steady. No eye keeps going one way for long, so a rise that does is taken for a slow wave,
/// and the baseline turns to follow it.
/// </summary>
internal sealed class Baseline(int[] frontalLevels, DriftTracker drift)
{
    public const int Steps = 5;

    private const int Mask = StepMask;

    // The drift's curve, and the recent part of its slope, are trusted for about a blink's length.
    private const int TrustedSteps = 8;

    // A lid closes within the first of these. A rise that goes on is followed, with that lag, and after the second is let be.
    private const int OneWaySteps = 10;
    private const int SlowWaveSteps = 30;

    private int _level;
    private int _slopeQ8;
    private int _firstSlopeQ8;
    private int _curveQ8;
    private int _slopeDecayQ8;
    private int _oneWaySteps;

    /// <summary>It has turned all the way, so what the signal does now is none of the eyes' doing.</summary>
    public bool IsSlowWave => _oneWaySteps > SlowWaveSteps;

    /// <param name="onsetStep">The last step before the eyes moved.</param>
    /// <param name="step">The step that the first <see cref="Next"/> is for.</param>
    /// <param name="eyes">What is left of their last movement, by step.</param>
    /// <param name="noise">The noise of the rise.</param>
    public void Begin(int onsetStep, int step, int[] eyes, int noise)
    {
        int slopeQ8 = _slopeQ8 = _firstSlopeQ8 = drift.SlopeQ8;
        _curveQ8 = drift.CurveQ8;
        _slopeDecayQ8 = (OneQ8 - drift.SteadinessQ8(noise)) / TrustedSteps;
        _oneWaySteps = 0;

        int[] f = frontalLevels;
        int onset = f[onsetStep & Mask], sum = 0;
        for (int k = onsetStep - Steps + 1; k <= onsetStep; k++)
            sum += f[k & Mask] - onset - eyes[k & Mask] + (slopeQ8 * (step - 1 - k) >> 8);
        _level = onset + (sum / Steps);
    }

    /// <param name="newestStep">The step that the gate has reached, a few ahead.</param>
    /// <param name="height">The estimate of the eyes so far.</param>
    public int Next(int newestStep, int height)
    {
        int[] f = frontalLevels;
        int changeQ8 = (f[newestStep & Mask] - f[(newestStep - 1) & Mask]) * OneQ8;
        int slopeQ8 = _slopeQ8;
        _oneWaySteps = changeQ8 > _firstSlopeQ8 == height > 0 ? _oneWaySteps + 1 : 0;
        if (_oneWaySteps > OneWaySteps)
            slopeQ8 += (changeQ8 - slopeQ8) / OneWaySteps;
        else
            slopeQ8 += _curveQ8 + ((drift.LastingSlopeQ8 - slopeQ8) * _slopeDecayQ8 >> 8);
        _curveQ8 -= _curveQ8 / TrustedSteps;
        return _level += (_slopeQ8 = slopeQ8) / OneQ8;
    }
}
