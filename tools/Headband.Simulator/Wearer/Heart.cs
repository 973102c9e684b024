namespace Headband.Simulator;

/// <summary>A heartbeat of about 70 a minute that the reference picks up, so it is nearly the same on every channel.</summary>
internal sealed class Heart(WearerOptions options, int channels, Noise noise)
{
    // The P, Q, R, S and T waves, as bells: seconds into the beat, width and height.
    private static readonly (double At, double Width, double Height)[] Waves =
        [(0.08, 0.025, 0.1), (0.22, 0.008, -0.1), (0.25, 0.012, 1), (0.28, 0.008, -0.2), (0.5, 0.045, 0.25)];

    private readonly double[] _shares = [.. Enumerable.Range(0, channels).Select(_ => noise.Between(0.9, 1.1))];
    private double _beatAt;
    private double _nextAt;

    public void Add(double now, Span<double> microvolts)
    {
        if (options.HeartMicrovolts == 0)
            return;
        if (now >= _nextAt)
            (_beatAt, _nextAt) = (now, now + noise.Between(0.8, 0.92));

        double value = 0;
        foreach ((double at, double width, double height) in Waves)
            value += height * Math.Exp(-Math.Pow((now - _beatAt - at) / width, 2) / 2);
        for (int channel = 0; channel < channels; channel++)
            microvolts[channel] += options.HeartMicrovolts * value * _shares[channel];
    }
}
