using Headband.Protocol;

namespace Headband.Rig;

/// <summary>What the board has said of its faults and its battery in any check so far. A reboot does not clear it.</summary>
internal sealed class StatusLog
{
    public Fault LastFault { get; private set; }

    /// <summary>The first and the latest reading of the battery, with their times; null until there is one.</summary>
    public (int Millivolts, DateTimeOffset At)? FirstCharge { get; private set; }

    public (int Millivolts, DateTimeOffset At)? LatestCharge { get; private set; }

    /// <summary>A status without a reading followed one with.</summary>
    public bool LostBattery { get; private set; }

    public void Add(StatusPacket status, DateTimeOffset now)
    {
        if (status.LastFault != Fault.None)
            LastFault = status.LastFault;
        if (status.BatteryMillivolts == 0)
            LostBattery |= FirstCharge is not null;
        else
            LatestCharge = (status.BatteryMillivolts, now);
        FirstCharge ??= LatestCharge;
    }
}
