using Headband.Lab.Numerics;
using Headband.Lab.Separation;
using Headband.Lab.Signals;

namespace Headband.Lab.Methods;

/// <summary>Egambaram's removal, a frame at a time: the most autocorrelated canonical component is the blink.</summary>
internal sealed class WindowedCca
{
    private readonly Eeg _eeg;
    private readonly List<int> _peaks = [];

    public WindowedCca(Eeg eeg)
    {
        eeg.RequireSeveralChannels();
        (_eeg, Cleaned) = (eeg, Array.ConvertAll(eeg.Data, row => row.ToArray()));
    }

    public double[][] Cleaned { get; }

    public Findings Findings =>
        new() { Artifact = [.. _eeg.Data.Zip(Cleaned, (raw, clean) => Series.Minus(raw, clean))], Blinks = _peaks };

    public void Clean(Interval frame) =>
        Clean(frame, centred =>
            Cca.Separate(centred) is { Count: > 1 } components ? components.Contribution([0], centred) : null);

    /// <summary>The frame is rebuilt from the other components alone, as in equation 4.8, so it loses its mean too.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="findBlink">Gives the blink in each centred channel, or null if it cannot.</param>
    public void Clean(Interval frame, Func<double[][], double[][]?> findBlink)
    {
        double[][] centred = Rows.Centred(Rows.Slice(Cleaned, frame));
        if (findBlink(centred) is not { } blink)
            return;
        _peaks.Add(frame.Start + Series.Extreme(centred[_eeg.Frontal]));
        for (int channel = 0; channel < Cleaned.Length; channel++)
            Series.Minus(centred[channel], blink[channel]).CopyTo(Cleaned[channel], frame.Start);
    }
}
