namespace Headband.Simulator;

/// <summary>Blinks that vary in size, speed, spacing and balance between the eyes, and now and then come in pairs.</summary>
internal sealed class Eyelids
{
    private const double Reach = 0.33;
    private const double PairChance = 0.12;
    private const double ShortestPause = 0.4;

    private static readonly ScalpSite LeftEye = new(-0.35, 1.15);
    private static readonly ScalpSite RightEye = new(0.35, 1.15);

    private readonly WearerOptions _options;
    private readonly Noise _noise;
    private readonly double[] _left;
    private readonly double[] _right;
    private readonly List<TrueBlink> _blinks = [];
    private TrueBlink _current;
    private double _imbalance;
    private double _nextAt;

    public Eyelids(WearerOptions options, ScalpSite[] sites, Noise noise)
    {
        _options = options;
        _noise = noise;
        ScalpSite fp1 = ScalpSite.Named("Fp1");
        double atFp1 = fp1.Share(LeftEye, Reach) + fp1.Share(RightEye, Reach);
        _left = [.. sites.Select(site => site.Share(LeftEye, Reach) / atFp1)];
        _right = [.. sites.Select(site => site.Share(RightEye, Reach) / atFp1)];
        _nextAt = 1 + Pause();
    }

    public IReadOnlyList<TrueBlink> Blinks => _blinks;

    /// <summary>Each channel's share of what both eyes do alike: 1 at Fp1 and Fp2.</summary>
    public double[] Pattern() => [.. _left.Zip(_right, (left, right) => left + right)];

    public void Begin(double now, double microvolts)
    {
        double peak = now + _noise.Between(0.07, 0.12);
        _current = new TrueBlink(now, peak, peak + _noise.Between(0.16, 0.32), microvolts);
        _blinks.Add(_current);
        _imbalance = 0.06 * _noise.Normal();
        bool pair = _options.BlinksPerMinute > 0 && _noise.Between(0, 1) < PairChance;
        _nextAt = _current.EndSeconds + (pair ? _noise.Between(0.02, 0.2) : Pause());
    }

    public void Add(double now, Span<double> microvolts)
    {
        if (now >= _nextAt)
            Begin(now, _options.BlinkMicrovolts * Math.Exp(0.28 * _noise.Normal()));
        if (now >= _current.EndSeconds)
            return;

        double value = _current.Microvolts * Closure(now);
        for (int channel = 0; channel < _left.Length; channel++)
            microvolts[channel] += value * ((1 + _imbalance) * _left[channel] + (1 - _imbalance) * _right[channel]);
    }

    // The lid shuts fast, and opens more slowly with a tail.
    private double Closure(double now)
    {
        (double start, double peak, double end, _) = _current;
        return now < peak
            ? Math.Pow(Math.Sin(Math.PI / 2 * (now - start) / (peak - start)), 2)
            : Math.Pow(Math.Cos(Math.PI / 2 * Math.Pow((now - peak) / (end - peak), 0.8)), 2.5);
    }

    private double Pause()
    {
        if (_options.BlinksPerMinute <= 0 || _options.BlinkMicrovolts == 0)
            return double.PositiveInfinity;

        const double MeanLength = 0.335, Spread = 0.6;
        double mean = (60 / _options.BlinksPerMinute - MeanLength) / (1 - PairChance);
        return Math.Max(ShortestPause, mean * Math.Exp(Spread * _noise.Normal() - Spread * Spread / 2));
    }
}
