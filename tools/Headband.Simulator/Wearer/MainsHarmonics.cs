using System.Numerics;

namespace Headband.Simulator;

/// <summary>
/// Twice and three times the mains frequency, with a size and phase of each electrode's own. Nothing filters them before
/// they are sampled, so at 250 Hz the third shows at 100 Hz for 50 Hz mains, and at 70 Hz for 60.
/// </summary>
internal sealed class MainsHarmonics(WearerOptions options, int channels, Noise noise)
{
    private readonly Complex[] _second = Phasors(options.SecondHarmonicMicrovolts, channels, noise.Fork());
    private readonly Complex[] _third = Phasors(options.ThirdHarmonicMicrovolts, channels, noise.Fork());

    public void Add((double Sin, double Cos) mains, Span<double> microvolts)
    {
        if (options.SecondHarmonicMicrovolts == 0 && options.ThirdHarmonicMicrovolts == 0)
            return;

        Complex once = new(mains.Cos, mains.Sin), twice = once * once, thrice = twice * once;
        for (int channel = 0; channel < channels; channel++)
            microvolts[channel] += (_second[channel] * twice + _third[channel] * thrice).Real;
    }

    // The electrodes pick up one field, so their phases lie close together.
    private static Complex[] Phasors(double microvolts, int channels, Noise noise)
    {
        double phase = noise.Between(0, Math.Tau);
        return
        [
            .. Enumerable.Range(0, channels).Select(_ =>
                Complex.FromPolarCoordinates(microvolts * noise.Between(0.6, 1.4), phase + noise.Between(-0.4, 0.4))),
        ];
    }
}
