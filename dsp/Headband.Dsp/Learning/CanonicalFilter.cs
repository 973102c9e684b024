using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// The canonical weights: the combination of channels that correlates best with the eyes' waveform, which is the one that passes
/// the pattern a whole and the least background.
/// <code>
/// r[c] = z[c] - a[c] f      a reference: channel c with the eyes taken out
/// v    = f + sum u[c] r[c]  the variate, with u the least-squares answer that makes it smallest between blinks
/// </code>
/// The covariance of f and the references is carried across windows, with forgetting. Only the two references that help most get
/// a weight: they give nearly all that six would, for a third of the filtering. Covariances are within 2^28, and multiplied in 64
/// bits.
/// </summary>
internal sealed class CanonicalFilter(Pause? pause)
{
    public const int WeightShift = 10;

    private const int Channels = CleanerOptions.MaxChannels;
    private const int None = -1;
    private const int MaxWeight = 3 << WeightShift;
    private const int MemoryObservations = 64;
    private const int MinObservations = 3;
    private const int OutlierFloor = 25 * Microvolt * Microvolt;
    private const int OutlierVariances = 9;

    // The diagonal is loaded as if by so many more observations that correlate with nothing, which keeps young weights small.
    public const int PriorObservations = 10;
    private const int NoiseFloor = Microvolt * Microvolt / 2;

    /// <summary>There are weights: v = f + (FrontalWeight f + FirstWeight x[First] + SecondWeight x[Second]) / 2^10.</summary>
    public bool IsSolved;

    public int First;
    public int Second;
    public int FirstWeight;
    public int SecondWeight;
    public int FrontalWeight;

    /// <summary>Up to the memory's length.</summary>
    public int Observations;

    /// <summary>The lower triangle, row after row.</summary>
    private readonly int[] _covariance = new int[Channels * (Channels + 1) / 2];

    /// <summary>
    /// Takes f and the references of one window. An outlier is scaled down to three deviations, so a pop cannot poison the
    /// covariance, while a lasting change still gets in.
    /// </summary>
    /// <returns>Its largest square over that channel's variance; zero while too little is known.</returns>
    public int Observe(int[] r)
    {
        int[] covariance = _covariance;
        int largest = 0;
        for (int c = 0; c < Channels; c++)
            largest = Max(largest, r[c] * r[c] / Variance(c));

        int memory = Observations = Min(Observations + 1, MemoryObservations);
        int shrinkQ8 = largest > OutlierVariances && memory > MinObservations / 2 ? OutlierVariances * OneQ8 / largest : OneQ8;
        for (int row = 0, at = 0; row < Channels; row++)
        {
            pause?.Invoke();
            int scaled = r[row] * shrinkQ8 / OneQ8;
            for (int c = 0; c <= row; c++, at++)
                covariance[at] += ((scaled * r[c]) - covariance[at]) / memory;
        }

        return memory > MinObservations ? largest : 0;
    }

    /// <param name="frontal">The place of f among the channels.</param>
    /// <param name="references">A bit for each channel that may serve.</param>
    /// <param name="patternQ12">The pattern, scaled to f.</param>
    public void Solve(int frontal, int references, int[] patternQ12)
    {
        int first = Observations > MinObservations ? Best(frontal, references, None) : None;
        if (!(IsSolved = first != None))
            return;

        int second = Best(frontal, references & ~(1 << first), first);
        First = first;
        Second = second == None ? first : second;
        SecondWeight = second == None ? 0 : Weight(Partial(frontal, second, first), Partial(second, second, first));
        FirstWeight = Weight(At(frontal, first) + (At(Second, first) * SecondWeight >> WeightShift), At(first, first));
        FrontalWeight = -((FirstWeight * patternQ12[first]) + (SecondWeight * patternQ12[Second])) / OneQ12;
    }

    /// <summary>A reference's, and never zero.</summary>
    public int Variance(int channel) => _covariance[channel * (channel + 3) / 2] + OutlierFloor;

    private static int Weight(long covariance, long variance)
    {
        long weight = -(covariance << WeightShift) / variance;
        return weight > MaxWeight ? MaxWeight : weight < -MaxWeight ? -MaxWeight : (int)weight;
    }

    /// <summary>The reference that explains most of f, beyond what the given one does.</summary>
    private int Best(int frontal, int references, int given)
    {
        int best = None;
        long most = 0;
        for (int c = 0; c < Channels; c++)
        {
            if ((references >> c & 1) == 0)
                continue;

            pause?.Invoke();
            long shared = Partial(frontal, c, given), variance = Partial(c, c, given);
            if (variance > 0 && shared * shared / variance > most)
            {
                most = shared * shared / variance;
                best = c;
            }
        }

        return best;
    }

    private long Partial(int a, int b, int given) =>
        given == None ? At(a, b) : At(a, b) - (At(a, given) * At(b, given) / At(given, given));

    private long At(int a, int b)
    {
        long value = _covariance[a > b ? (a * (a + 1) / 2) + b : (b * (b + 1) / 2) + a];
        return a != b ? value : value + (value * PriorObservations / Observations) + NoiseFloor;
    }
}
