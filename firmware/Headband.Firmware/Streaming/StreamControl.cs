using Headband.Dsp;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>A stream's life: its start, its recovery from a failed converter, and an end that accounts for every frame.</summary>
internal sealed class StreamControl(
    Ports ports, JobBoard board, Sampler sampler, Intake intake, BlockPath path, SendQueue queue, FrontEnd frontEnd,
    ContactMonitor contact)
{
    public readonly Health Health = frontEnd.Health;
    public readonly Sampler Sampler = sampler;
    public readonly Intake Intake = intake;
    public readonly BlockPath Path = path;
    public readonly SendQueue Queue = queue;
    public readonly FrontEnd FrontEnd = frontEnd;
    public readonly ContactMonitor Contact = contact;

    /// <summary>The link that asked for the stream, until the stream is over or the link is lost.</summary>
    public Link? Link;

    public StreamMode Mode;
    public int Channels;
    public int DelayFrames;

    private StopReason _reason;
    private bool _isFlushed;
    private int _endIndex;

    public bool IsRunning => Health.State is DeviceState.Streaming or DeviceState.Recovering;

    public void BecomeIdle() => Health.State = FrontEnd.Works ? DeviceState.Idle : DeviceState.Faulted;

    /// <summary>Starts a stream. The settings must suit the converter, which must have been prepared.</summary>
    public Fault Start(Link link, DeviceSettings settings, StreamMode mode, bool cleaning, int firstIndex)
    {
        int channels = settings.Channels == 0 ? FrontEnd.Channels : settings.Channels;
        Fault fault = mode == StreamMode.Injected ? Fault.None : FrontEnd.Configure(settings, mode, channels);
        if (fault != Fault.None)
            return fault;

        Link = link;
        Mode = mode;
        Channels = channels;
        DelayFrames = mode is StreamMode.Electrodes or StreamMode.Injected ? settings.DelayFrames : 0;
        Path.Cleaner.Configure(new CleanerOptions
        {
            ChannelCount = channels,
            FrontalLeft = settings.FrontalLeft,
            FrontalRight = settings.FrontalRight,
            Gain = settings.Gain,
            Polarity = settings.Polarity,
            DelayFrames = settings.DelayFrames,
        });
        Path.Cleaner.Correcting = cleaning && DelayFrames != 0;
        Intake.Begin(firstIndex, DelayFrames);
        bool probing = mode == StreamMode.Impedance;
        Path.Begin(link, DelayFrames, probing ? new ImpedanceMeter(channels, settings.Gain, ports.SeriesOhms) : null);
        Contact.Begin(mode);
        Sampler.Begin(fromConverter: mode != StreamMode.Injected);
        Health.State = DeviceState.Streaming;
        if (mode != StreamMode.Injected)
            FrontEnd.Chip.Start();
        return Fault.None;
    }

    /// <summary>Begins the end, if a stream is running.</summary>
    public void Stop(StopReason reason)
    {
        if (!IsRunning)
            return;

        // Stopped half way through a recovery, the chip is in no known state.
        if (Health.State == DeviceState.Recovering)
            FrontEnd.Works = false;
        _reason = reason;
        _isFlushed = Sampler.IsRunning = false;
        Health.State = DeviceState.Stopping;
    }

    /// <summary>Ends a stopping stream here and now. The link must have room for one message.</summary>
    public void Abandon()
    {
        Queue.Link = null;
        while (Health.State == DeviceState.Stopping)
        {
            if (!Step())
                Finish();
        }
    }

    public void OnLinkLost(Link link)
    {
        if (link != Link)
            return;
        Link = Queue.Link = null;
        Stop(StopReason.Requested);
    }

    public void OnMtuChanged(Link link)
    {
        if (link != Link || link.MaxPacket >= Queue.PacketBytes)
            return;
        Queue.Link = null;
        Stop(StopReason.MtuTooSmall);
    }

    /// <summary>One pass of whatever the stream is doing: at most one block, or one stage of a recovery or an end.</summary>
    /// <returns>False if there was nothing to do.</returns>
    public bool Step()
    {
        Intake intake = Intake;
        if (intake.OwesFrames)
            intake.Pay();
        else if (!Sampler.IsRunning)
            return Health.State == DeviceState.Recovering ? Recover() : Health.State == DeviceState.Stopping && End();
        else if (!Sampler.Read())
            return false;

        if (intake.Filled == Block.Frames)
            Path.Run();
        return true;
    }

    private bool Recover()
    {
        if (Sampler.Recovery.HasFailed)
        {
            Stop(StopReason.Fault);
            return true;
        }

        if (!Sampler.Recovery.Step())
            return false;

        Sampler.Resume();
        Health.State = DeviceState.Streaming;
        return true;
    }

    private bool End()
    {
        if (!_isFlushed)
        {
            FrontEnd.Rest();
            _endIndex = Intake.NextIndex;
            _isFlushed = true;
            Intake.Flush();
        }
        else if (Queue.Count != 0 && Queue.Link is null)
        {
            Queue.DropOldest();
        }
        else
        {
            // The reply to the stop command goes first.
            if (Queue.Count != 0 || (board.Pending & Jobs.Command) != 0 || Link is { CanReply: false })
                return false;
            Finish();
        }

        return true;
    }

    private void Finish()
    {
        Fault fault = _reason == StopReason.Fault ? Health.LastFault : Fault.None;
        StoppedPacket.Write(Queue.Scratch, _reason, fault, _endIndex, Intake.LostFrames, Queue.LostFrames);
        if (Link is not null)
            Link.Post(Queue.Scratch, StoppedPacket.Length);
        Link = Queue.Link = null;
        BecomeIdle();
    }
}
