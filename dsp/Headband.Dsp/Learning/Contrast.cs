using System;
using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// One observation for the CCA, on all channels: the signal at a moment less the straight line through two other moments, so that
/// offsets and steady drift cancel. So does the mains, with its harmonics: the moments are whole cycles of it apart, or else five
/// frames in a row are summed. The weights add up to at most 24 in size, so the sums stay under 2^28.
/// </summary>
internal sealed class Contrast(DelayLine line, Pause? pause)
{
    /// <summary>Values are clamped to this, 730 microvolts, so that a product of two is at most 2^28.</summary>
    public const int Limit = 1 << 14;

    private const int DriftSpans = 5;

    /// <summary>In levels, by channel; zero for one that is left out.</summary>
    public readonly int[] Values = new int[CleanerOptions.MaxChannels];

    /// <summary>A bit for each channel that is left out, or that the chip does not have.</summary>
    public int Excluded = -1 << (line.FrameBytes / 3);

    public void Exclude(int channels) => Excluded = channels | -1 << (line.FrameBytes / 3);

    /// <summary>A moment against two others, <paramref name="reach"/> frames to either side.</summary>
    /// <param name="step">The newest step.</param>
    /// <param name="centre">Frames after that step's first, so mostly negative.</param>
    /// <param name="reach">Frames to either side.</param>
    /// <param name="frames">How many frames make a moment.</param>
    /// <param name="spacing">How far apart they are.</param>
    /// <returns>False if the line does not hold those frames unbroken.</returns>
    public bool MeasurePeak(int step, int centre, int reach, int frames, int spacing) =>
        Measure(step, centre, centre + reach, parts: 2, frames, spacing);

    /// <summary>The rise over the last 100 ms, less the drift of up to half a second before.</summary>
    public bool MeasureRise(int step)
    {
        int driftSpans = Min((UnbrokenFrames(step) / DelayLine.MainsFrames) - 2, DriftSpans);
        return driftSpans > 0 && Measure(step, 0, -DelayLine.MainsFrames, -driftSpans, frames: 2, spacing: 2);
    }

    private int UnbrokenFrames(int step) => Min(step - line.BrokenStep - 1, DelayLine.Steps - 1) * Block.Frames;

    /// <summary>x[at] - x[near] - (x[far] - x[near]) / parts, where far - near is parts times at - near.</summary>
    private bool Measure(int step, int at, int near, int parts, int frames, int spacing)
    {
        int far = near + (parts * (at - near)), lead = (frames - 1) * spacing / 2;
        if (lead - far > UnbrokenFrames(step))
            return false;

        int[] values = Values;
        Array.Clear(values, 0, CleanerOptions.MaxChannels);
        for (int frame = -lead; frame <= lead; frame += spacing)
            Add(line.OffsetOf(step, at + frame), line.OffsetOf(step, near + frame), line.OffsetOf(step, far + frame), parts);

        pause?.Invoke();
        for (int c = 0; c < CleanerOptions.MaxChannels; c++)
            values[c] = (Excluded >> c & 1) != 0 ? 0 : Clamp(values[c] / (parts * frames * CodesPerLevel) * line.Scale, Limit);
        pause?.Invoke();
        return true;
    }

    private void Add(int at, int near, int far, int parts)
    {
        pause?.Invoke();
        byte[] b = line.Bytes;
        int[] sums = Values;
        for (int c = 0, end = at + line.FrameBytes; at != end; at += 3, near += 3, far += 3)
        {
            int x = (sbyte)b[near] << 16 | b[near + 1] << 8 | b[near + 2];
            sums[c++] += (parts * (((sbyte)b[at] << 16 | b[at + 1] << 8 | b[at + 2]) - x))
                + x - ((sbyte)b[far] << 16 | b[far + 1] << 8 | b[far + 2]);
        }
    }
}
