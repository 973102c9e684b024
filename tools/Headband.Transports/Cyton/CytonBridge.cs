using Headband.Client;

namespace Headband.Transports;

/// <summary>Presents a headband's cleaned stream to other programs as an OpenBCI Cyton on a serial port.</summary>
public sealed class CytonBridge : IDisposable
{
    private static readonly TimeSpan CommandPoll = TimeSpan.FromMilliseconds(100);

    // Well inside the shortest time after which an unused headband sleeps, which is a minute.
    private static readonly TimeSpan KeepAwake = TimeSpan.FromSeconds(20);

    // Closing the port takes with it whatever the host has not read yet.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(0.5);

    private readonly IBytePort _port;
    private readonly TerminalLink? _link;
    private readonly CytonPort _cyton;
    private readonly TaskCompletionSource _wanted = new(TaskCreationOptions.RunContinuationsAsynchronously);

    internal CytonBridge(IBytePort port, TerminalLink? link = null)
    {
        _port = port;
        _link = link;
        _cyton = new CytonPort(port, TimeProvider.System);
    }

    /// <summary>Raised with the number of frames in a loss that is too long for the Cyton's one-byte sample number.</summary>
    public event Action<long>? LossHidden
    {
        add => _cyton.LossHidden += value;
        remove => _cyton.LossHidden -= value;
    }

    /// <summary>Makes a pseudo-terminal and links it at the path; on Windows, opens the serial port of that name.</summary>
    public static CytonBridge Open(string path)
    {
        if (OperatingSystem.IsWindows())
            return new CytonBridge(new SystemSerialPort(path, CytonBoard.Baud));

        PseudoTerminal terminal = new();
        try
        {
            return new CytonBridge(terminal, new TerminalLink(path, terminal));
        }
        catch
        {
            terminal.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Serves hosts, one after another, until cancelled or the headband's stream ends. That stream begins at the first host's
    /// start command and then runs on, so the cleaner keeps what it has learned.
    /// </summary>
    /// <param name="headband">A connected client whose transport runs in real time.</param>
    /// <param name="onEvent">Sees each of the stream's events.</param>
    /// <param name="cancellation">Ends the bridge.</param>
    public async Task RunAsync(HeadbandClient headband, Action<StreamEvent> onEvent, CancellationToken cancellation)
    {
        _cyton.HasTrigger = (await headband.GetSettingsAsync(cancellation)).Trigger;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task serving =
            Task.Factory.StartNew(() => Serve(stop.Token), stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task forwarding = ForwardAsync(headband, onEvent, stop.Token);
        Task first = await Task.WhenAny(serving, forwarding);
        await stop.CancelAsync();
        await Task.WhenAll(serving, forwarding).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }

    public void Dispose()
    {
        _link?.Dispose();
        _port.Dispose();
    }

    private void Serve(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            _cyton.Serve(CommandPoll);
            if (_cyton.Streaming)
                _wanted.TrySetResult();
        }
    }

    private async Task ForwardAsync(HeadbandClient headband, Action<StreamEvent> onEvent, CancellationToken cancellation)
    {
        while (await Task.WhenAny(_wanted.Task, Task.Delay(KeepAwake, cancellation)) != _wanted.Task)
            await headband.GetStatusAsync(cancellation);

        await headband.StartAsync(cancellation: cancellation);
        await foreach (StreamEvent next in headband.ReadAsync(cancellation))
        {
            onEvent(next);
            if (next is Gap gap)
                _cyton.Skip(gap.FrameCount);
            for (int frame = 0; next is EegBlock block && frame < block.FrameCount; frame++)
                _cyton.Send([.. block.Microvolts.Select(channel => channel[frame])], block.TriggerLevels(frame));
        }

        await Task.Delay(Linger, cancellation);
    }
}
