namespace Headband.Firmware;

/// <summary>Where the parts of the firmware ask the loop for a turn.</summary>
internal sealed class JobBoard
{
    public Jobs Pending;
}
