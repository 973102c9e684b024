using Headband.Client;

namespace Headband.Rig;

/// <summary>
/// Judges what came in through the electrodes. The converter's own signals pass none of this path, so a board can be perfect on
/// those and still give no EEG. A fixture must keep its limits in every second. A wearer blinks and swallows, so only noise and
/// swings that last count.
/// </summary>
internal sealed class InputSignal
{
    // Electrodes of one metal differ by tens of millivolts. The rail at gain 24 is 187.5.
    private const double MostOffsetMicrovolts = 100_000;
    private const double MostMainsMicrovolts = 1000;
    private const double MostNoiseMicrovolts = 10;
    private const double MostFixtureSwingMicrovolts = 50;
    private const double MostWearerSwingMicrovolts = 1500;

    // What a second of the converter's own noise stays within, by its RMS; and what a fixture's resistors may add.
    private const double SwingOfNoise = 6;
    private const double ResistorMicrovolts = 3;

    private readonly StreamInfo _info;
    private readonly InputLog _log;
    private readonly double _converterSwing;
    private readonly bool _onFixture;

    /// <param name="info">The stream.</param>
    /// <param name="log">Its measures.</param>
    /// <param name="onFixture">The user says so. Leads that are mostly silent throughout are taken for a fixture too.</param>
    public InputSignal(StreamInfo info, InputLog log, bool onFixture)
    {
        (_info, _log) = (info, log);
        _converterSwing = SwingOfNoise * ConverterChecks.DatasheetNoise(info.Gain);
        _onFixture = onFixture || 2 * log.Leads.Count(lead => lead.Signal.HighestLasting < Silence) > log.Leads.Count;
    }

    public string Limit => Describe(MostOffsetMicrovolts, MostMainsMicrovolts, MostNoiseMicrovolts, MostSwing);

    public string Measured => Describe(
        _log.Leads.Max(lead => lead.Offset.Highest),
        _log.Leads.Max(lead => lead.Mains.Highest),
        _log.Leads.Max(lead => Judged(lead.Noise)),
        _log.Leads.Max(lead => Judged(lead.Swing)));

    /// <summary>The likely cause and the cure, or null. Strong mains leaks into the rest, so it is judged first.</summary>
    public string? Problem =>
        !_log.HasMeasures ? "Too many frames were lost to measure the signal. See the loss check."
        : _log.Leads.All(lead => lead.Mains.Highest > MostMainsMicrovolts)
            ? "Mains on every channel, as when the reference floats. Check that the 'reference' setting names the pin that it "
                + "is wired to, srb1 or srb2; then the bias lead and the shielding."
        : Where(lead => lead.Mains.Highest > MostMainsMicrovolts) is { } humming
            ? $"Too much mains on {humming}. Check the lead and its shield, and move away from power cables."
        : Where(lead => lead.Offset.Highest > MostOffsetMicrovolts) is { } offset
            ? $"Too much offset on {offset}. Use electrodes of one metal, and look for leakage from flux or a protection diode."
        : Where(lead => Judged(lead.Noise) > MostNoiseMicrovolts) is { } noisy
            ? $"Too much noise on {noisy}. Check the lead, its joints and the input filter. A wearer must relax the jaw and brow."
        : Where(lead => Judged(lead.Swing) > MostSwing) is { } restless
            ? $"A tone, spikes, pops or drift on {restless}. Check the lead's joints and the supply, and look for leakage. "
                + (_onFixture ? "A fixture must be nearly silent." : "A wearer must sit still.")
        : _onFixture ? null
        : Where(lead => lead.Signal.LowestLasting < Silence) is { } silent
            ? $"No EEG on {silent}. Look for a short to the reference."
        : Twins() is [.. string[] others, string last]
            ? $"{string.Join(", ", others)} and {last} carry the same signal. Look for a short between their leads."
        : null;

    private double Silence => _converterSwing + ResistorMicrovolts;

    private double MostSwing => _onFixture ? MostFixtureSwingMicrovolts : MostWearerSwingMicrovolts;

    private static string Describe(double offset, double mains, double noise, double swing) => FormattableString.Invariant(
        $"offset {offset / 1000:F0} mV, mains {mains:F0} µV, noise {noise:0.#} µV, swing {swing:F0} µV");

    private double Judged(Trend trend) => _onFixture ? trend.Highest : trend.HighestLasting;

    private string? Where(Func<InputLog.Lead, bool> isBad) => _info.Where(channel => isBad(_log.Leads[channel]));

    // Two channels on one electrode differ by the converter's noise alone.
    private string[] Twins() =>
    [
        .. _info.ChannelNames.Where((_, one) => Enumerable.Range(0, _log.Leads.Count)
            .Any(other => other != one && _log.Apart(one, other).LowestLasting < _converterSwing)),
    ];
}
