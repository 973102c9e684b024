namespace Headband.Rig;

/// <summary>
/// What comes in through the electrodes, held to limits that a fixture and a wearer at rest both keep. The converter's own
/// signals pass none of this path, so a board can be perfect on those and still give no EEG.
/// </summary>
internal sealed class InputSignal
{
    // Electrodes of one metal differ by tens of millivolts. The rail at gain 24 is 187.5.
    private const double MostOffsetMillivolts = 100;
    private const double MostMainsMicrovolts = 1000;
    private const double MostNoiseMicrovolts = 10;

    // Two channels on one electrode differ by the converter's noise alone, which is 1.4 times a channel's.
    private const double TwinNoiseFactor = 3;

    // On a fixture all channels are that alike. Twins must stand out from other pairs, which differ by more than resistors do.
    private const double TwinContrast = 3;
    private const double ResistorMicrovolts = 2;

    private readonly Take _take;
    private readonly (long Index, double Microvolts)[][] _samples;
    private readonly double[] _offsetMillivolts;
    private readonly double[] _mains;
    private readonly double[] _noise;

    public InputSignal(Take take)
    {
        _take = take;
        _samples = [.. take.Channels.Select(take.Samples)];
        _offsetMillivolts = [.. _samples.Select(samples => InputMeasures.Offset(samples) / 1000)];
        _mains = [.. _samples.Select(InputMeasures.Mains)];
        _noise = [.. _samples.Select(InputMeasures.Noise)];
    }

    public static string Limit { get; } = Describe(MostOffsetMillivolts, MostMainsMicrovolts, MostNoiseMicrovolts);

    public string Measured => Describe(_offsetMillivolts.Max(), _mains.Max(), _noise.Max());

    /// <summary>The likely cause and the cure, or null. Strong mains leaks into the noise, so it is judged first.</summary>
    public string? Problem =>
        _mains.Min() > MostMainsMicrovolts
            ? "Mains on every channel, as when the reference floats. Check that the 'reference' setting names the pin that it "
                + "is wired to, srb1 or srb2; then the bias lead and the shielding."
        : _take.Where(channel => _mains[channel] > MostMainsMicrovolts) is { } humming
            ? $"Too much mains on {humming}. Check the lead and its shield, and move away from power cables."
        : _take.Where(channel => _offsetMillivolts[channel] > MostOffsetMillivolts) is { } offset
            ? $"Too much offset on {offset}. Use electrodes of one metal, and look for leakage from flux or a protection diode."
        : _noise.Any(double.IsNaN) ? "Too many frames were lost to measure the noise. See the loss check."
        : _take.Where(channel => _noise[channel] > MostNoiseMicrovolts) is { } noisy
            ? $"Too much noise on {noisy}. Check the lead, its joints and the input filter. A wearer must relax the jaw and brow."
        : Twins() is { } twins ? $"{twins} carry the same signal. Look for a short between their leads."
        : null;

    private static string Describe(double offset, double mains, double noise) =>
        FormattableString.Invariant($"offset {offset:F0} mV, mains {mains:F0} µV, noise {noise:0.#} µV");

    private string? Twins()
    {
        (int First, int Second, double Apart)[] pairs =
        [
            .. from first in _take.Channels
               from second in _take.Channels.Skip(first + 1)
               select (first, second, InputMeasures.Noise(InputMeasures.Difference(_samples[first], _samples[second]))),
        ];
        double usual = InputMeasures.Median(pairs.Select(pair => pair.Apart));
        double alike = Math.Min(TwinNoiseFactor * ConverterChecks.DatasheetNoise(_take.Info.Gain), usual / TwinContrast);
        return pairs.Where(pair => usual > ResistorMicrovolts && pair.Apart < alike)
            .Select(pair => $"{_take.Info.ChannelNames[pair.First]} and {_take.Info.ChannelNames[pair.Second]}")
            .FirstOrDefault();
    }
}
