namespace Headband.Recordings.Text;

/// <summary>Finds lost samples from a counter, if it proves to count samples.</summary>
/// <param name="modulus">Where it wraps, or 0 if that is not known: then a step back says nothing until it has wrapped.</param>
/// <param name="isDevices">The amplifier counted, not a program that numbered its rows.</param>
internal sealed class CounterGaps(int modulus, bool isDevices)
{
    private const int LeastModulus = 16;

    /// <summary>Until then, steps of two may be losses of a counter that steps by one, and are kept among the jumps.</summary>
    private const int StepsToProveStride = 200;

    /// <summary>A jump to zero from further off than this is more likely a new start than a loss that ends just there.</summary>
    private const int LongestLossToZero = 8;

    // A Cyton with Daisy sends every second count.
    private readonly long[] _plainSteps = new long[3];
    private readonly Dictionary<long, long> _jumps = [];
    private readonly HashSet<long> _restarts = [];
    private double _last = double.NaN;
    private long _lastRow;
    private long _steps;
    private long _forwardSteps;
    private int _stride;

    /// <summary>How many samples are missing before which rows, in order.</summary>
    public IEnumerable<(long Row, long Lost)> Gaps => CountsSamples
        ? _jumps.Where(jump => jump.Value > _stride && jump.Value % _stride == 0)
            .Select(jump => (jump.Key, (jump.Value / _stride) - 1)).Order()
        : [];

    public bool IsDevices => isDevices;

    /// <summary>Nearly every row moves it on, and however many a radio has lost, a good part of them by one sample.</summary>
    public bool CountsSamples => _steps > 0 && 4 * _forwardSteps >= 3 * _steps && 3 * _plainSteps[_stride] >= _steps;

    public void Add(long row, double counter)
    {
        if (double.IsNaN(counter))
            return;
        (double step, long unnumbered) = (counter - _last, row - _lastRow - 1);
        if (modulus == 0 && counter == 0 && _last + 1 is >= LeastModulus and < int.MaxValue && double.IsPow2(_last + 1))
            modulus = (int)_last + 1;
        (_last, _lastRow) = (counter, row);
        if (!double.IsInteger(step))
            return;
        if (step < 0)
            step += modulus;

        // Rows without a number, such as rows of zeros, hold the places of the samples that they stand for.
        step -= unnumbered * Math.Max(1, _stride);
        if (unnumbered > 0 && step <= 0)
            return;
        _steps++;
        _forwardSteps += step > 0 ? 1 : 0;
        if (step is 1 or 2)
            _plainSteps[(int)step]++;
        _stride = _plainSteps[2] > _plainSteps[1] ? 2 : 1;
        if ((step == _stride && (step == 1 || _steps > StepsToProveStride)) || _jumps.Count >= Limits.Annotations)
            return;

        // One garbled number jumps away and back, by a whole turn in all.
        if (_jumps.TryGetValue(row - 1, out long away) && away + step == modulus + (2 * _stride))
        {
            _jumps.Remove(row - 1);
            return;
        }

        _jumps[row] = (long)Math.Clamp(step, -1, Limits.Magnitude);
        if (counter < _stride && step > LongestLossToZero * _stride)
            _restarts.Add(row);
    }

    public bool MayRestartAt(long row) => _restarts.Contains(row);

    /// <summary>The rows at which a counter that would have shown a loss shows none, neither there nor near by.</summary>
    public Predicate<long> RunsOnWithin(long reach)
    {
        long[] jumps = [.. _jumps.Where(jump => jump.Value != _stride).Select(jump => jump.Key).Order()];
        bool wouldShow = CountsSamples && (isDevices || modulus > 0 || jumps.Length > 0);
        return row => wouldShow && Array.BinarySearch(jumps, row - reach) is < 0 and int place
            && (~place == jumps.Length || jumps[~place] > row + reach);
    }

    /// <summary>The counter gives a loss exactly but for whole turns. This is the one nearest to a rough figure.</summary>
    public long? Nearest(long row, long roughlyLost)
    {
        if (modulus == 0 || _stride == 0)
            return null;
        long counted = (_jumps.GetValueOrDefault(row, _stride) / _stride) - 1, turn = modulus / _stride;
        return counted + (turn * (long)Math.Round((double)(roughlyLost - counted) / turn));
    }
}
