using Headband.Dsp;
using Headband.Recordings;

namespace Headband.Cleaning;

/// <summary>
/// Brings one channel to 250 Hz as it streams. Frame k lies exactly at k / 250 s; at 250 Hz it is sample k itself.
/// </summary>
public sealed class Resampler
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<double, ResamplingKernel> Kernels = new();

    private readonly ResamplingKernel? _kernel;
    private readonly double _samplesPerFrame;
    private readonly SampleQueue _window = new();
    private long _dropped;
    private long _frame;

    public Resampler(double rateHz)
        : this(rateHz, CleanerOptions.RateHz)
    {
    }

    private Resampler(double fromHz, double toHz)
    {
        _samplesPerFrame = fromHz / toHz;
        _kernel = fromHz == toHz ? null : Kernels.GetOrAdd(Math.Max(1, _samplesPerFrame), stretch => new(stretch));
        PadWindow();
    }

    /// <summary>How many frames can be taken.</summary>
    public int Ready => Frames.Count;

    internal SampleQueue Frames { get; } = new();

    /// <summary>Adds samples. A frame whose nearest sample is missing (NaN) is missing too.</summary>
    public void Add(ReadOnlySpan<double> samples)
    {
        if (_kernel is null)
        {
            Frames.Add(samples);
            return;
        }

        _window.Add(samples);
        for (; ; _frame++)
        {
            double position = _frame * _samplesPerFrame;
            long nearest = (long)(position + 0.5);
            int first = (int)(nearest - _dropped);
            if (first + _kernel.Width > _window.Count)
                return;
            _window.Drop(first);
            _dropped = nearest;
            Frames.Add(_kernel.Read(_window.Items, position - nearest));
        }
    }

    /// <summary>After the last sample: makes the frames ready that were waiting for later ones.</summary>
    public void Finish()
    {
        PadWindow();
        Add([]);
    }

    /// <summary>The next frame, or NaN if none is ready.</summary>
    public double Take()
    {
        if (Frames.Count == 0)
            return double.NaN;
        double frame = Frames.Items[0];
        Frames.Drop(1);
        return frame;
    }

    /// <summary>A whole signal at any other rate.</summary>
    internal static double[] Convert(double[] samples, double fromHz, double toHz)
    {
        Resampler resampler = new(fromHz, toHz);
        resampler.Add(samples);
        resampler.Finish();
        return resampler.Frames.Take(resampler.Ready);
    }

    private void PadWindow() => _window.Grow(_kernel?.HalfWidth ?? 0).Fill(double.NaN);
}
