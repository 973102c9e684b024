using System.Device.Gpio;

namespace Headband.Hal.Esp32;

/// <summary>Pins that a board may lack.</summary>
internal static class Pin
{
    /// <summary>In place of a GPIO number or an ADC channel: the board has no such wire.</summary>
    public const int None = -1;

    /// <summary>An output opens low.</summary>
    public static GpioPin? OpenOutput(int pin) => pin == None ? null : new GpioController().OpenPin(pin, PinMode.Output);
}
