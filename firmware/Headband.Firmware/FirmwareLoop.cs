using System;
using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// The firmware: one loop on one thread. A pass gathers the frames that capture has, takes at most one block of them
/// through the cleaner to the link, and then does a few slices of background work. Nothing is allocated while frames flow.
/// </summary>
public sealed class FirmwareLoop
{
    /// <summary>Changes several times a second for as long as the loop is alive.</summary>
    internal int Heartbeat;

    private const int RestMilliseconds = 10;
    private const int LooksPerTick = 2;

    // Enough to send a block on the UART and get on with a command, even if every pass brings a block.
    private const int SlicesPerPass = 8;

    private readonly JobBoard _board = new();
    private readonly Health _health = new();
    private readonly Ports _ports;
    private readonly Pause? _pause;
    private readonly StreamControl _stream;
    private readonly LinkSet _links;
    private readonly CommandRunner _commands;
    private readonly Housekeeping _housekeeping;
    private readonly StatusReporter _status;
    private readonly Jobs _lookJobs;
    private int _looks;

    // The jobs after the one that ran last, which have the next turn.
    private Jobs _nextInTurn;

    /// <summary>No port is touched until the first <see cref="Step"/>.</summary>
    public FirmwareLoop(Ports ports)
    {
        if (ports.Capture is null || ports.Clock is null || ports.Storage is null
            || ports.Power is null || ports.Indicator is null || ports.Entropy is null)
        {
            throw new ArgumentException("Every port but the radio and the serial link must be set.", nameof(ports));
        }

        _ports = ports;
        _lookJobs = ports.Serial is null ? Jobs.None : Jobs.ReceiveSerial;
        _pause = ports.Capture is PolledRing ring ? new Pause(ring.Service) : null;
        SettingsStore settings = new(ports.Storage);
        FrontEnd frontEnd = new(ports, _health);
        SendQueue queue = new();
        Battery battery = new(ports);
        _links = new LinkSet(ports, _board, queue);
        _stream = new StreamControl(ports, _board, queue, frontEnd, _health, _pause);
        _status = new StatusReporter(_board, _links, _stream, battery);
        _housekeeping = new Housekeeping(ports, _board, _links, _stream, settings, battery, _health, _status);
        CommandHandlers handlers = new(ports, _links, _stream, frontEnd, settings, battery, _health, _status);
        _commands = new CommandRunner(_board, _links, _stream, handlers, _housekeeping);
    }

    public DeviceState State => _stream.State;

    /// <summary>The last fault since boot, even if it has been cured.</summary>
    public Fault Fault => _health.LastFault;

    /// <summary>Runs until the device goes to sleep.</summary>
    public void Run()
    {
        while (State != DeviceState.Asleep)
        {
            while (Step())
            {
            }

            // Unless capture fills itself a sleep would lose frames. The radio's handlers still need their turn, and a polled
            // ring knows best when.
            if (State != DeviceState.Streaming || _ports.CaptureIsBuffered)
                _ports.Clock.Sleep(RestMilliseconds);
            else if (_pause is null || !_stream.IsReading)
                _ports.Clock.Sleep(0);
        }
    }

    /// <summary>
    /// Makes one pass. It waits only to bring the converter up, in the first pass and for a start, and never in mid-stream.
    /// </summary>
    /// <returns>False if there was nothing to do, so that the caller can let time pass.</returns>
    public bool Step()
    {
        StreamControl stream = _stream;
        bool worked = stream.IsReading ? stream.Step() : StepWithoutConverter();
        return _board.Pending == Jobs.None ? worked : RunJobs();
    }

    /// <summary>
    /// Ends the stream as the stop command does: all frames read so far come out. Call it from the loop's thread.
    /// </summary>
    public void RequestStop() => _stream.Stop(StopReason.Requested);

    /// <summary>No frames are coming to set the pace, so the links and the clock are looked at whenever there is time.</summary>
    private bool StepWithoutConverter()
    {
        Heartbeat++;
        switch (_stream.State)
        {
            case DeviceState.Booting:
                _housekeeping.Boot();
                return true;
            case DeviceState.Asleep:
                return false;
        }

        bool worked = _stream.Step();
        if (!worked && _board.Pending == Jobs.None)
        {
            Poll();
            _links.Serial?.Poll();
            _housekeeping.Poll();
        }

        return worked;
    }

    private bool RunJobs()
    {
        for (int slices = SlicesPerPass; slices != 0 && _board.Pending != Jobs.None; slices--)
        {
            if (_stream.IsReading)
                _pause?.Invoke();
            else if (_stream.State == DeviceState.Asleep)
                return false;
            RunJob();
        }

        return true;
    }

    /// <summary>
    /// Runs a slice of one pending job. Sending goes first, so that no number of commands can cost a sample; it ends by itself
    /// when the link is full. The others take turns.
    /// </summary>
    private void RunJob()
    {
        JobBoard board = _board;
        Jobs pending = board.Pending;
        if ((pending & Jobs.SendRadio) != 0)
        {
            board.Pending = pending ^ Jobs.SendRadio;
            _links.Radio!.Send();
            return;
        }

        if ((pending & Jobs.SendSerial) != 0)
        {
            board.Pending = pending ^ Jobs.SendSerial;
            _links.Serial!.SendPiece();
            return;
        }

        int waiting = (int)(pending & _nextInTurn);
        if (waiting == 0)
            waiting = (int)pending;
        var job = (Jobs)(waiting & -waiting);
        board.Pending = pending ^ job;
        _nextInTurn = (Jobs)(-2 * (int)job);
        switch (job)
        {
            case Jobs.ReceiveRadio: ReceiveRadio(_links.Radio!); break;
            case Jobs.ReceiveSerial: _links.Serial!.Receive(); break;
            case Jobs.Command: _commands.Run(); break;
            case Jobs.UnpackRadio: _links.Radio!.Unpack(); break;
            case Jobs.UnpackSerial: _links.Serial!.Unpack(); break;
            case Jobs.Tick: _housekeeping.Tick(); break;
            case Jobs.Look: Look(); break;
            case Jobs.Status: _status.Run(); break;
            case Jobs.Battery: _housekeeping.CheckBattery(); break;
            case Jobs.Poll: Poll(); break;
        }
    }

    private void ReceiveRadio(RadioLink radio)
    {
        switch (radio.Receive())
        {
            case RadioNews.CentralChanged:
                _commands.Forget(radio);
                _stream.OnLinkLost(radio);
                break;
            case RadioNews.MtuChanged:
                _stream.OnMtuChanged(radio);
                break;
        }
    }

    private void Poll()
    {
        _links.Radio?.Poll();
        _commands.Poll();
    }

    /// <summary>What a running stream does a few times a second: the electrodes, the UART, and now and then the clock.</summary>
    private void Look()
    {
        _stream.Look();
        Heartbeat++;
        _board.Pending |= _looks++ % LooksPerTick == 0 ? _lookJobs | Jobs.Tick : _lookJobs;
    }
}
