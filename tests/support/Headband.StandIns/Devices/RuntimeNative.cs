using Headband.StandIns;

namespace nanoFramework.Runtime.Native;

internal enum RebootOption
{
    NormalReboot = 0,
}

internal class Power
{
    public static void RebootDevice(RebootOption rebootOption = RebootOption.NormalReboot) =>
        Libraries.Current.Machine.Reboot();
}

internal static class GC
{
    public static uint Run(bool compactHeap) => (uint)Libraries.Current.Machine.FreeHeapBytes;
}

internal static class SystemInfo
{
    public static string TargetName => Libraries.Current.Machine.TargetName;
}
