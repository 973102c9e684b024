namespace Headband.Dsp;

/// <summary>
/// Finds the channels that are within 2^16 codes of a rail, from the top bytes of each outgoing block's last frame. A rail that
/// lasts a block or more is seen in every block that it fills to the end, and the block after that is flagged for its tail.
/// </summary>
internal sealed class RailMonitor(DelayLine line)
{
    /// <summary>A bit for each channel that was at a rail in the last frame looked at.</summary>
    public int Railed;

    /// <summary>1 for a top byte at a rail. Looking it up is cheaper than comparing.</summary>
    private readonly byte[] _isRail = RailTable();

    private int _channelMask;

    public void Reset(int channels)
    {
        _channelMask = (1 << channels) - 1;
        Railed = 0;
    }

    /// <returns>The block's <see cref="Block.Railed"/>.</returns>
    public int Mark(Block block)
    {
        int frame = Block.Frames - 1, lost = block.Lost;
        if (lost != 0)
        {
            if (lost == Block.AllLost)
                return Railed;
            while ((lost >> frame & 1) != 0)
                frame--;
        }

        byte[] b = line.Bytes, rail = _isRail;
        int at = block.RawOffset + (frame * line.FrameBytes);
        int railed = _channelMask & (rail[b[at]] | rail[b[at + 3]] << 1 | rail[b[at + 6]] << 2 | rail[b[at + 9]] << 3
            | rail[b[at + 12]] << 4 | rail[b[at + 15]] << 5 | rail[b[at + 18]] << 6 | rail[b[at + 21]] << 7);
        return block.Railed = Railed | (Railed = railed);
    }

    private static byte[] RailTable()
    {
        byte[] table = new byte[256];
        table[0x7F] = table[0x80] = 1;
        return table;
    }
}
