namespace Headband.Recordings.Text;

/// <summary>What a column's first values look like.</summary>
internal sealed class ColumnContents
{
    private const double Epoch1973 = 1e8;
    private const int RowsToProveCounter = 4;
    private const int RowsToProveClock = 50;
    private const int LongestPacketRows = 64;
    private const int LongestUsualLoss = 32;
    private const double SlowestStepSeconds = 1 / Limits.LowestEegRateHz;

    private readonly double[] _steps;

    public ColumnContents(TableHead head, int index)
    {
        string[] cells = head.Column(index);
        NumberStyle? style = NumberStyle.ProvenBy(cells)
            ?? (head.Separator == ';' ? new NumberStyle(',', IsGrouped: false) : null);
        Numbers = [.. cells.Select(cell => style is not null
            && style.TryParse(cell, out double value) ? value : NumberStyle.Roughly(cell)).Where(double.IsFinite)];
        _steps = [.. Numbers.Skip(1).Zip(Numbers, (next, value) => next - value)];
        Traits = new SignalTraits().Add(Numbers);
        IsEmpty = cells.Length == 0;
        IsScarce = 4 * cells.Length < head.Rows.Count;
        IsRare = LongestPacketRows * cells.Length < head.Rows.Count;
        NamesElectrodes = cells.Length > 0 && cells.All(cell => ChannelNames.Electrode(cell) is not null)
            && cells.Distinct().Count() < cells.Length && cells.Skip(1).Zip(cells).All(pair => pair.First != pair.Second);
        IsClockText = 2 * cells.Count(cell => !double.IsNaN(ClockText.Seconds(cell))) > cells.Length;
        IsWords = !IsClockText && 2 * Numbers.Length < cells.Length;
    }

    public double[] Numbers { get; }

    public bool IsEmpty { get; }

    public SignalTraits Traits { get; }

    /// <summary>Empty on most rows, as no counter is.</summary>
    public bool IsScarce { get; }

    /// <summary>Filled less often than a clock that stamps only packets.</summary>
    public bool IsRare { get; }

    /// <summary>The rows go round the electrodes, naming one each.</summary>
    public bool NamesElectrodes { get; }

    public bool IsClockText { get; }

    public bool IsWords { get; }

    public double Peak => Numbers.Select(Math.Abs).DefaultIfEmpty().Max();

    public bool IsMostlyZero => 2 * Numbers.Count(value => value == 0) > Numbers.Length;

    /// <summary>Counts packets in a byte: forwards, by any stride, past lost ones, and perhaps not at all within one.</summary>
    public bool IsPacketNumber => Numbers.All(value => double.IsInteger(value) && value is >= 0 and <= byte.MaxValue)
        && _steps.Any(step => step > 0) && 4 * _steps.Count(step => (byte)(int)step <= LongestUsualLoss) >= 3 * _steps.Length;

    /// <summary>Time since 1970, in seconds or a finer unit. Rows of zeros are allowed for.</summary>
    public bool IsEpoch => Array.FindAll(Numbers, value => value != 0) is [double first, ..] stamps
        && 2 * stamps.Length >= Numbers.Length && stamps.All(value => value > Epoch1973) && stamps[^1] >= first;

    /// <summary>Falls back by most of its range, as the milliseconds of a second do.</summary>
    public bool Wraps => !IsEpoch && _steps.Any(step => -step > Traits.Range.Span / 2);

    public bool MostlyRises => MostSteps(step => step >= 0);

    public bool IsCounter =>
        Numbers.Length >= RowsToProveCounter && Numbers.All(double.IsInteger) && MostSteps(step => step == 1);

    /// <summary>Rises steadily, or never falls and creeps as seconds do. No EEG does either.</summary>
    public bool IsRisingTime
    {
        get
        {
            if (_steps.Length < RowsToProveCounter || _steps.Any(step => step < 0) || Numbers[^1] == Numbers[0])
                return false;
            double median = _steps.Order().ElementAt(_steps.Length / 2);
            bool creeps = median < SlowestStepSeconds;
            return (median > 0 && MostSteps(step => Math.Abs(step - median) <= (creeps ? 0.51 : 0.26) * median))
                || (creeps && _steps.Count(step => step > 0) >= RowsToProveClock);
        }
    }

    private bool MostSteps(Func<double, bool> test) => 10 * _steps.Count(test) >= 9 * _steps.Length;
}
