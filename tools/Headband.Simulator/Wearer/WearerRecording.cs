namespace Headband.Simulator;

/// <summary>
/// A stretch of a <see cref="SyntheticWearer"/> at 250 Hz with its truth. Arrays are [channel][sample], in microvolts.
/// </summary>
/// <param name="ChannelNames">The sites.</param>
/// <param name="Signal">What the electrodes see.</param>
/// <param name="BlinkFree">The same without the blinks.</param>
/// <param name="Brain">Background and rhythms alone.</param>
/// <param name="AlphaEnvelope">Alpha's peak at O1 and O2, for each sample.</param>
/// <param name="Blinks">Every blink that began in the stretch.</param>
public sealed record WearerRecording(
    IReadOnlyList<string> ChannelNames,
    double[][] Signal,
    double[][] BlinkFree,
    double[][] Brain,
    double[] AlphaEnvelope,
    IReadOnlyList<TrueBlink> Blinks)
{
    /// <summary>The signal without blinks and glances: what a perfect cleaner would give.</summary>
    public double[][] EyeFree { get; init; } = BlinkFree;

    /// <summary>Every glance that began in the stretch.</summary>
    public IReadOnlyList<TrueGlance> Glances { get; init; } = [];
}
