using System;
using Headband.Firmware;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Conformance;

/// <summary>Streams <see cref="GeneratedEeg"/> through polling and the whole loop, and sums up every byte sent.</summary>
internal sealed class ConformanceRun
{
    /// <summary>The loop misses this many frames once, as it would in a collection.</summary>
    public const int MissedFrames = 5;

    private const int FrameMicroseconds = 1_000_000 / GeneratedEeg.RateHz;
    private const int ShortestWaitMicroseconds = 100;
    private const int NanosecondsPerTick = 100;
    private const int MissedAtFrame = 23 * GeneratedEeg.RateHz;
    private const int MarkerAtFrame = 10 * GeneratedEeg.RateHz;
    private const int PatienceFrames = 10 * GeneratedEeg.RateHz;

    // Halfway through, the sample index passes from the largest int to the smallest.
    private const int FirstIndex = int.MaxValue - GeneratedEeg.Frames / 2;

    private readonly ScriptedBoard _board = new();
    private readonly ScriptedConverter _converter;
    private readonly PolledRing _ring;
    private readonly FirmwareLoop _loop;
    private long _convertedAt;
    private long _loopTicks;
    private bool _stopped;

    public ConformanceRun()
    {
        _converter = new ScriptedConverter(_board);
        _loop = new FirmwareLoop(new Ports
        {
            Capture = _ring = new PolledRing(_converter, _board),
            Radio = _board,
            Clock = _board,
            Storage = _board,
            Power = _board,
            Indicator = _board,
            Entropy = _board,
        });
    }

    private delegate bool Condition();

    public Checksum Checksum { get; } = new();

    public int FramesSent { get; private set; }

    public int FramesLost { get; private set; }

    public int FramesCorrected { get; private set; }

    public int Blinks { get; private set; }

    /// <summary>Wall time in the loop and the scripted ports, without making the signal or reading the packets.</summary>
    public long NanosecondsPerFrame => _loopTicks * NanosecondsPerTick / GeneratedEeg.Frames;

    public void Run()
    {
        StepUntil(() => _board.IsAdvertising);
        _board.Connect();
        _board.Send(Commands.Start(1, StreamMode.Electrodes, cleaning: true, FirstIndex));
        StepUntil(() => _loop.State == DeviceState.Streaming);

        _convertedAt = _board.NowMicroseconds;
        GeneratedEeg signal = new();
        for (int first = 0; first < GeneratedEeg.Frames; first += ScriptedConverter.BlockFrames)
        {
            if (first == MarkerAtFrame)
                _board.Send(Commands.Marker(2, 7));
            _converter.Prepare(signal);
            StreamBlock(first == MissedAtFrame ? MissedFrames : 0);
            ReadPackets();
        }

        _board.Send(Commands.Stop(3));
        StepUntil(() => _stopped);
    }

    // A board polls all the time. Here the loop is run only when the ring has something to do, and never for missed frames.
    private void StreamBlock(int missed)
    {
        long began = DateTime.UtcNow.Ticks;
        for (int frame = 0; frame < ScriptedConverter.BlockFrames; frame++)
        {
            _converter.Convert(frame);
            long next = _convertedAt + FrameMicroseconds;
            for (long at = _convertedAt; frame >= missed && at < next; at = NextLook())
            {
                _board.NowMicroseconds = at;
                while (_loop.Step())
                {
                }
            }

            _board.NowMicroseconds = _convertedAt = next;
        }

        _loopTicks += DateTime.UtcNow.Ticks - began;
    }

    private long NextLook()
    {
        int wait = _ring.DueAt - (int)_board.NowMicroseconds;
        return _board.NowMicroseconds + (wait > ShortestWaitMicroseconds ? wait : ShortestWaitMicroseconds);
    }

    private void StepUntil(Condition done)
    {
        for (int step = 0; !done(); step++)
        {
            if (step == PatienceFrames)
                throw new InvalidOperationException("The firmware is stuck in state " + ((int)_loop.State).ToString() + ".");
            if (!_loop.Step())
                _board.NowMicroseconds += FrameMicroseconds;
            ReadPackets();
        }
    }

    private void ReadPackets()
    {
        for (int i = 0; i < _board.Packets.Count; i++)
        {
            byte[] bytes = (byte[])_board.Packets[i];
            Checksum.Add(bytes, 0, bytes.Length);
            switch (Packet.Decode(bytes))
            {
                case SamplesPacket samples:
                    FramesSent += samples.FrameCount;
                    FramesCorrected += samples.Corrected ? samples.FrameCount : 0;
                    break;
                case BlinkPacket:
                    Blinks++;
                    break;
                case StoppedPacket stopped:
                    FramesLost = stopped.LostInCapture + stopped.LostOnLink;
                    _stopped = true;
                    break;
            }
        }

        _board.Packets.Clear();
    }
}
