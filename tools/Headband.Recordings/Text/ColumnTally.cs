namespace Headband.Recordings.Text;

/// <summary>How one column is filled, over the whole file. Rows are counted only where they hold EEG.</summary>
internal sealed class ColumnTally(Column column)
{
    private string _last = "";
    private double _value;
    private bool _wasFilled;
    private long _rows;
    private long _lastFilledRow;
    private long _longestWait;
    private long _runs;
    private long _changes;
    private long _zeros;
    private long _minusOnes;
    private long _words;
    private long _apart;

    public SignalTraits Traits { get; } = new();

    public long Filled { get; private set; }

    public bool HasFractions { get; private set; }

    /// <summary>The one number that the column holds, if it holds nothing else.</summary>
    public double? Constant => Filled > 0 && _changes == 0 && _words == 0 ? _value : null;

    public bool IsWords => 2 * _words > Filled;

    public bool HasWords => _words > 0;

    /// <summary>Filled mostly on rows of its own, which hold no EEG.</summary>
    public bool IsApart => 2 * _apart > Filled;

    /// <summary>Keeps each value for many rows.</summary>
    public bool IsHeld => _changes > 0 && 10 * _changes <= Filled;

    /// <summary>The value that stands for no event, if the column mostly rests at one.</summary>
    public double? Rest => !IsHeld ? null : 2 * _zeros > Filled ? 0 : 2 * _minusOnes > Filled ? -1 : null;

    public bool IsRare => 10 * Filled <= _rows;

    /// <summary>Single or held values between empty cells, unlike a signal that drops out and comes back.</summary>
    public bool IsSparse => Filled > 0 && Filled <= 0.9 * _rows
        && (_changes <= _runs + (Filled / 10) || (IsRare && Filled <= 4 * _runs));

    /// <summary>The rows from one value to the next if they come evenly from start to end, as a slower sensor's do.</summary>
    public double? Period => Filled > 2 && Math.Max(_longestWait, _rows - _lastFilledRow) <= 2.5 * _rows / Filled
        ? (double)_rows / Filled
        : null;

    public void Add(ReadOnlySpan<char> cell, bool rowHasEeg)
    {
        _rows += rowHasEeg ? 1 : 0;
        bool wasFilled = _wasFilled;
        if (!(_wasFilled = !NumberStyle.IsMissing(cell)))
            return;
        if (!cell.SequenceEqual(_last))
        {
            _changes += Filled > 0 ? 1 : 0;
            (_last, _value) = (cell.ToString(), column.Parse(cell));
            if (double.IsNaN(_value) && EventCodes.In(_last) is [string first, ..])
                _value = NumberStyle.Decimal(first);
        }

        Filled++;
        _runs += wasFilled ? 0 : 1;
        _apart += rowHasEeg ? 0 : 1;
        _zeros += _value == 0 ? 1 : 0;
        _minusOnes += _value == -1 ? 1 : 0;
        _words += double.IsNaN(_value) ? 1 : 0;
        HasFractions |= !double.IsNaN(_value) && !double.IsInteger(_value);
        (_longestWait, _lastFilledRow) = (Math.Max(_longestWait, _rows - _lastFilledRow), _rows);
        Traits.Add(_value);
    }
}
