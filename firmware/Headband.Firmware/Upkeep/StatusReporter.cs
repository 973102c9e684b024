using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>Gathers a status, and sends it to the links that want one.</summary>
internal sealed class StatusReporter(
    JobBoard board, Health health, LinkSet links, StreamControl stream, Battery battery, Pause? pause)
{
    private readonly int[] _words = new int[StatusPacket.Length / 4];

    public void Request(Link link)
    {
        link.WantsStatus = true;
        board.Pending |= Jobs.Status;
    }

    public void Run()
    {
        Timekeeper time = stream.Sampler.Time;
        GatherState();
        GatherHealth();
        pause?.Invoke();
        StatusPacket.WriteProgress(_words, stream.Intake.LostFrames, stream.Queue.LostFrames, time.AnchorIndex, time.AnchorTime);
        if (time.HasAnchor)
            _words[1] |= StatusPacket.AnchorFlag;
        Send(links.Radio);
        Send(links.Serial);
    }

    private void GatherState()
    {
        Pipeline cleaner = stream.Path.Cleaner;
        int flags = (cleaner.Effort == Effort.Full ? 0 : StatusPacket.LearningPausedFlag)
            | (cleaner.Effort == Effort.NoCleaning ? StatusPacket.CleaningPausedFlag
                : cleaner.Correcting ? StatusPacket.CleaningFlag : 0)
            | (battery.IsLow ? StatusPacket.BatteryLowFlag : 0)
            | (stream.Contact.Open >= Ads1299.ReferenceElectrode ? StatusPacket.ReferenceOffFlag : 0);
        StatusPacket.WriteState(
            _words, health.State, health.LastFault, (Learning)cleaner.State, flags, battery.Percent, battery.Millivolts);
    }

    private void GatherHealth()
    {
        ContactMonitor contact = stream.Contact;
        int load = stream.Sampler.LoadPermille;
        int open = contact.Open & (Ads1299.ReferenceElectrode - 1);
        StatusPacket.WriteHealth(_words, load, open, contact.Railed, contact.Flat, stream.Queue.Percent, health.FaultCount);
    }

    private void Send(Link? link)
    {
        if (link is null || !link.WantsStatus)
            return;
        link.WantsStatus = false;
        link.Post(_words, StatusPacket.Length);
    }
}
