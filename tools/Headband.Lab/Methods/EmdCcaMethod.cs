using Headband.Lab.Numerics;
using Headband.Lab.Separation;

namespace Headband.Lab.Methods;

/// <summary>Egambaram 2020, section 4.5.2.2: the baseline that repeats classical EMD for every blink and channel.</summary>
internal sealed class EmdCcaMethod : ILabMethod
{
    /// <summary>Each mode halves the frequency, so a frame runs out of oscillations long before this.</summary>
    private const int MostModes = 16;

    private static readonly Setting<double> Likeness =
        Setting.Number("likeness", 0.3, 0, 1, "A canonical variate goes if it correlates with Fp1 more than this");

    public string Name => "emd-cca";

    public string Summary => "Removes each blink from each channel by EMD and CCA of its modes (Egambaram's baseline)";

    public Band Band => new(0.5, 45);

    public IReadOnlyList<Setting> Settings { get; } = [Likeness, .. Eada.Settings];

    public Findings Run(Job job)
    {
        double likeness = job.Get(Likeness);
        WindowedCca frames = new(job.Eeg);
        foreach (Interval frame in new Eada(job).Frames(frames.Cleaned))
            frames.Clean(frame, x => Array.ConvertAll(x, channel => Blink(channel, x[job.Eeg.Frontal], likeness)));
        return frames.Findings;
    }

    /// <summary>What the canonical variates that are like Fp1 contribute to the channel.</summary>
    private static double[] Blink(double[] channel, double[] frontal, double likeness)
    {
        double[][] modes = Rows.Centred(Emd.Decompose(channel, Envelope.Cubic, MostModes));
        double[] blink = new double[channel.Length];
        if (Cca.Separate(modes) is not { } variates)
            return blink;
        IEnumerable<int> alike = variates.Sources(modes).Index()
            .Where(variate => Math.Abs(Series.Correlation(variate.Item, frontal)) > likeness).Select(variate => variate.Index);
        foreach (double[] part in variates.Contribution(alike, modes))
            Series.AddScaled(blink, 1, part);
        return blink;
    }
}
