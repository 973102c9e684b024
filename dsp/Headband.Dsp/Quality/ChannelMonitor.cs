namespace Headband.Dsp;

/// <summary>
/// Looks at the channels in turn, one block of one at a time, for silence and for muscle.
/// <code>
/// h = (x0 - x5) - 1.744 (x1 - x4) + 2.822 (x2 - x3)
/// </code>
/// is a high-pass with zeros at 0, 50 and 60 Hz. Muscle is du Toit's auto threshold in running form: |h| beyond a multiple of the
/// channel's own mean |h|. Values enter that mean clamped, which does for a stream what his second pass does for a file.
/// Only the low 16 bits of each sample are read, so a difference beyond 2^15 codes wraps, and reads as large all the same.
/// </summary>
internal sealed class ChannelMonitor(DelayLine line, Pause? pause)
{
    /// <summary><see cref="Look"/> is due once in this many steps.</summary>
    public const int PeriodSteps = 3;

    private const int Microvolt = (int)Units.CodesPerMicrovolt;
    private const int OuterQ8 = (int)((1.744 * 256) + 0.5);
    private const int InnerQ8 = (int)((2.822 * 256) + 0.5);
    private const int MuscleMeans = 6;
    private const int MuscleFloor = 45 * Microvolt;
    private const int StartMean = 30 * Microvolt;
    private const int MeanLooks = 16;
    private const int FlatMean = Microvolt;

    /// <summary>A bit for each channel that is constant, or quieter than any scalp, and not at a rail.</summary>
    public int Flat;

    /// <summary>Mean |h| in codes at gain 24.</summary>
    private readonly int[] _means = [StartMean, StartMean, StartMean, StartMean, StartMean, StartMean, StartMean, StartMean];
    private int _channel;
    private int _constant;

    /// <summary>Looks at the next channel in the block at this offset; true if it shows muscle.</summary>
    public bool Look(int offset)
    {
        pause?.Invoke();
        byte[] b = line.Bytes;
        int frameBytes = line.FrameBytes;
        int channel = _channel = (_channel + 1) % (frameBytes / 3);
        int early = offset + (3 * channel) + 1;
        int late = early + (5 * frameBytes);
        bool railed = b[late - 1] is 0x7F or 0x80;
        int across = (short)(((b[early] - b[late]) << 8) + b[early + 1] - b[late + 1]);
        int high = (across << 8)
            - (OuterQ8 * (short)(((b[early += frameBytes] - b[late -= frameBytes]) << 8) + b[early + 1] - b[late + 1]))
            + (InnerQ8 * (short)(((b[early += frameBytes] - b[late -= frameBytes]) << 8) + b[early + 1] - b[late + 1]));
        int size = ((high < 0 ? -high : high) >> 8) * line.Scale;

        int mean = _means[channel];
        _means[channel] = mean + (((size < 3 * mean ? size : 3 * mean) - mean) / MeanLooks);
        if (high == 0 || mean < FlatMean || railed || ((Flat | _constant) >> channel & 1) != 0)
        {
            Classify(channel, high == 0, railed, Units.Abs(across) * line.Scale);
            return false;
        }

        return size > MuscleMeans * mean && size > MuscleFloor;
    }

    /// <summary>The rare case of a channel that is out, or may be going out or coming back.</summary>
    private void Classify(int channel, bool constant, bool railed, int change)
    {
        int bit = 1 << channel;
        if (railed || constant)
            _means[channel] = StartMean;

        // A low-passed recording has next to no h, but it moves.
        if (change > FlatMean && _means[channel] < 2 * FlatMean)
            _means[channel] = 4 * FlatMean;

        bool flat = !railed && ((constant && (_constant & bit) != 0) || _means[channel] < FlatMean / 8 * 7);
        _constant = constant ? _constant | bit : _constant & ~bit;
        Flat = flat ? Flat | bit : Flat & ~bit;
    }
}
