using System;
using Headband.Dsp;
using Headband.Protocol;
using static Headband.Protocol.SamplesPacket;

namespace Headband.Firmware;

/// <summary>
/// Makes a block into a packet; into several if frames of it were lost, or if the link's packets are too short. A packet is built
/// at the head of the send queue, and goes straight to the link if nothing is ahead of it.
/// </summary>
internal sealed class Packetizer(DelayLine line, SendQueue queue, Pause? pause)
{
    /// <summary>A bit for each channel whose electrode is off.</summary>
    public int OpenElectrodes;

    /// <summary><see cref="ReferenceOffFlag"/> or zero.</summary>
    public int ReferenceFlag;

    // Turns these traits into MuscleFlag and MovementFlag.
    private const FrameTraits Bursts = FrameTraits.Muscle | FrameTraits.Movement;
    private const int BurstShift = 3;

    private readonly byte[] _bytes = queue.Bytes;
    private readonly byte[] _pattern = new byte[PatternBytes * CleanerOptions.MaxChannels];
    private int _channels;
    private int _frameBytes;
    private int _plainFrames;
    private int _correctedFrames;

    public void Begin(Link link)
    {
        _frameBytes = line.FrameBytes;
        _channels = _frameBytes / SampleBytes;
        int correctedHeader = HeaderBytes + (PatternBytes * _channels), correctedFrame = _frameBytes + AmountBytes;
        _plainFrames = Units.Min((link.MaxPacket - HeaderBytes) / _frameBytes, Block.Frames);
        _correctedFrames = Units.Min((link.MaxPacket - correctedHeader) / correctedFrame, Block.Frames);
        queue.Reset(
            link, Units.Max(HeaderBytes + (_plainFrames * _frameBytes), correctedHeader + (_correctedFrames * correctedFrame)));
    }

    /// <param name="block">The frames.</param>
    /// <param name="index">That of its first frame.</param>
    public void Send(Block block, int index)
    {
        pause?.Invoke();
        FrameTraits traits = block.Traits;
        if ((traits & FrameTraits.NewPattern) != 0)
            PackPattern(block.Pattern);

        int most = (traits & FrameTraits.Corrected) == 0 ? _plainFrames : _correctedFrames;
        if (block.Lost == 0 && most == Block.Frames)
            Send(block, index, 0, Block.Frames);
        else
            SendInPieces(block, index, most);
    }

    private void SendInPieces(Block block, int index, int most)
    {
        int stops = block.Lost | 1 << Block.Frames;
        for (int first = 0; first < Block.Frames;)
        {
            int frames = 0;
            while (frames < most && (stops >> (first + frames) & 1) == 0)
                frames++;
            first += frames == 0 ? 1 : frames;
            if (frames == 0)
                continue;

            pause?.Invoke();
            Send(block, index + first - frames, first - frames, frames);
        }
    }

    private void Send(Block block, int index, int first, int frames)
    {
        byte[] bytes = _bytes;
        int head = queue.Head, at = head + HeaderBytes, frameBytes = _frameBytes;
        FrameTraits traits = block.Traits;
        if ((traits & FrameTraits.Corrected) == 0)
        {
            bytes[head] = (byte)PacketType.Samples;
            Array.Copy(line.Bytes, block.RawOffset + (first * frameBytes), bytes, at, frames * frameBytes);
        }
        else
        {
            bytes[head] = (byte)PacketType.CorrectedSamples;
            Array.Copy(_pattern, 0, bytes, at, PatternBytes * _channels);
            frameBytes += AmountBytes;
            Array.Copy(block.Cleaned, first * frameBytes, bytes, at += PatternBytes * _channels, frames * frameBytes);
        }

        bytes[head + FlagsAt] = (byte)((int)(traits & Bursts) >> BurstShift | ReferenceFlag);
        bytes[head + ShapeAt] = (byte)(frames << FramesShift | _channels);
        bytes[head + BadContactAt] = (byte)(block.Railed | OpenElectrodes);
        bytes[head + IndexAt] = (byte)index;
        bytes[head + (IndexAt + 1)] = (byte)(index >> 8);
        bytes[head + (IndexAt + 2)] = (byte)(index >> 16);
        bytes[head + (IndexAt + 3)] = (byte)(index >> 24);

        pause?.Invoke();
        int length = at + (frames * frameBytes) - head;
        if (queue.Link is not { Busy: false } link || !link.Transmit(bytes, head, length))
            queue.Push(length);
    }

    private void PackPattern(int[] pattern)
    {
        for (int c = 0; c < _channels; c++)
            Wire.PutInt16(_pattern, PatternBytes * c, pattern[c]);
    }
}
