namespace Headband.Simulator;

/// <summary>
/// Waves of 0.1 to 0.35 Hz, as sweat and breathing make them: one that spreads from the forehead, further than a blink does,
/// and a smaller one of each electrode's own.
/// </summary>
internal sealed class SlowWaves(WearerOptions options, ScalpSite[] sites, Noise noise)
{
    private const double Reach = 0.9;
    private const double OwnSize = 0.2;

    private static readonly ScalpSite Forehead = ScalpSite.Named("Fpz");

    private readonly Wave _shared = new(noise.Fork());
    private readonly Wave[] _own = [.. sites.Select(_ => new Wave(noise.Fork()))];
    private readonly double[] _shares =
        [.. sites.Select(site => site.Share(Forehead, Reach) / ScalpSite.Named("Fp1").Share(Forehead, Reach))];

    public void Add(double seconds, Span<double> microvolts)
    {
        if (options.SlowWaveMicrovolts == 0)
            return;

        double shared = _shared.Next(seconds);
        for (int channel = 0; channel < _own.Length; channel++)
        {
            double wave = shared + OwnSize * _own[channel].Next(seconds);
            microvolts[channel] += options.SlowWaveMicrovolts * _shares[channel] * wave;
        }
    }

    /// <summary>A sine whose frequency wanders over the band, and whose peak wanders between a half and one and a half.</summary>
    private sealed class Wave(Noise noise)
    {
        private const double LowestHz = 0.1;
        private const double HighestHz = 0.35;

        private readonly Wander _pitch = new(noise.Fork(), seconds: 6);
        private readonly Wander _size = new(noise.Fork(), seconds: 6);
        private double _phase = noise.Between(0, 1);

        public double Next(double seconds)
        {
            _phase = (_phase + double.Lerp(LowestHz, HighestHz, (1 + Math.Tanh(_pitch.Next())) / 2) * seconds) % 1;
            return (1 + Math.Tanh(_size.Next()) / 2) * Math.Sin(Math.Tau * _phase);
        }
    }
}
