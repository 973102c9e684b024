using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// How strongly each channel sees the eyes: a = sum(z f) / sum(f f) over blinks, with forgetting, where z is a blink's contrast
/// and f its frontal part. A blink that does not fit is left out; several in a row mean that the band has moved, and learning
/// starts again. Entries are Q12, within about plus or minus 2, and scaled so that the frontal pair's mean is 1.
/// </summary>
internal sealed class ScalpPattern(int left, int right, Pause? pause)
{
    /// <summary>On average, no other electrodes see more of the eyes than this.</summary>
    public const int BroadestQ12 = (int)(0.75 * OneQ12);

    private const int Channels = CleanerOptions.MaxChannels;
    private const int MaxQ12 = 2 * OneQ12;
    private const int MemoryBlinks = 32;

    // A contrast under the first is all noise, and the noise on one channel seldom passes the second.
    private const int MinFrontal = 15 * Microvolt;
    private const int Doubt = 50 * Microvolt;
    private const int MisfitsToRelearn = 3;

    public readonly int[] ValuesQ12 = FrontalPairAlone(left, right);

    private int _misfits;

    // The sum of f f, over 256.
    private int _evidence;

    public bool HasLearned => _evidence != 0;

    /// <summary>
    /// While the evidence is small an entry is pulled towards the frontal pair alone, so that no noise is spread.
    /// </summary>
    public int TrustedQ12(int channel)
    {
        const int DoubtEvidence = Doubt * Doubt >> 8;
        int priorQ12 = channel == left || channel == right ? OneQ12 : 0;
        return ValuesQ12[channel] + ((priorQ12 - ValuesQ12[channel]) * DoubtEvidence / (_evidence + DoubtEvidence));
    }

    /// <summary>
    /// Learns from a blink's contrast, which it overwrites. An excluded channel keeps its entry for its return.
    /// </summary>
    /// <param name="z">The contrast.</param>
    /// <param name="frontal">What the frontal pair's mean would be in it, judged by the better side.</param>
    /// <param name="excluded">A bit for each channel that is left out.</param>
    public void Learn(int[] z, int frontal, int excluded)
    {
        if (Abs(frontal) < MinFrontal || IsTooBroad(z, frontal, excluded))
            return;
        if (!Fits(z, frontal, excluded) && HasLearned)
        {
            if (++_misfits < MisfitsToRelearn)
                return;
            _evidence = 0;
        }

        int weight = frontal * frontal >> 8;
        _evidence += weight - (_evidence / MemoryBlinks);
        _misfits = 0;

        pause?.Invoke();
        int[] a = ValuesQ12;
        int shareQ8 = weight * OneQ8 / _evidence;
        for (int c = 0; c < Channels; c++)
            a[c] += (z[c] - a[c]) * shareQ8 / OneQ8;

        int meanQ12 = Max((a[left] + a[right]) / 2, OneQ12 / 2);
        for (int c = 0; c < Channels; c++)
            a[c] = Clamp(a[c] * OneQ12 / meanQ12, MaxQ12);
    }

    private static int[] FrontalPairAlone(int left, int right)
    {
        int[] a = new int[Channels];
        a[left] = a[right] = OneQ12;
        return a;
    }

    /// <summary>A movement or a pulse can have a blink's shape, but not its pattern.</summary>
    private bool IsTooBroad(int[] z, int frontal, int excluded)
    {
        int excess = 0, most = Abs(frontal) * BroadestQ12 / OneQ12;
        for (int c = 0; c < Channels; c++)
            excess += c == left || c == right || (excluded >> c & 1) != 0 ? 0 : Abs(z[c]) - most;
        return excess > 0;
    }

    /// <summary>Turns the contrast into a pattern, and compares the two.</summary>
    private bool Fits(int[] z, int frontal, int excluded)
    {
        int[] a = ValuesQ12;
        int toleranceQ12 = (OneQ12 / 4) + (Doubt * OneQ12 / Abs(frontal));
        bool fits = true;
        for (int c = 0; c < Channels; c++)
        {
            z[c] = (excluded >> c & 1) != 0 ? a[c] : Clamp(z[c] * OneQ12 / frontal, MaxQ12);
            fits &= Abs(z[c] - a[c]) <= toleranceQ12;
        }

        return fits;
    }
}
