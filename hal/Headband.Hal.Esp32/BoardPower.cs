using System.Device.Gpio;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;

namespace Headband.Hal.Esp32;

/// <summary>A button from an RTC pin to ground, and a cell behind a divider unless its channel is -1.</summary>
public sealed class BoardPower(int batteryChannel, int buttonPin) : IPower
{
    private const int ReleasePollMilliseconds = 50;
    private const int ReleasePolls = 200;

    private readonly CellGauge _cell = new(batteryChannel);
    private readonly GpioPin _button = new GpioController().OpenPin(buttonPin, PinMode.InputPullUp);

    public int ReadBatteryMillivolts() => _cell.ReadMillivolts();

    public bool IsButtonDown() => !(bool)_button.Read();

    public void DeepSleep()
    {
        // The wake-up is by level, so a finger still on the button would end the sleep at once.
        for (int poll = 0; poll < ReleasePolls && IsButtonDown(); poll++)
            Thread.Sleep(ReleasePollMilliseconds);

        // Lets the contacts stop bouncing.
        Thread.Sleep(ReleasePollMilliseconds);
        Sleep.EnableWakeupByPin((Sleep.WakeupGpioPin)(1L << buttonPin), 0);
        Sleep.StartDeepSleep();
    }

    public void Reboot() => Power.RebootDevice();
}
