namespace Headband.Simulator;

/// <summary>
/// The brain's own large frontal rhythms, which a cleaner must leave: bursts of theta, and the slow waves of sleep. Both spread
/// from the midline behind the forehead, much further than a blink does.
/// </summary>
internal sealed class FrontalRhythms(WearerOptions options, ScalpSite[] sites, Noise noise)
{
    private const double Reach = 1;

    private static readonly ScalpSite Source = new(0, 0.8);

    private readonly double[] _shares =
        [.. sites.Select(site => site.Share(Source, Reach) / ScalpSite.Named("Fp1").Share(Source, Reach))];

    private readonly Bursts _theta = new(noise.Fork(), hertz: (4.5, 7), seconds: (1.5, 3), pauses: (2, 8));
    private readonly Bursts _sleep = new(noise.Fork(), hertz: (0.6, 2), seconds: (2, 5), pauses: (0, 2));

    public void Add(double now, Span<double> microvolts)
    {
        if (options.ThetaMicrovolts == 0 && options.SleepWaveMicrovolts == 0)
            return;

        double value = (options.ThetaMicrovolts * _theta.At(now)) + (options.SleepWaveMicrovolts * _sleep.At(now));
        for (int channel = 0; channel < _shares.Length; channel++)
            microvolts[channel] += value * _shares[channel];
    }

    /// <summary>Sines that swell and die away, each with its own pitch, length and size: about 1 from peak to peak.</summary>
    private sealed class Bursts(
        Noise noise, (double Low, double High) hertz, (double Low, double High) seconds, (double Low, double High) pauses)
    {
        private double _start;
        private double _end;
        private double _hertz;
        private double _peak;

        public double At(double now)
        {
            if (now >= _end)
            {
                _start = now + noise.Between(pauses.Low, pauses.High);
                _end = _start + noise.Between(seconds.Low, seconds.High);
                _hertz = noise.Between(hertz.Low, hertz.High);
                _peak = noise.Between(1.0 / 3, 2.0 / 3);
            }

            double age = Math.Max(now - _start, 0);
            return _peak * Math.Pow(Math.Sin(Math.PI * age / (_end - _start)), 2) * Math.Sin(Math.Tau * _hertz * age);
        }
    }
}
