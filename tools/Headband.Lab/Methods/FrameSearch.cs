using Headband.Lab.Numerics;

namespace Headband.Lab.Methods;

/// <summary>Egambaram's walk through a recording, a window at a time. Its lengths are samples at 256 Hz, kept as times.</summary>
internal abstract class FrameSearch(Job job)
{
    private const double WindowSeconds = 500.0 / 256;
    private const double LeadSeconds = 100.0 / 256;
    private const double TailSeconds = 1;

    public int FrameLength => job.Eeg.Samples(LeadSeconds) + job.Eeg.Samples(TailSeconds);

    /// <summary>
    /// The frame around each blink. The search reads <paramref name="data"/> as it goes, so it sees what the caller has cleaned.
    /// </summary>
    public IEnumerable<Interval> Frames(double[][] data)
    {
        int length = job.Eeg.Length, size = job.Eeg.Samples(WindowSeconds);
        for (int next = 0; next < length;)
        {
            job.Cancellation.ThrowIfCancellationRequested();

            // The last window reaches back to be whole, but an onset must be new.
            int start = Math.Max(0, Math.Min(next, length - size));
            Interval window = new Interval(start, start + size).Within(length);
            double[] displacement = Array.ConvertAll(Series.Centred(window.Of(data[job.Eeg.Frontal])), Math.Abs);
            double threshold = Threshold(data, window, displacement);
            if (Array.FindIndex(displacement, next - start, value => value > threshold) is >= 0 and int onset)
            {
                Interval frame = new(start + onset - job.Eeg.Samples(LeadSeconds), start + onset + job.Eeg.Samples(TailSeconds));
                yield return frame.Within(length);
                next = frame.End;
            }
            else
            {
                next = window.End;
            }
        }
    }

    /// <summary>The displacement of Fp1 from the window's mean that is a blink's onset.</summary>
    protected abstract double Threshold(double[][] data, Interval window, double[] displacement);
}
