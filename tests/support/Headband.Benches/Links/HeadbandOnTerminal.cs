using Headband.Protocol;
using Headband.Simulator;
using Headband.Transports;

namespace Headband.Benches;

/// <summary>The simulated firmware's UART on a real pseudo-terminal.</summary>
internal sealed class HeadbandOnTerminal : IDisposable
{
    private readonly PseudoTerminal _terminal = new();
    private readonly byte[] _buffer = new byte[1024];

    // Only whole frames go out, so that a pause of this process is no quiet line in mid-frame.
    private readonly SerialDeframer _frames = new();

    public HeadbandOnTerminal(SimulatorOptions? options = null) => Device = new RunningHeadband(options, Exchange);

    public RunningHeadband Device { get; }

    public string Port => _terminal.Path;

    public void Dispose()
    {
        Device.Dispose();
        _terminal.Dispose();
    }

    private void Exchange(SimulatedHeadband headband)
    {
        headband.Uart.HostWrite(_buffer.AsSpan(0, _terminal.Read(_buffer, TimeSpan.Zero)));
        for (int count; (count = headband.Uart.HostRead(_buffer)) > 0;)
            _frames.Push(_buffer, 0, count, packet => _terminal.TryWrite(SerialFrame.Encode(packet)));
    }
}
