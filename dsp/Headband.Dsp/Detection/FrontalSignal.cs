using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// The frontal pair, low-passed and made one signal.
/// <code>
/// f[k] = f[k-1] + share (left[k] - left[k-1]) + (1 - share) (right[k] - right[k-1])
/// </code>
/// Each side counts by the inverse square of its noise, so a loose electrode is soon left out. Since f is summed from changes,
/// the share can move under any offsets, and a jump or a gap leaves no step in it. Only differences of f mean anything.
/// </summary>
internal sealed class FrontalSignal(DelayLine line, int frontalLeft, int frontalRight, Pause? pause)
{
    /// <summary>A rise is measured over 96 ms, one period of alpha.</summary>
    public const int SpanSteps = 4;

    private const int Mask = StepMask;

    // In one step no eye changes by more than the first, nor one side by the second more than the other.
    private const int MaxChange = 450 * Microvolt;
    private const int PopChange = 200 * Microvolt;
    private const int SteadyBits = (1 << 11) - 1;

    // The sides' noise is measured five times a second, and remembered for five seconds. A pop counts as six times the noise.
    private const int BalanceSteps = 8;
    private const int StartNoise = 6 * Microvolt;
    private const int MaxNoise = 1 << 14;
    private const int NoiseClamp = 6;
    private const int NoiseUpdates = 24;
    private const int DuplicatedAfter = 3;

    /// <summary>f, by step.</summary>
    public readonly int[] Levels = new int[Mask + 1];

    /// <summary>The channels in use. With one electrode dead both are the other, and with both dead they are -1.</summary>
    public int Left = -1;
    public int Right = -1;

    public int LeftShareQ8;

    /// <summary>Bit n is set if f did not carry on, n steps ago: at a gap, a jump, or for want of electrodes.</summary>
    public int Breaks = SteadyBits;

    /// <summary>There has been no break for as long as the stages after this look back.</summary>
    public bool IsSteady;

    /// <summary>The newest step changed faster than an eye can, or on one side alone.</summary>
    public bool Jumped;

    private readonly LowPass _leftFilter = new(line);
    private readonly LowPass _rightFilter = new(line);
    private readonly int[] _left = new int[Mask + 1];
    private readonly int[] _right = new int[Mask + 1];
    private int _selectedStep;
    private int _leftNoise;
    private int _rightNoise;
    private int _matches;

    /// <summary>One channel is a copy of the other, so neither can vouch for the other.</summary>
    public bool IsDuplicated => _matches == DuplicatedAfter;

    /// <summary>Leaves out the channels in the mask. Due before the first step too.</summary>
    public void Exclude(int channels, int step)
    {
        int right = (channels >> frontalRight & 1) == 0 ? frontalRight : -1;
        int left = (channels >> frontalLeft & 1) == 0 ? frontalLeft : right;
        if (right < 0)
            right = left;
        if (left == Left && right == Right)
            return;

        _leftFilter.Select(Max(Left = left, 0));
        _rightFilter.Select(Max(Right = right, 0));
        _selectedStep = left < 0 ? int.MaxValue : step;
        _leftNoise = _rightNoise = StartNoise;
        _matches = 0;
        LeftShareQ8 = OneQ8 / 2;
    }

    /// <param name="step">The newest step.</param>
    /// <param name="offset">Where its block lies in the line.</param>
    /// <param name="eyesMoving">While they are, the sides' noise cannot be measured.</param>
    public void Advance(int step, int offset, bool eyesMoving)
    {
        int now = step & Mask, before = (step - 1) & Mask;
        int left = (_left[now] = _leftFilter.Next(offset)) - _left[before];
        int right = (_right[now] = _rightFilter.Next(offset)) - _right[before];
        int together = left + right, apart = left - right;
        if (together < 0)
            together = -together;
        if (apart < 0)
            apart = -apart;

        // A change rests on three blocks.
        int[] f = Levels;
        bool whole = step - 2 > line.BrokenStep && step - 2 > _selectedStep;
        if (whole && together + apart <= 2 * MaxChange && apart <= PopChange + (together >> 1))
        {
            f[now] = f[before] + right + ((left - right) * LeftShareQ8 / OneQ8);
            if (Breaks != 0)
                NoteBreak(broken: false, jumped: false);
            else if (step % BalanceSteps == 0 && !eyesMoving)
                Balance(step);
        }
        else
        {
            f[now] = f[before];
            NoteBreak(broken: true, jumped: whole);
        }
    }

    /// <summary>Half of what the left side has risen by over the span, less half of the right's.</summary>
    public int RiseApart(int step) =>
        (_left[step & Mask] - _left[(step - SpanSteps) & Mask] - _right[step & Mask] + _right[(step - SpanSteps) & Mask]) / 2;

    private void NoteBreak(bool broken, bool jumped)
    {
        Breaks = (Breaks << 1 | (broken ? 1 : 0)) & SteadyBits;
        IsSteady = Breaks == 0;
        Jumped = jumped;
    }

    /// <summary>A side's noise is the running mean size of its bend over two spans, which drift does not reach.</summary>
    private void Balance(int step)
    {
        pause?.Invoke();
        int now = step & Mask, middle = (step - SpanSteps) & Mask, first = (step - (2 * SpanSteps)) & Mask;
        int[] l = _left, r = _right;
        int leftBend = l[now] - l[middle] - l[middle] + l[first];
        int rightBend = r[now] - r[middle] - r[middle] + r[first];
        _matches = Left != Right && leftBend == rightBend ? Min(_matches + 1, DuplicatedAfter) : 0;

        int left = _leftNoise = Follow(_leftNoise, leftBend);
        int right = _rightNoise = Follow(_rightNoise, rightBend);
        LeftShareQ8 = (int)((long)right * right * OneQ8 / ((left * left) + (right * right)));
    }

    private static int Follow(int noise, int bend)
    {
        int size = bend < 0 ? -bend : bend;
        noise += ((size < NoiseClamp * noise ? size : NoiseClamp * noise) - noise) / NoiseUpdates;
        return noise < MaxNoise ? noise : MaxNoise;
    }
}
