namespace Headband.Dsp;

/// <summary>
/// Takes one channel from frames to steps, through the FIR
/// <code>
/// 1 3 6 10 13 14 13 10 6 3 1, over 80
/// </code>
/// whose zeros at 50, 60, 70, 100 and 120 Hz are either mains with its second and third harmonics, as the converter aliases them.
/// The first five taps fall in the block before, and their sum is the only state. 80 x 2^23 is under 2^30.
/// </summary>
internal sealed class LowPass(DelayLine line)
{
    private const int Gain = 80;

    private readonly byte[] _bytes = line.Bytes;
    private readonly int _frameBytes = line.FrameBytes;
    private readonly int _scale = line.Scale;
    private int _channelOffset;
    private int _carried;

    /// <summary>The first result after this, or after a block is left out, means nothing.</summary>
    public void Select(int channel) => _channelOffset = 3 * channel;

    /// <summary>
    /// The level at the block's first frame. Samples are unpacked in line, since a call would add half to the cost.
    /// </summary>
    public int Next(int blockOffset)
    {
        byte[] b = _bytes;
        int stride = _frameBytes;
        int at = blockOffset + _channelOffset;
        int x0 = (sbyte)b[at] << 16 | b[at + 1] << 8 | b[at + 2];
        int x1 = (sbyte)b[at += stride] << 16 | b[at + 1] << 8 | b[at + 2];
        int x2 = (sbyte)b[at += stride] << 16 | b[at + 1] << 8 | b[at + 2];
        int x3 = (sbyte)b[at += stride] << 16 | b[at + 1] << 8 | b[at + 2];
        int x4 = (sbyte)b[at += stride] << 16 | b[at + 1] << 8 | b[at + 2];
        int x5 = (sbyte)b[at += stride] << 16 | b[at + 1] << 8 | b[at + 2];

        int sum = _carried + (14 * x0) + (13 * x1) + (10 * x2) + (6 * x3) + (3 * x4) + x5;
        _carried = x1 + (3 * x2) + (6 * x3) + (10 * x4) + (13 * x5);
        return sum / (Gain * Units.CodesPerLevel) * _scale;
    }
}
