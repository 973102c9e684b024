using System;
using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>
/// One observation for the CCA, on all channels: the signal at a moment less the mean of two moments either side of it, so that
/// offsets and straight drift cancel. So does the mains, with its harmonics: the reach is whole cycles of it, or else five frames
/// in a row are summed. The weights add up to at most 20 in size, so the sums stay under 2^28.
/// </summary>
internal sealed class Contrast(DelayLine line, Pause? pause)
{
    /// <summary>Values are clamped to this, 730 microvolts, so that a product of two is at most 2^28.</summary>
    public const int Limit = 1 << 14;

    /// <summary>In levels, by channel; zero for one that is left out.</summary>
    public readonly int[] Values = new int[CleanerOptions.MaxChannels];

    /// <summary>A bit for each channel to leave out.</summary>
    public int Excluded;

    public int Scale;

    /// <param name="step">The newest step.</param>
    /// <param name="centre">Frames after that step's first, so mostly negative.</param>
    /// <param name="reach">Frames to either side.</param>
    /// <param name="frames">How many frames make a moment.</param>
    /// <param name="spacing">How far apart they are.</param>
    /// <returns>False if the line does not hold those frames unbroken.</returns>
    public bool Measure(int step, int centre, int reach, int frames, int spacing)
    {
        int first = centre - ((frames - 1) * spacing / 2);
        if (reach - first > Min(step - line.BrokenStep - 1, DelayLine.Steps - 1) * Block.Frames)
            return false;

        int[] values = Values;
        Array.Clear(values, 0, CleanerOptions.MaxChannels);
        for (int frame = first; frame < first + (frames * spacing); frame += spacing)
        {
            Add(line.OffsetOf(step, frame - reach), -1);
            Add(line.OffsetOf(step, frame), 2);
            Add(line.OffsetOf(step, frame + reach), -1);
        }

        pause?.Invoke();
        for (int c = 0; c < CleanerOptions.MaxChannels; c++)
            values[c] = (Excluded >> c & 1) != 0 ? 0 : Clamp(values[c] / (2 * frames * CodesPerLevel) * Scale, Limit);
        pause?.Invoke();
        return true;
    }

    private void Add(int at, int weight)
    {
        pause?.Invoke();
        byte[] b = line.Bytes;
        int[] sums = Values;
        for (int c = 0, end = at + line.FrameBytes; at != end; at += 3)
            sums[c++] += weight * ((sbyte)b[at] << 16 | b[at + 1] << 8 | b[at + 2]);
    }
}
