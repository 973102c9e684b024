using Headband.Lab.Numerics;

namespace Headband.Lab.Methods;

/// <summary>Egambaram 2020, section 4.5.1.1: the baseline for eADA. It differs from FastCCA in its detector alone.</summary>
internal sealed class FixedThresholdMethod : ILabMethod
{
    private static readonly Setting<double> Microvolts =
        Setting.Number("threshold", 50, 1, 10_000, "A displacement of Fp1 by more microvolts than this is a blink");

    public string Name => "fixed-threshold";

    public string Summary => "Finds blinks by a fixed threshold on Fp1 and removes each by CCA (Egambaram's baseline)";

    public Band Band => new(0.5, 45);

    public IReadOnlyList<Setting> Settings { get; } = [Microvolts];

    public Findings Run(Job job)
    {
        WindowedCca cca = new(job.Eeg);
        foreach (Interval frame in new Search(job).Frames(cca.Cleaned))
            cca.Clean(frame);
        return cca.Findings;
    }

    private sealed class Search(Job job) : FrameSearch(job)
    {
        private readonly double _microvolts = job.Get(Microvolts);

        protected override double Threshold(double[][] data, Interval window, double[] displacement) => _microvolts;
    }
}
