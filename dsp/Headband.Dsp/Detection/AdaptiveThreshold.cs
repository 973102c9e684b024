using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// How large a rise must be to be taken for the eyes: a multiple of the noise, and at least a floor. The noise is the running
/// median of |rise|, which blinks barely move and lasting noise always does. The floor is high until the wearer has blinked
/// clearly; then it is a share of the typical blink, for as long as clear blinks keep coming.
/// </summary>
internal sealed class AdaptiveThreshold
{
    /// <summary><see cref="Observe"/> is due once in this many steps.</summary>
    public const int PeriodSteps = 2;

    // Three standard deviations.
    private const int NoisesQ8 = (int)(4.5 * OneQ8);

    // Waking EEG seldom rises by this much, and a blink that does is a clear one.
    private const int StrictFloor = 60 * Microvolt;
    private const int TypicalShareQ8 = OneQ8 / 3;
    private const int TypicalBlinks = 8;
    private const int TrustUpdates = 60 * StepsPerSecond / PeriodSteps;

    // The noise moves by one part in so many: few at first, so that it is found within the first second.
    private const int StartNoise = 4 * Microvolt;
    private const int MaxNoise = 300 * Microvolt;
    private const int FirstParts = 8;
    private const int UpdatesPerPart = 4;
    private const int LastParts = 128;

    /// <summary>In levels; two thirds of the standard deviation of the rise.</summary>
    public int Noise = StartNoise;

    public int Value = StrictFloor;

    /// <summary>Half of that. No smaller rise is looked at.</summary>
    public int Faint = StrictFloor;

    /// <summary>Of the latest blinks, while clear ones keep coming; else zero.</summary>
    public int TypicalHeight;

    private int _noiseQ8 = StartNoise * OneQ8;
    private int _updates;
    private int _trustedUntil;
    private int _floor = StrictFloor;

    public void Observe(int rise)
    {
        int updates = ++_updates, noise = Noise, noiseQ8 = _noiseQ8;
        if (updates == _trustedUntil)
        {
            TypicalHeight = 0;
            _floor = StrictFloor;
        }

        int parts = updates < (LastParts - FirstParts) * UpdatesPerPart ? FirstParts + (updates / UpdatesPerPart) : LastParts;
        if (rise <= noise && rise >= -noise)
            noiseQ8 -= noise > Microvolt ? noiseQ8 / parts : 0;
        else if (noise < MaxNoise)
            noiseQ8 += noiseQ8 / parts;

        int value = (Noise = (_noiseQ8 = noiseQ8) >> 8) * NoisesQ8 >> 8;
        Faint = (Value = value > _floor ? value : _floor) >> 1;
    }

    public void ObserveBlink(int height)
    {
        if (height > StrictFloor)
            _trustedUntil = _updates + TrustUpdates;
        if (_updates >= _trustedUntil)
            return;

        int typical = TypicalHeight;
        TypicalHeight = typical == 0 ? height : typical + ((Min(height, 2 * typical) - typical) / TypicalBlinks);
        _floor = Min(TypicalHeight * TypicalShareQ8 >> 8, StrictFloor);
    }
}
