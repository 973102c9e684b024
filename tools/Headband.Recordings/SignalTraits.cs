namespace Headband.Recordings;

/// <summary>How a series of values moves, gathered as they pass: enough to tell EEG from a counter, a flag or a pulse.</summary>
internal sealed class SignalTraits
{
    private const int LeastSteps = 50;
    private const int FewValues = 8;

    /// <summary>Electrodes on one head differ, but by less than this in the size of their steps and in their roughness.</summary>
    private const double StepRatio = 8;
    private const double RoughnessRatio = 4;

    private readonly HashSet<double> _values = [];
    private double _last = double.NaN;
    private double _lastStep;
    private double _lastMove;
    private double _magnitudes;
    private double _travel;
    private double _turning;
    private long _count;
    private long _steps;
    private bool _hasFractions;
    private long _moves;
    private long _rises;
    private long _repeats;

    public ValueRange Range { get; } = new();

    /// <summary>The mean distance from zero.</summary>
    public double Level => _magnitudes / Math.Max(1, _count);

    /// <summary>Whole numbers, too many to be so by chance, that move as a living signal does.</summary>
    public bool AreCodes => !_hasFractions && _steps >= LeastSteps && !IsMechanical;

    /// <summary>Stays at an end of a 24-bit converter's range, in counts or in an OpenBCI's microvolts.</summary>
    public bool IsRailed =>
        IsConstant && (Math.Abs(Level - SampleScale.Max24) <= 1 || Math.Abs(Level - SampleScale.Gain24.High) <= 1);

    public bool IsEmpty => _values.Count == 0;

    public bool IsConstant => _values.Count == 1;

    /// <summary>Holds still, takes a few values, never falls, or keeps rising by one amount. No living signal does.</summary>
    public bool IsMechanical => _steps >= LeastSteps && (_moves <= 0.05 * _steps || _values.Count <= FewValues
        || _rises == _moves || (_rises >= 0.85 * _moves && _repeats >= 0.7 * _moves));

    /// <summary>Stays within ±1, as a share, a probability or an acceleration in g does.</summary>
    public bool IsFraction => Range is { Low: >= -1, High: <= 1 };

    public double MeanStep => _travel / _steps;

    /// <summary>Near 0 for a smooth wave, and 1.7 for white noise.</summary>
    private double Roughness => _turning / _travel;

    public SignalTraits Add(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            Add(value);
        return this;
    }

    /// <summary>NaN breaks the series, so that no step is taken across it.</summary>
    public void Add(double value)
    {
        double step = value - _last;
        _last = value;
        if (double.IsNaN(value))
            return;
        if (_values.Count <= FewValues)
            _values.Add(value);
        Range.Add(value);
        _count++;
        _magnitudes += Math.Abs(value);
        _hasFractions |= !double.IsInteger(value);
        if (double.IsNaN(step))
            return;
        _steps++;
        _travel += Math.Abs(step);
        _turning += Math.Abs(step - _lastStep);
        _lastStep = step;
        if (step == 0)
            return;
        _moves++;
        _rises += step > 0 ? 1 : 0;
        _repeats += Math.Abs(step - _lastMove) <= 0.01 * Math.Abs(step) ? 1 : 0;
        _lastMove = step;
    }

    /// <summary>Whether this could be one more of the others. Too short a series could be anything.</summary>
    public bool Resembles(IReadOnlyList<SignalTraits> others) => _steps < LeastSteps || (
        MeanStep >= others.Min(other => other.MeanStep) / StepRatio && MeanStep <= others.Max(other => other.MeanStep) * StepRatio
        && Roughness >= others.Min(other => other.Roughness) / RoughnessRatio);
}
