using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// The test of place. The eyes fall off steeply from the forehead, brain rhythms slowly, and the heart not at all.
/// <code>
/// share = sum w[c] z[c] / (f sum w[c]),   w[c] = (1 - a[c]) / the variance of reference c
/// </code>
/// is how much of a rise the other channels see, with the weights that best measure what all channels have in common beyond the
/// pattern a. The eyes give the same mean of a, and the heart gives 1. Frontal theta and slow waves lie about two fifths of the
/// way from one to the other. Weights are under 2^21, and are multiplied in 64 bits.
/// </summary>
internal sealed class Spread(CanonicalFilter background, Pause? pause)
{
    // Half way from the eyes to the brain. A rise must pass it by a third of the noise to be refused, and stay under it by the
    // whole noise to be proved. Once refused it must stay under it by that third, or it would get through by trying.
    private const int DividingQ8 = (int)(0.2 * OneQ8);

    // The brain can imitate a pattern whose mean is above this, so such a pattern proves nothing. Nor does it excuse a rise
    // within a few heartbeats of one that was refused.
    private const int SteepQ12 = OneQ12 / 2;
    private const int BeatSteps = 3 * StepsPerSecond;

    // A pattern that is too steep, as after the band has moved, would refuse every blink and so never be mended. It is doubted
    // when so many separate rises in a row have been refused, all the same way.
    private const int RefusalsToDoubt = 8;

    private int _refusals;
    private int _refusedStep = -BeatSteps;

    /// <param name="step">The newest step.</param>
    /// <param name="z">The rise on each channel.</param>
    /// <param name="f">Its frontal part, times <paramref name="sign"/>.</param>
    /// <param name="sign">Which way it goes.</param>
    /// <param name="references">A bit for each channel to ask.</param>
    /// <param name="patternQ12">The pattern, if there is one.</param>
    /// <param name="noise">The noise of a rise.</param>
    public Origin Judge(int step, int[] z, int f, int sign, int references, int[]? patternQ12, int noise)
    {
        long weights = 0, seen = 0, expected = 0;
        int most = Abs(f), broadestQ12 = ScalpPattern.BroadestQ12;
        for (int c = 0; references >> c != 0; c++)
        {
            if ((references >> c & 1) == 0)
                continue;

            // A pop on one channel counts for no more than the heart would.
            pause?.Invoke();
            int aQ12 = patternQ12 is null ? broadestQ12 : Min(patternQ12[c], broadestQ12);
            long weight = (((long)(OneQ12 - aQ12) << 20) / background.Variance(c)) + 1;
            weights += weight;
            seen += weight * Clamp(sign * z[c], most);
            expected += weight * aQ12;
        }

        int mean = (int)(seen / weights), meanQ12 = (int)(expected / weights);
        int doubt = (step - _refusedStep <= FrontalSignal.SpanSteps ? -noise : noise) / 3;
        int excess = Excess(mean, f, step - _refusedStep < BeatSteps ? Min(meanQ12, SteepQ12) : meanQ12);
        if (excess < doubt)
        {
            _refusals = 0;
            return excess < -noise && meanQ12 < SteepQ12 ? Origin.Eyes : Origin.Unknown;
        }

        if (Excess(mean, f, broadestQ12) >= doubt || _refusals * sign < 0)
            _refusals = 0;
        else if (step - _refusedStep > StepsPerSecond / 2)
            _refusals = Clamp(_refusals + sign, RefusalsToDoubt);
        _refusedStep = step;
        return Abs(_refusals) == RefusalsToDoubt ? Origin.Unknown : Origin.Elsewhere;
    }

    /// <summary>By how much the other channels pass the dividing line.</summary>
    private static int Excess(int mean, int f, int patternQ12) =>
        mean - (f * (patternQ12 + ((OneQ12 - patternQ12) * DividingQ8 >> 8)) / OneQ12);
}
