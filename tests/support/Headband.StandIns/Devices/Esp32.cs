using System;
using Headband.StandIns;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    SPI1_MOSI = 0x10100,
    SPI1_MISO = 0x10101,
    SPI1_CLOCK = 0x10102,
    COM2_TX = 0x30200,
    COM2_RX = 0x30201,
}

internal enum EspNativeError
{
    OK = 0,
}

internal class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => Libraries.Current.Map(pin, value);
}

internal class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Libraries.Current.Machine.Microseconds();
}

internal class Sleep
{
    /// <summary>A bit a GPIO.</summary>
    public enum WakeupGpioPin : ulong
    {
        None = 0,
        Pin33 = 1UL << 33,
    }

    public static EspNativeError EnableWakeupByPin(WakeupGpioPin pin, int level)
    {
        Libraries.Current.Machine.WakeOn((long)pin, level);
        return EspNativeError.OK;
    }

    public static EspNativeError EnableWakeupByTimer(TimeSpan time)
    {
        Libraries.Current.Machine.WakeAfter(time.Ticks);
        return EspNativeError.OK;
    }

    public static void StartDeepSleep() => Libraries.Current.Machine.DeepSleep();
}
