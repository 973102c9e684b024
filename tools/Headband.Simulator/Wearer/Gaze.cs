namespace Headband.Simulator;

/// <summary>Glances up and down: a step of either sign with the blinks' scalp pattern, a hold, and the step back.</summary>
internal sealed class Gaze
{
    private const double ShortestHold = 0.3;
    private const double LongestHold = 2;
    private const double ShortestPause = 0.3;

    private readonly WearerOptions _options;
    private readonly double[] _pattern;
    private readonly Noise _noise;
    private readonly List<TrueGlance> _glances = [];
    private int _firstUnderWay;
    private double _nextAt;

    public Gaze(WearerOptions options, double[] pattern, Noise noise)
    {
        _options = options;
        _pattern = pattern;
        _noise = noise;
        _nextAt = Pause();
    }

    public IReadOnlyList<TrueGlance> Glances => _glances;

    public void Begin(TrueGlance glance)
    {
        _glances.Add(glance);
        _nextAt = Math.Max(_nextAt, glance.EndSeconds + Pause());
    }

    public void Add(double now, Span<double> microvolts)
    {
        if (now >= _nextAt)
        {
            double size = _options.GlanceMicrovolts * Math.Exp(0.35 * _noise.Normal());
            Begin(new TrueGlance(now, _noise.Between(ShortestHold, LongestHold), _noise.Between(-1, 1) < 0 ? -size : size));
        }

        while (_firstUnderWay < _glances.Count && now >= _glances[_firstUnderWay].EndSeconds)
            _firstUnderWay++;
        for (int i = _firstUnderWay; i < _glances.Count; i++)
        {
            TrueGlance glance = _glances[i];
            double value = glance.Microvolts * (Edge(now - glance.StartSeconds) - Edge(now - glance.ReturnSeconds));
            for (int channel = 0; channel < _pattern.Length; channel++)
                microvolts[channel] += value * _pattern[channel];
        }
    }

    private static double Edge(double seconds) =>
        Math.Pow(Math.Sin(Math.PI / 2 * Math.Clamp(seconds / TrueGlance.EdgeSeconds, 0, 1)), 2);

    private double Pause()
    {
        if (_options.GlancesPerMinute <= 0 || _options.GlanceMicrovolts == 0)
            return double.PositiveInfinity;

        const double MeanLength = (ShortestHold + LongestHold) / 2 + 2 * TrueGlance.EdgeSeconds;
        double spare = Math.Max(0, 60 / _options.GlancesPerMinute - MeanLength - ShortestPause);
        return ShortestPause + spare * _noise.Between(0, 2);
    }
}
