namespace Headband.Cleaning;

/// <summary>
/// A Blackman-windowed sinc that reads a signal between its samples and removes what the new rate cannot hold.
/// It is symmetric about the point that it reads, so it delays nothing.
/// </summary>
internal sealed class ResamplingKernel
{
    private const int Phases = 512;

    /// <summary>The kernel's reach to either side, in samples of the slower rate.</summary>
    private const int Reach = 12;

    /// <summary>The half-amplitude point as a share of the slower rate. It is flat to 0.33 and shut from 0.56.</summary>
    private const double Cutoff = 0.45;

    private readonly double[] _weights;

    /// <param name="stretch">The samples that one frame spans, or 1 if the new rate is the faster.</param>
    public ResamplingKernel(double stretch)
    {
        HalfWidth = (int)Math.Ceiling(Reach * stretch);
        _weights = new double[(Phases + 1) * Width];
        for (int phase = 0; phase <= Phases; phase++)
        {
            Span<double> weights = _weights.AsSpan(phase * Width, Width);
            double sum = 0;
            for (int tap = 0; tap < Width; tap++)
            {
                double distance = tap - HalfWidth - (((double)phase / Phases) - 0.5);
                sum += weights[tap] = Sinc(2 * Cutoff * distance / stretch) * Blackman(distance / (HalfWidth + 0.5));
            }

            // Each phase must pass DC exactly, or a 100 mV electrode offset would turn into a tone.
            foreach (ref double weight in weights)
                weight /= sum;
        }
    }

    public int HalfWidth { get; }

    public int Width => (2 * HalfWidth) + 1;

    /// <summary>
    /// The signal at an offset of -0.5 to 0.5 samples from the window's middle. Missing neighbours count as the middle one.
    /// </summary>
    public double Read(ReadOnlySpan<double> window, double offset)
    {
        ReadOnlySpan<double> weights = _weights.AsSpan((int)Math.Round((offset + 0.5) * Phases) * Width, Width);
        double middle = window[HalfWidth], sum = 0;
        for (int tap = 0; tap < weights.Length; tap++)
            sum += weights[tap] * (double.IsNaN(window[tap]) ? middle : window[tap]);
        return double.IsNaN(middle) ? middle : sum;
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

    private static double Blackman(double x) => 0.42 + (0.5 * double.CosPi(x)) + (0.08 * double.CosPi(2 * x));
}
