using Headband.Client;

namespace Headband.Streaming;

/// <summary>A stream's frames in a second of this computer's clock, by a least-squares line through its blocks' times.</summary>
internal sealed class RateMeter
{
    // The client's clocks find each other in the first seconds, and a line needs some length after that.
    private const double SettlingSeconds = 2;
    private const double ShortestSeconds = 2;

    private DateTimeOffset? _origin;
    private double _seconds;
    private long _count;
    private double _meanIndex;
    private double _meanSeconds;
    private double _spread;
    private double _covariance;

    public double? RateHz => _seconds >= SettlingSeconds + ShortestSeconds && _covariance > 0 ? _spread / _covariance : null;

    public void Add(EegBlock block)
    {
        _seconds = (block.Timestamp - (_origin ??= block.Timestamp)).TotalSeconds;
        if (_seconds < SettlingSeconds)
            return;

        // Welford's update, which keeps its precision through a night.
        double ahead = block.FirstIndex - _meanIndex;
        _meanIndex += ahead / ++_count;
        _meanSeconds += (_seconds - _meanSeconds) / _count;
        _spread += ahead * (block.FirstIndex - _meanIndex);
        _covariance += ahead * (_seconds - _meanSeconds);
    }
}
