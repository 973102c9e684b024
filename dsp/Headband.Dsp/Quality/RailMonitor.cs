using System;

namespace Headband.Dsp;

/// <summary>Finds the channels that are within 2^16 codes of a rail, from the top byte of every sample that leaves.</summary>
internal sealed class RailMonitor(DelayLine line)
{
    private const int Stride = DelayLine.MaxFrameBytes;

    /// <summary>A bit for each channel that was at a rail in the last block looked at.</summary>
    public int Railed;

    /// <summary>1 for a top byte at a rail. Looking it up is cheaper than comparing.</summary>
    private readonly byte[] _isRail = RailTable();

    /// <summary>The block, as eight channels whatever their number. Constant indices save a fifth of the work.</summary>
    private readonly byte[] _block = new byte[Block.Frames * Stride];

    public void Reset() => Railed = 0;

    /// <returns>The block's <see cref="Block.Railed"/>.</returns>
    public int Mark(Block block)
    {
        byte[] b = _block, r = _isRail;
        if (block.Lost == 0 && line.FrameBytes == Stride)
            Array.Copy(line.Bytes, block.RawOffset, b, 0, Block.Frames * Stride);
        else if (block.Lost == Block.AllLost)
            return Railed;
        else
            CopyFrames(block);

        return block.Railed = Railed = r[b[0]] | r[b[24]] | r[b[48]] | r[b[72]] | r[b[96]] | r[b[120]]
            | (r[b[3]] | r[b[27]] | r[b[51]] | r[b[75]] | r[b[99]] | r[b[123]]) << 1
            | (r[b[6]] | r[b[30]] | r[b[54]] | r[b[78]] | r[b[102]] | r[b[126]]) << 2
            | (r[b[9]] | r[b[33]] | r[b[57]] | r[b[81]] | r[b[105]] | r[b[129]]) << 3
            | (r[b[12]] | r[b[36]] | r[b[60]] | r[b[84]] | r[b[108]] | r[b[132]]) << 4
            | (r[b[15]] | r[b[39]] | r[b[63]] | r[b[87]] | r[b[111]] | r[b[135]]) << 5
            | (r[b[18]] | r[b[42]] | r[b[66]] | r[b[90]] | r[b[114]] | r[b[138]]) << 6
            | (r[b[21]] | r[b[45]] | r[b[69]] | r[b[93]] | r[b[117]] | r[b[141]]) << 7;
    }

    private void CopyFrames(Block block)
    {
        Array.Clear(_block, 0, Block.Frames * Stride);
        for (int frame = 0, frameBytes = line.FrameBytes; frame < Block.Frames; frame++)
        {
            if ((block.Lost >> frame & 1) == 0)
                Array.Copy(line.Bytes, block.RawOffset + (frame * frameBytes), _block, frame * Stride, frameBytes);
        }
    }

    private static byte[] RailTable()
    {
        byte[] table = new byte[256];
        table[0x7F] = table[0x80] = 1;
        return table;
    }
}
