namespace Headband.Recordings;

internal enum Contact
{
    Sound,
    Railed,

    /// <summary>This sample and those before it, <see cref="ContactJudge.WindowSamples"/> in all.</summary>
    Flat,
}

/// <summary>
/// Says from one channel's samples where it holds no EEG. It is the only judge of that, for a stream and for a file alike.
/// </summary>
internal sealed class ContactJudge
{
    // No scalp stays within this for half a second.
    private const double FlatMicrovolts = 1;
    private const double FlatSeconds = 0.5;

    // An ADS1299's own noise spans so many codes more at any gain. As in the firmware, it is not linear this close to a rail.
    private const int NoiseCodes = 16;
    private const int RailCodes = 1 << 16;

    // Any other range may have been fitted to the signal, so only its very ends are rails.
    private const double RailShare = 1e-5;

    private readonly double _lowRail = double.NegativeInfinity;
    private readonly double _highRail = double.PositiveInfinity;
    private readonly double _flatRange = FlatMicrovolts;
    private readonly double[] _window;
    private int _newest;

    // How many of the latest samples lie within the flat range, up to a window's, and bounds on those.
    private int _still;
    private double _low;
    private double _high;

    /// <param name="rateHz">The channel's rate.</param>
    /// <param name="scale">Its range in microvolts, if that is known. Without it, a rail that lasts counts as flat.</param>
    public ContactJudge(double rateHz, SampleScale? scale)
    {
        _window = new double[Math.Max(2, (int)Math.Ceiling(FlatSeconds * rateHz))];
        if (scale is not { } range)
            return;
        double step = Math.Abs(range.Step);
        double margin = range.IsAds1299 ? (RailCodes - 0.5) * step : Math.Max(step / 2, RailShare * (range.High - range.Low));
        (_lowRail, _highRail) = (range.Low + margin, range.High - margin);
        _flatRange += range.IsAds1299 ? NoiseCodes * step : 0;
    }

    public int WindowSamples => _window.Length;

    /// <summary>Judges the next sample that is not missing.</summary>
    public Contact Next(double microvolts)
    {
        if (microvolts <= _lowRail || microvolts >= _highRail)
        {
            _still = 0;
            return Contact.Railed;
        }

        _window[_newest = (_newest + 1) % _window.Length] = microvolts;
        _still = Math.Min(_still + 1, _window.Length);
        if (!Admit(microvolts))
            CountAgain(microvolts);
        return _still == _window.Length ? Contact.Flat : Contact.Sound;
    }

    private bool Admit(double microvolts)
    {
        (double low, double high) = (Math.Min(_low, microvolts), Math.Max(_high, microvolts));
        if (high - low > _flatRange)
            return false;
        (_low, _high) = (low, high);
        return true;
    }

    // Newest first, so that a live channel is known after a sample or two.
    private void CountAgain(double newest)
    {
        int most = _still;
        for ((_low, _high, _still) = (newest, newest, 1); _still < most; _still++)
        {
            if (!Admit(_window[(_newest - _still + _window.Length) % _window.Length]))
                return;
        }
    }
}
