using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// Estimates the eyes' own waveform s from the canonical variate v, a few steps behind the gate, so that it can start at the foot
/// of a rise.
/// <code>
/// m = v - baseline, smoothed where it bends no more than the noise does, so that alpha stays in the EEG
/// s = p + K (m - p),  p = decay s,  K = m^2 / (m^2 + (c noise)^2): the data where they are large, a decay where they are not
/// </code>
/// When the eyes are still again, a small s decays at once. A large one is a glance, and is handed to the <see cref="Fade"/>.
/// Heights are clamped under 2^15 levels before they are squared.
/// </summary>
internal sealed class Waveform(FrontalSignal frontal, Canceller canceller, Baseline baseline, int lagSteps)
{
    private const int Mask = StepMask;
    private const int Never = int.MaxValue;

    // The gate fires within this many steps of the start of a movement.
    private const int OnsetSteps = 5;

    // A bend beyond this is the eyes'; one within it is mostly alpha, and is smoothed away by the filter 1 2 1.
    private const int BendNoises = 2;
    private const int SmoothQ8 = OneQ8 / 4;
    private const int MaxBend = 1 << 13;

    // The low-pass has flattened a blink's bend, so the parabola between steps is given more of it.
    private const int CurveQ8 = (int)(1.5 * OneQ8);

    // Gives back what the low-pass, the late onset and the doubt take from every blink.
    private const int MakeUpQ8 = OneQ8 / 64;

    // The data are doubted more once the lid is opening, since the baseline has aged and the tail is small.
    private const int ClosingSteps = 8;
    private const int OpeningNoises = 3;
    private const int DecayQ8 = OneQ8 / 2;
    private const int Negligible = 4 * Microvolt;

    // After the eyes' last movement, s is followed on while it is high, as at the top of a slow blink. Then it is a glance.
    private const int HighNoises = 2;
    private const int HighShareQ8 = OneQ8 / 6;
    private const int HighSteps = 10;

    // The baseline is a guess, and cannot be carried on for longer.
    private const int MaxSteps = 2 * StepsPerSecond;

    /// <summary>s at the latest step, in levels.</summary>
    public int Level;

    /// <summary>Its second difference there, for interpolating.</summary>
    public int Bend;

    /// <summary>
    /// The steps at which s last left zero and came back. It has not yet while this is <see cref="int.MaxValue"/>.
    /// </summary>
    public int BeganStep;
    public int EndedStep;

    /// <summary><see cref="Advance"/> is due on every step; else only when the gate fires.</summary>
    public bool IsBusy;

    private readonly int[] _levels = new int[Mask + 1];
    private int _step;
    private int _onsetStep = Never;
    private bool _following;
    private int _age;
    private int _highest;
    private int _slowWaveStep;

    /// <returns>What it has taken out of s for the fade.</returns>
    public int Advance(int newestStep, EyeGate gate, int noise)
    {
        int step = newestStep - lagSteps;
        for (int k = step - 1; k > _step && k > step - (2 * Baseline.Steps); k--)
            _levels[k & Mask] = 0;

        // A slow wave keeps the gate firing, and is left alone until that stops.
        if (gate.Fired && step == _slowWaveStep + 1)
            _slowWaveStep = step;
        else if (gate.Fired && !_following && _onsetStep == Never)
            _onsetStep = newestStep - OnsetSteps;

        int handedOver = Bend = 0;

        // A step needs the one after it, so a break there ends it. So does finding that it was never the eyes.
        if ((frontal.Breaks >> (lagSteps - 1) & 1) != 0 || gate.MisledStep == newestStep)
        {
            _following = false;
            _onsetStep = Never;
        }
        else if (step > _onsetStep)
        {
            Begin(step, noise, gate.Refused.At(newestStep));
        }

        if (_following)
            handedOver = Follow(step, gate.MovingStep, noise);
        else if (Abs(Level = Level * DecayQ8 / OneQ8) < Negligible)
            Level = 0;

        _levels[(_step = step) & Mask] = Level;
        IsBusy = _following || Level != 0 || _onsetStep != Never;
        EndedStep = IsBusy ? Never : Min(EndedStep, step);
        return handedOver;
    }

    /// <summary>x^2 / (x^2 + doubt^2).</summary>
    private static int BeliefQ8(int x, int doubt) => x * x / (((x * x) + (doubt * doubt) >> 8) + 1);

    private void Begin(int step, int noise, int refused)
    {
        int onset = _onsetStep;
        _onsetStep = Never;
        _following = true;
        _age = _highest = 0;
        BeganStep = step - 1;
        baseline.Begin(onset, step, _levels, noise);
        canceller.Begin(onset - Baseline.Steps + 1, onset, (2 * noise) + refused);
        for (int k = onset + 1; k <= step; k++)
            canceller.Advance(k);
    }

    private int Follow(int step, int movingStep, int noise)
    {
        canceller.Advance(step + 1);
        int measured = Clamp(Smoothed(step, noise) - baseline.Next(step + lagSteps, Level), MaxHeight)
            * (OneQ8 + MakeUpQ8) / OneQ8;
        int predicted = Level * DecayQ8 / OneQ8;
        int doubt = ++_age <= ClosingSteps ? noise : OpeningNoises * noise;
        Level = predicted + ((measured - predicted) * BeliefQ8(Max(Abs(measured), Abs(Level)), Min(doubt, MaxHeight)) / OneQ8);

        int size = Abs(Level);
        if (size > _highest)
            _highest = size;
        bool high = size > HighNoises * noise && size > _highest * HighShareQ8 >> 8;
        if (baseline.IsSlowWave)
            _slowWaveStep = step;
        _following = step < movingStep + (high ? HighSteps : 0) && _age <= MaxSteps && step != _slowWaveStep;
        int glance = high && !_following ? Level : 0;
        Level -= glance;
        return glance;
    }

    /// <summary>The variate at a step, less the bend that is not the eyes'.</summary>
    private int Smoothed(int step, int noise)
    {
        int[] f = frontal.Levels, d = canceller.Offsets;
        int before = (step - 1) & Mask, now = step & Mask, after = (step + 1) & Mask;
        int variate = f[now] + d[now];
        int bend = Clamp(f[before] + d[before] - variate + f[after] + d[after] - variate, MaxBend);
        int trueBend = bend * BeliefQ8(bend, BendNoises * noise) / OneQ8;
        Bend = trueBend * CurveQ8 / OneQ8;
        return variate + ((bend - trueBend) * SmoothQ8 / OneQ8);
    }
}
