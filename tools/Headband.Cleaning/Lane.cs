using Headband.Dsp;
using Headband.Recordings;

namespace Headband.Cleaning;

/// <summary>
/// One channel's way through the cleaner. A copy goes in as 250 Hz codes, while the samples themselves wait here; what the
/// cleaner took from the copy is then taken from them. Where it took nothing, they leave as they came.
/// </summary>
internal sealed class Lane(Channel channel, ChangeAnnotator changes)
{
    private readonly Resampler _resampler = new(channel.RateHz);
    private readonly ConverterCodes _codes = new(channel);
    private readonly SampleQueue _waiting = new();
    private readonly SampleQueue _subtractedCodes = new();
    private readonly double _framesPerSample = CleanerOptions.RateHz / channel.RateHz;
    private long _nextSample;
    private long _firstFrame;

    public int FramesReady => _resampler.Ready;

    /// <summary>How much has been given out.</summary>
    public double SecondsCleaned => _nextSample / channel.RateHz;

    /// <summary>The current frame's code.</summary>
    public int Code { get; private set; }

    public bool IsMissing { get; private set; }

    /// <summary>
    /// Takes an amount from a sample in whole steps of the channel's scale, so that the result can be stored exactly.
    /// </summary>
    public static double Subtract(double sample, double microvolts, SampleScale scale) =>
        sample - (Math.Round(microvolts / scale.Step) * scale.Step);

    public void Add(ReadOnlySpan<double> samples)
    {
        _waiting.Add(samples);
        _resampler.Add(samples);
    }

    public void Finish() => _resampler.Finish();

    public void NextFrame()
    {
        double microvolts = _resampler.Take();
        IsMissing = double.IsNaN(microvolts);
        Code = _codes.Next(microvolts);
    }

    /// <summary>Records what the cleaner took from its next output frame.</summary>
    public void AddSubtracted(int codes) => _subtractedCodes.Add(codes);

    /// <summary>The samples whose frames on both sides have left the cleaner; at the end, all that remain.</summary>
    public double[] TakeCleaned(bool atEnd)
    {
        Span<double> samples = _waiting.Items;
        ReadOnlySpan<double> subtracted = _subtractedCodes.Items;
        int count = 0, frame = 0;
        for (; count < samples.Length; count++)
        {
            double position = ((_nextSample + count) * _framesPerSample) - _firstFrame;
            frame = (int)position;
            if (frame + 1 >= subtracted.Length && !atEnd)
                break;

            // What is subtracted is low-passed, so a straight line between frames is as good as a sinc, and it is zero
            // between blinks.
            double codes = double.Lerp(subtracted[Math.Min(frame, subtracted.Length - 1)],
                subtracted[Math.Min(frame + 1, subtracted.Length - 1)], position - frame);
            if (codes != 0 && Subtract(samples[count], codes * SampleScale.Gain24.Step, channel.Scale) is double cleaned
                && !cleaned.Equals(samples[count]))
            {
                samples[count] = cleaned;
                changes.AddChange(_nextSample + count, channel.RateHz);
            }
        }

        frame = Math.Min(frame, subtracted.Length);
        _subtractedCodes.Drop(frame);
        _firstFrame += frame;
        _nextSample += count;
        return _waiting.Take(count);
    }
}
