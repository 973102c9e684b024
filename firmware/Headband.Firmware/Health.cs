using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>What has gone wrong since boot.</summary>
internal sealed class Health
{
    public Fault LastFault;
    public int FaultCount;

    private const int MaxCount = 0xFFFF;

    public void Report(Fault fault)
    {
        LastFault = fault;
        if (FaultCount < MaxCount)
            FaultCount++;
    }
}
