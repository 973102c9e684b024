using System.Diagnostics;

namespace Headband.Streaming.Lsl;

/// <summary>LSL's time: seconds on the system's steady clock. An instance carries the client's timestamps over to it.</summary>
internal sealed class LslClock
{
    // Beyond this, one clock has stood still: the computer slept, or a simulator fell behind for good.
    private const double JumpSeconds = 1;

    // Under a frame, so that timestamps keep rising.
    private const double MostStepSeconds = 0.001;

    private readonly Func<DateTimeOffset> _clientNow;
    private readonly Func<double> _lslNow;
    private readonly DateTimeOffset _origin;
    private double _offset;

    public LslClock(Func<DateTimeOffset> clientNow, Func<double> lslNow) =>
        (_clientNow, _lslNow, _origin, _offset) = (clientNow, lslNow, clientNow(), lslNow());

    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    public double Of(DateTimeOffset time) => (time - _origin).TotalSeconds + _offset;

    /// <summary>
    /// Compares the clocks. A hold-up between the two readings, or a simulator that runs late, can only add to the difference,
    /// so the least one counts.
    /// </summary>
    /// <param name="unheard">No inlet is listening, so time may step back.</param>
    public void Compare(bool unheard)
    {
        double client = (_clientNow() - _origin).TotalSeconds;
        double seen = _lslNow() - client;
        _offset = Math.Abs(seen - _offset) > JumpSeconds
            ? seen
            : Math.Clamp(seen, unheard ? double.NegativeInfinity : _offset - MostStepSeconds, _offset);
    }
}
