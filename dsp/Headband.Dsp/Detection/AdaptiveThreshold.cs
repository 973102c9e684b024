using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// How large a rise must be to be taken for the eyes: a multiple of the noise, and at least a floor. The noise is a running
/// quantile of |rise|, a little under the median, which blinks barely move and lasting noise always does. The floor is high
/// until the wearer has blinked clearly; then it is a share of the typical blink, for as long as clear blinks keep coming.
/// </summary>
internal sealed class AdaptiveThreshold
{
    /// <summary><see cref="Observe"/> is due once in this many steps.</summary>
    public const int PeriodSteps = 2;

    private const int NoisesQ8 = (int)(4.9 * OneQ8);
    private const int FaintQ8 = (int)(0.5 * OneQ8);
    private const int StrictFloor = 51 * Microvolt;
    private const int LowestFloor = 7 * Microvolt;
    private const int TypicalShareQ8 = (int)(0.37 * OneQ8);
    private const int TypicalBlinks = 7;

    // The noise moves by one part in so many: few at first, so that it is found within the first second.
    private const int StartNoise = 3 * Microvolt;
    private const int MaxNoise = 300 * Microvolt;
    private const int FirstParts = 23;
    private const int UpdatesPerPart = 9;
    private const int LastParts = 128;

    // A start far below the true noise would hold the gate open, and keep the firmware correcting while it catches up.
    private const int StartUpdates = 15;
    private const int FarAboveNoises = 8;
    private const int StartParts = 4;
    private const int UpwardQ4 = (int)(1.1 * 16);

    // Trust is counted in the updates that it has left. A clear blink adds to it by its height.
    private const int UpdatesPerSecond = StepsPerSecond / PeriodSteps;
    private const int ClearHeight = 55 * Microvolt;
    private const int TrustedFrom = 26 * UpdatesPerSecond;
    private const int HeightForTrust = 58 * Microvolt;
    private const int MaxTrustPerBlink = (int)(1.5 * TrustedFrom);
    private const int MaxTrust = 4 * TrustedFrom;

    // A train of blinks is not noise. So when one starts after a pause, the eyes may move for a while without raising it.
    private const int SpareUpdates = 3 * UpdatesPerSecond;

    /// <summary>In levels; about half the standard deviation of the rise.</summary>
    public int Noise;

    public int Value;

    /// <summary>A little less. No rise below this is looked at.</summary>
    public int Faint;

    /// <summary>Of the latest blinks; zero before the first.</summary>
    public int TypicalHeight;

    public bool IsTrusted;

    private int _noiseQ8;
    private int _updates;
    private int _trust;
    private int _floor;
    private int _spareUpdates;
    private bool _followsPause;

    public void Reset()
    {
        _noiseQ8 = StartNoise * OneQ8;
        Noise = StartNoise;
        Value = Faint = _floor = StrictFloor;
        TypicalHeight = _trust = _updates = _spareUpdates = 0;
        IsTrusted = _followsPause = false;
    }

    public void Observe(int rise, bool eyesMoving)
    {
        int parts = _updates < (LastParts - FirstParts) * UpdatesPerPart ? FirstParts + (_updates++ / UpdatesPerPart) : LastParts;
        int noise = Noise, noiseQ8 = _noiseQ8;
        if (rise <= noise && rise >= -noise)
            noiseQ8 -= noise > Microvolt ? noiseQ8 / parts : 0;
        else if (_updates < StartUpdates && Abs(rise) > FarAboveNoises * noise)
            noiseQ8 += noise < MaxNoise ? noiseQ8 / StartParts : 0;
        else if (_spareUpdates == 0 || !eyesMoving)
            noiseQ8 += noise < MaxNoise ? noiseQ8 * UpwardQ4 / parts >> 4 : 0;
        else
            _spareUpdates--;

        int value = (Noise = (_noiseQ8 = noiseQ8) >> 8) * NoisesQ8 >> 8;
        Faint = (Value = value > _floor ? value : _floor) * FaintQ8 >> 8;
        if (_trust != 0 && --_trust == TrustedFrom - 1)
            SetFloor();
    }

    public void ObserveBlink(int height, int stillSteps)
    {
        if (stillSteps == 0 && _followsPause)
            _spareUpdates = SpareUpdates;
        else if (stillSteps != 0)
            _spareUpdates = 0;
        _followsPause = stillSteps > StepsPerSecond;
        int typical = TypicalHeight;
        TypicalHeight = typical == 0 ? height : typical + ((Min(height, 2 * typical) - typical) / TypicalBlinks);
        if (height > ClearHeight)
            _trust = Min(_trust + Min(TrustedFrom * height / HeightForTrust, MaxTrustPerBlink), MaxTrust);
        SetFloor();
    }

    private void SetFloor()
    {
        IsTrusted = _trust >= TrustedFrom;
        _floor = IsTrusted ? Min(Max(TypicalHeight * TypicalShareQ8 >> 8, LowestFloor), StrictFloor) : StrictFloor;
    }
}
