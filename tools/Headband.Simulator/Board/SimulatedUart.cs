using Headband.Hal;
using Headband.Protocol;

namespace Headband.Simulator;

/// <summary>A serial line, 8N1 without flow control, with a finite buffer each way at the device's end.</summary>
public sealed class SimulatedUart(VirtualClock clock) : ISerialLink
{
    private const int BitsPerByte = 10;

    // The device sees a long write arrive in pieces.
    private const int PieceBytes = 30;

    private readonly Queue<byte> _atDevice = new();
    private readonly Queue<byte> _atHost = new();
    private long _toHostFreeAt;
    private long _toDeviceFreeAt;
    private long _lastArrival;

    /// <summary>The host has opened its port. On some boards that reaches the reset pin.</summary>
    internal event Action? HostOpened;

    public int Baud { get; set; } = SerialFrame.BaudRate;

    public int BufferBytes { get; set; } = 1024;

    /// <summary>A defect: changes what is on its way to the host.</summary>
    public Func<byte[], byte[]>? Damages { get; set; }

    /// <summary>Bytes from the host that found the device's buffer full.</summary>
    public int Overruns { get; private set; }

    /// <summary>Bytes that wait for the device.</summary>
    public int BytesToRead => _atDevice.Count;

    /// <summary>A defect: how long an adapter holds back what the device writes now.</summary>
    internal Func<TimeSpan>? Delay { get; set; }

    private long ByteNanoseconds => BitsPerByte * 1_000_000_000L / Baud;

    public int Read(byte[] buffer, int offset, int count)
    {
        clock.Charge(clock.Costs.SerialCall);
        return Drain(_atDevice, buffer.AsSpan(offset, count));
    }

    public bool Write(byte[] buffer, int offset, int count)
    {
        clock.Charge(clock.Costs.SerialCall);
        long start = Math.Max(_toHostFreeAt, clock.Nanoseconds);
        if ((start - clock.Nanoseconds) / ByteNanoseconds + count > BufferBytes)
            return false;

        byte[] bytes = buffer[offset..(offset + count)];
        _toHostFreeAt = start + count * ByteNanoseconds;
        _lastArrival = Math.Max(_lastArrival, _toHostFreeAt + VirtualClock.ToNanoseconds(Delay?.Invoke() ?? TimeSpan.Zero));
        clock.At(_lastArrival, () => Array.ForEach(Damages?.Invoke(bytes) ?? bytes, _atHost.Enqueue));
        return true;
    }

    /// <summary>For the host: takes what has arrived, and says how much that was.</summary>
    public int HostRead(Span<byte> buffer) => Drain(_atHost, buffer);

    public void HostWrite(ReadOnlySpan<byte> bytes)
    {
        foreach (byte[] piece in bytes.ToArray().Chunk(PieceBytes))
        {
            _toDeviceFreeAt = Math.Max(_toDeviceFreeAt, clock.Nanoseconds) + piece.Length * ByteNanoseconds;
            clock.At(_toDeviceFreeAt, () => Array.ForEach(piece, Arrive));
        }
    }

    internal void HostOpens() => HostOpened?.Invoke();

    private static int Drain(Queue<byte> queue, Span<byte> buffer)
    {
        int count = Math.Min(queue.Count, buffer.Length);
        for (int i = 0; i < count; i++)
            buffer[i] = queue.Dequeue();
        return count;
    }

    private void Arrive(byte value)
    {
        if (_atDevice.Count < BufferBytes)
            _atDevice.Enqueue(value);
        else
            Overruns++;
    }
}
