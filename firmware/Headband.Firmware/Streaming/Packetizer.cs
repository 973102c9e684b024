using System;
using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;
using static Headband.Protocol.SamplesPacket;

namespace Headband.Firmware;

/// <summary>
/// Makes a block into a packet; into several if frames of it were lost, or if the link's packets are too short. A packet is built
/// at the head of the send queue, and goes straight to the link if nothing is ahead of it.
/// </summary>
internal sealed class Packetizer
{
    /// <summary>The longest that it makes.</summary>
    public readonly int PacketBytes;

    // Turns these traits into MuscleFlag and MovementFlag.
    private const FrameTraits Bursts = FrameTraits.Muscle | FrameTraits.Movement;
    private const int BurstShift = 3;

    private readonly byte[] _line;
    private readonly SendQueue _queue;
    private readonly byte[] _queued;
    private readonly TriggerPins? _pins;
    private readonly Pause? _pause;
    private readonly byte[] _pattern = new byte[PatternBytes * CleanerOptions.MaxChannels];
    private readonly int _channels;
    private readonly int _plainFrames;
    private readonly int _correctedFrames;
    private readonly bool _sendsWhole;
    private int _openChannels;
    private int _referenceFlag;

    public Packetizer(DelayLine line, int maxPacket, SendQueue queue, TriggerPins? pins, Pause? pause)
    {
        _line = line.Bytes;
        _queue = queue;
        _queued = queue.Bytes;
        _pins = pins;
        _pause = pause;
        _channels = line.FrameBytes / SampleBytes;
        int plainFrame = line.FrameBytes + (pins is null ? 0 : 1), correctedFrame = plainFrame + AmountBytes;
        int correctedHeader = HeaderBytes + (PatternBytes * _channels);
        _plainFrames = Units.Min((maxPacket - HeaderBytes) / plainFrame, Block.Frames);
        _correctedFrames = Units.Min((maxPacket - correctedHeader) / correctedFrame, Block.Frames);
        _sendsWhole = _correctedFrames == Block.Frames && pins is null;
        PacketBytes = Units.Max(HeaderBytes + (_plainFrames * plainFrame), correctedHeader + (_correctedFrames * correctedFrame));
    }

    /// <summary>Takes a bit for each electrode that is off, the reference included.</summary>
    public void FlagOpen(int electrodes)
    {
        _openChannels = electrodes;
        _referenceFlag = electrodes >= Ads1299.ReferenceElectrode ? ReferenceOffFlag : 0;
    }

    public void Send(Block block)
    {
        _pause?.Invoke();
        FrameTraits traits = block.Traits;
        if (block.Lost == 0 && (traits & FrameTraits.NewPattern) == 0 && _sendsWhole)
        {
            _queue.Send(Build(block, traits, 0, Block.Frames));
            return;
        }

        for (int c = 0; (traits & FrameTraits.NewPattern) != 0 && c < _channels; c++)
            Wire.PutInt16(_pattern, PatternBytes * c, block.Pattern[c]);
        int most = (traits & FrameTraits.Corrected) == 0 ? _plainFrames : _correctedFrames;
        for (int first = 0, stops = block.Lost | 1 << Block.Frames, frames; first < Block.Frames; first += Units.Max(frames, 1))
        {
            for (frames = most; (stops >> first & ((1 << frames) - 1)) != 0;)
                frames--;
            if (frames == 0)
                continue;

            _pause?.Invoke();
            int length = Build(block, traits, first, frames);
            _queue.Send(_pins is null ? length : AddLevels(length, block.Index + first, frames));
        }
    }

    private int AddLevels(int length, int index, int frames)
    {
        _queued[_queue.Head + FlagsAt] |= TriggerFlag;
        _pins!.CopyTo(_queued, _queue.Head + length, index, frames);
        _pause?.Invoke();
        return length + frames;
    }

    /// <returns>The packet's length.</returns>
    private int Build(Block block, FrameTraits traits, int first, int frames)
    {
        byte[] bytes = _queued;
        int head = _queue.Head, at = head + HeaderBytes, channels = _channels, frameBytes = SampleBytes * channels;
        int index = block.Index + first;
        if ((traits & FrameTraits.Corrected) == 0)
        {
            bytes[head] = (byte)PacketType.Samples;
            Array.Copy(_line, block.RawOffset + (first * frameBytes), bytes, at, frames * frameBytes);
        }
        else
        {
            bytes[head] = (byte)PacketType.CorrectedSamples;
            Array.Copy(_pattern, 0, bytes, at, PatternBytes * channels);
            frameBytes += AmountBytes;
            Array.Copy(block.Cleaned, first * frameBytes, bytes, at += PatternBytes * channels, frames * frameBytes);
        }

        bytes[head + FlagsAt] = (byte)((int)(traits & Bursts) >> BurstShift | _referenceFlag);
        bytes[head + ShapeAt] = (byte)(frames << FramesShift | channels);
        bytes[head + BadContactAt] = (byte)(block.Railed | _openChannels);
        bytes[head + IndexAt] = (byte)index;
        bytes[head + (IndexAt + 1)] = (byte)(index >> 8);
        bytes[head + (IndexAt + 2)] = (byte)(index >> 16);
        bytes[head + (IndexAt + 3)] = (byte)(index >> 24);

        _pause?.Invoke();
        return at + (frames * frameBytes) - head;
    }
}
