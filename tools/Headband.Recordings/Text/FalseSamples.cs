namespace Headband.Recordings.Text;

/// <summary>
/// Finds what a recorder wrote among the samples that is none: zeros for a lost packet, a repeat, an impedance.
/// </summary>
internal sealed class FalseSamples
{
    /// <summary>Channels that stand this far off do not all reach exactly zero in one step.</summary>
    private const double LeastOffsetMicrovolts = 500;
    private const int LongestRepeatRows = 8;

    private readonly Device? _device;
    private readonly int[] _eeg;
    private readonly double[] _leastOffsets;
    private readonly double[] _last;
    private readonly bool _countsRows;
    private readonly bool _keepsZeros;
    private readonly double _longestRepeat;
    private double _lastCounter = double.NaN;
    private double _lastTime = double.NaN;
    private bool _anySample;

    /// <param name="head">The first rows, which tell what the counter counts and where the channels stand.</param>
    /// <param name="layout">Its signal columns are the values that <see cref="IsSample"/> is given.</param>
    /// <param name="microvoltsPerUnit">For columns without a unit.</param>
    public FalseSamples(TableHead head, TableLayout layout, double microvoltsPerUnit)
    {
        Column[] signals = [.. layout.Columns.Where(column => column.IsSignal)];
        _device = layout.Device;
        _eeg = [.. Enumerable.Range(0, signals.Length).Where(s => signals[s].Role == ColumnRole.Eeg)];
        _leastOffsets = [.. _eeg.Select(s => LeastOffsetMicrovolts / (Units.MicrovoltsIn(signals[s].Unit) ?? microvoltsPerUnit))];
        _last = head.Rows.Select(row => _eeg.Select(s => signals[s].Parse(row.ElementAtOrDefault(signals[s].Index))).ToArray())
            .FirstOrDefault(row => row.Any(value => Math.Abs(value) > 0)) ?? new double[_eeg.Length];

        // A table written here leaves a missing sample empty, so its zeros are zeros.
        _keepsZeros = head.IsOurs;

        CounterGaps counter = layout.NewCounter();
        if (layout.SampleCounter is { } column)
        {
            for (int row = 0; row < head.Rows.Count; row++)
                counter.Add(row, column.Parse(head.Rows[row].ElementAtOrDefault(column.Index)));
        }

        _countsRows = counter.CountsSamples && counter.IsDevices;
        Column? clock = layout.First(ColumnRole.Time);
        double[] times = [.. head.Rows.Select(row => clock?.Parse(row.ElementAtOrDefault(clock.Index)) ?? 0)
            .Where(time => time > 0)];
        _longestRepeat = LongestRepeatRows * new ValueRange().Add(times).Span / times.Length;
    }

    /// <summary>Rows of zeros before the first sample, which are left out.</summary>
    public long Placeholders { get; private set; }

    /// <summary>Rows whose zeros became missing values.</summary>
    public long ZeroedRows { get; private set; }

    public long ZeroedCells { get; private set; }

    public long Repeats { get; private set; }

    public long Impedances { get; private set; }

    /// <summary>Whether the row takes a sample's place in time. Zeros that stand for nothing become NaN.</summary>
    public bool IsSample(double[] values, ref double counter, ref double time)
    {
        (int zeros, int farZeros, int unchanged, bool wasLive) = (0, 0, 0, false);
        for (int e = 0; e < _eeg.Length; e++)
        {
            bool isZero = values[_eeg[e]] == 0;
            zeros += isZero ? 1 : 0;
            farZeros += isZero && Math.Abs(_last[e]) > _leastOffsets[e] ? 1 : 0;
            unchanged += values[_eeg[e]] == _last[e] ? 1 : 0;
            wasLive |= Math.Abs(_last[e]) > 0;
        }

        // A Ganglion numbers its impedance packets 201 to 205. Their rows have zeros or the last sample for EEG.
        if (_device == Device.Ganglion && counter is >= 201 and <= 205 && Math.Max(zeros, unchanged) == _eeg.Length)
        {
            Impedances++;
            return false;
        }

        bool isEmpty = !_keepsZeros && zeros == _eeg.Length && wasLive && (farZeros > 0 || _device is not null);
        if (isEmpty && !_anySample)
        {
            Placeholders++;
            return false;
        }

        if (isEmpty)
            (counter, time) = (counter == 0 ? double.NaN : counter, time == 0 ? double.NaN : time);

        // The same number after a long wait is the counter's next turn.
        if (_countsRows && counter == _lastCounter && !(time - _lastTime > _longestRepeat))
        {
            Repeats++;
            return false;
        }

        (_lastCounter, _lastTime, _anySample) = (counter, time, true);
        Keep(values, hasFalseZeros: isEmpty || (!_keepsZeros && farZeros > 1), isEmpty);
        return true;
    }

    private void Keep(double[] values, bool hasFalseZeros, bool isEmpty)
    {
        ZeroedRows += hasFalseZeros ? 1 : 0;
        for (int e = 0; e < _eeg.Length; e++)
        {
            ref double value = ref values[_eeg[e]];
            if (hasFalseZeros && value == 0 && (isEmpty || Math.Abs(_last[e]) > _leastOffsets[e]))
                (value, ZeroedCells) = (double.NaN, ZeroedCells + 1);
            else if (!double.IsNaN(value))
                _last[e] = value;
        }
    }
}
