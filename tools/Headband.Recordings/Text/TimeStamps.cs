namespace Headband.Recordings.Text;

/// <summary>
/// Measures the rate and finds gaps from a time column. Stamps that tick evenly show every lost sample. Those that a computer
/// gives as packets arrive come in bursts, and show only a long pause that the rows after it do not make up.
/// </summary>
internal sealed class TimeStamps
{
    private const double LeastPauseSeconds = 0.75;
    private const double CatchUpSeconds = 2;
    private const double RaggedShare = 0.3;
    private const double EpochSeconds = 1e8;

    private readonly double _secondsPerUnit;
    private readonly bool _isClockText;
    private readonly double _pauseSeconds;
    private readonly double _tick;
    private readonly List<Jump> _jumps = [];
    private readonly ValueRange _plainSteps = new();
    private double _days;
    private long _firstRow = -1;
    private long _lastRow;
    private long _ragged;

    /// <summary>Where a device's own counter shows the lost samples, the stamps are trusted for pauses only.</summary>
    public TimeStamps(Column column, double[] first, bool isClockText, bool deviceCounts)
    {
        _isClockText = isClockText;
        double? perUnit = _isClockText ? 1 : SecondsPer(column, first.LastOrDefault());
        (HasKnownUnit, _secondsPerUnit) = (perUnit is not null, perUnit ?? 1);
        double[] steps = [.. first.Skip(1).Zip(first, (next, time) => (next - time) * _secondsPerUnit).Order()];
        double[] rises = [.. steps.Where(step => step > 0)];
        _pauseSeconds = Math.Max(LeastPauseSeconds, 1.5 * rises.ElementAtOrDefault((rises.Length - 1) / 2));
        double median = steps.ElementAtOrDefault((steps.Length - 1) / 2);
        double[] even = [.. steps.Where(step => step > 0.45 * median && step < 1.55 * median)];
        _tick = !deviceCounts && median > 0 && 10 * even.Length >= 9 * steps.Length ? even.Average() : 0;
    }

    /// <summary>If false, the values are taken for seconds.</summary>
    public bool HasKnownUnit { get; }

    /// <summary>The first stamp in seconds.</summary>
    public double First { get; private set; }

    /// <summary>The latest stamp in seconds.</summary>
    public double Last { get; private set; }

    /// <summary>Whether the stamps come from a wall clock, which never quite agrees with an amplifier's.</summary>
    public bool IsWallClock => _isClockText || First > EpochSeconds;

    public DateTime? Start =>
        First is > EpochSeconds and < 100 * EpochSeconds ? DateTime.UnixEpoch.AddSeconds(Math.Floor(First)) : null;

    /// <summary>The first line at which time steps far back.</summary>
    public long? BackwardLine { get; private set; }

    /// <summary>Jitter makes more ragged steps than long ones; losses make only long ones.</summary>
    public bool IsEven => _tick > 0 && (_ragged == 0 || 2 * _ragged < _jumps.Count);

    /// <summary>The rows before which time is missing, and the length of that step in seconds.</summary>
    public IEnumerable<(long Row, double Seconds)> Gaps
    {
        get
        {
            if (IsEven)
                return _jumps.Select(jump => (jump.Row, jump.Seconds));
            Jump[] pauses = [.. _jumps.Where(jump => jump.Seconds > _pauseSeconds)];
            double period = (Last - First - pauses.Sum(pause => pause.Seconds)) / Math.Max(
                1, _lastRow - _firstRow - pauses.Length);
            return pauses.Where(pause => pause.LaterSeconds - (pause.LaterRows * period) > -pause.Seconds / 2)
                .Select(pause => (pause.Row, pause.Seconds));
        }
    }

    public void Add(long row, double time, long line)
    {
        if (double.IsNaN(time))
            return;
        time = (time * _secondsPerUnit) + _days;
        if (_firstRow < 0)
        {
            (First, _firstRow) = (time, row);
        }
        else
        {
            if (_isClockText && time - Last < -ClockText.DaySeconds / 2 && Last - _days < ClockText.DaySeconds)
                (_days, time) = (_days + ClockText.DaySeconds, time + ClockText.DaySeconds);
            AddStep(row, time - Last - ((row - _lastRow - 1) * _tick), line);
        }

        (Last, _lastRow) = (time, row);
    }

    /// <summary>
    /// Rows a second outside gaps, counting samples known to be lost, and how far off that can be as a fraction. Null if time
    /// stands still.
    /// </summary>
    public (double RateHz, double Doubt)? Measure(long lostSamples)
    {
        (long Row, double Seconds)[] gaps = [.. Gaps];
        double seconds = Last - First - gaps.Sum(gap => gap.Seconds);
        long steps = _lastRow - _firstRow - gaps.Length + lostSamples;
        double blur = IsEven ? _plainSteps.Span : Math.Max(_plainSteps.High, _jumps.Count > gaps.Length ? _pauseSeconds : 0);
        return seconds > 0 && steps > 0 ? (steps / seconds, (blur * Math.Sqrt(gaps.Length + 1) / seconds) + 1e-9) : null;
    }

    private static double? SecondsPer(Column column, double value) =>
        (column.Unit.Length > 0 ? column.Unit : column.Name).ToLowerInvariant() switch
        {
            _ when value > 1e17 => 1e-9,
            _ when value > 1e14 => 1e-6,
            "ns" => 1e-9,
            "us" or "\u00B5s" or "micros" or "microseconds" => 1e-6,
            "ms" or "msec" or "millis" or "milliseconds" or "timems" => 1e-3,
            _ when value > 1e11 => 1e-3,
            "s" or "sec" or "secs" or "seconds" => 1,
            _ => value > 10 * EpochSeconds ? 1 : null,
        };

    private void AddStep(long row, double seconds, long line)
    {
        if (seconds < -_pauseSeconds)
            BackwardLine ??= line;
        if ((seconds > _pauseSeconds || (IsEven && seconds > 1.5 * _tick)) && _jumps.Count <= Limits.Annotations)
        {
            _jumps.Add(new Jump(row, seconds));
            return;
        }

        _plainSteps.Add(seconds);
        if (Math.Abs(seconds - _tick) > RaggedShare * _tick && !IsTickInMilliseconds(seconds))
            _ragged++;
        if (_jumps is [.., { LaterSeconds: < CatchUpSeconds } jump])
            _jumps[^1] = jump with { LaterSeconds = jump.LaterSeconds + seconds, LaterRows = jump.LaterRows + 1 };
    }

    private bool IsTickInMilliseconds(double seconds) =>
        Math.Round(1000 * seconds) is > 0 and double whole && Math.Abs((1000 * seconds) - whole) < 0.01
            && Math.Abs(whole - (1000 * _tick)) < 0.99;

    /// <summary>A long step, and how many rows came in how long just after it.</summary>
    private readonly record struct Jump(long Row, double Seconds, double LaterSeconds = 0, long LaterRows = 0);
}
