using System;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;

namespace Headband.Hal.Esp32;

/// <summary>A board with no button. Only a flat cell puts it to sleep, and a timer wakes it to look again.</summary>
internal sealed class ButtonlessPower(int batteryChannel) : IButtonless
{
    // It takes some ten seconds awake to be sure that the cell is still flat, so this sleeps 99 % of the time.
    private const int SleepMinutes = 15;

    private readonly CellGauge _cell = new(batteryChannel);

    public int ReadBatteryMillivolts() => _cell.ReadMillivolts();

    public bool IsButtonDown() => false;

    public void DeepSleep()
    {
        Sleep.EnableWakeupByTimer(new TimeSpan(0, SleepMinutes, 0));
        Sleep.StartDeepSleep();
    }

    public void Reboot() => Power.RebootDevice();
}
