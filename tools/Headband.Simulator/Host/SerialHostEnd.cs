using Headband.Client;
using Headband.Protocol;

namespace Headband.Simulator;

internal sealed class SerialHostEnd : IHostEnd
{
    private const long QuietNanoseconds = SerialFrame.QuietMilliseconds * 1_000_000L;

    private readonly VirtualClock _clock;
    private readonly SimulatedUart _uart;
    private readonly byte[] _buffer = new byte[256];
    private readonly Queue<ReceivedPacket> _packets = new();
    private readonly PayloadHandler _onPayload;
    private SerialDeframer _deframer = new();
    private long _heardAt;

    public SerialHostEnd(VirtualClock clock, SimulatedUart uart)
    {
        (_clock, _uart) = (clock, uart);
        _onPayload = payload => _packets.Enqueue(new ReceivedPacket(payload, clock.Nanoseconds));
    }

    public bool IsConnected { get; private set; }

    /// <summary>Like opening a port: what came before is gone, and a sound device notices nothing.</summary>
    public bool TryConnect()
    {
        _uart.HostOpens();
        Listen();
        _packets.Clear();
        _deframer = new SerialDeframer();
        return IsConnected = true;
    }

    public void Disconnect() => IsConnected = false;

    public void Send(byte[] command) => _uart.HostWrite(SerialFrame.Encode(command));

    public bool TryReceive(out ReceivedPacket packet)
    {
        Listen();
        return _packets.TryDequeue(out packet);
    }

    private void Listen()
    {
        for (int count; (count = _uart.HostRead(_buffer)) > 0; _heardAt = _clock.Nanoseconds)
            _deframer.Push(_buffer, 0, count, _onPayload);
        if (_clock.Nanoseconds - _heardAt >= QuietNanoseconds)
            _deframer.Expire(_onPayload);
    }
}
