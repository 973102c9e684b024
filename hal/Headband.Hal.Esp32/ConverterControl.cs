using System.Device.Gpio;

namespace Headband.Hal.Esp32;

/// <summary>
/// The converter's PWDN, RESET and START, as far as the board wires them. All open low, so the chip is off until the driver
/// asks for it. With RESET alone, "off" holds it in reset: that saves little power, but stops every current in the leads.
/// </summary>
internal sealed class ConverterControl
{
    private readonly GpioPin? _powerDown;
    private readonly GpioPin? _reset;
    private readonly GpioPin? _start;

    public ConverterControl(ConverterPins pins)
    {
        bool separate = pins.PowerDown != Pin.None || pins.Reset != Pin.None;
        _powerDown = Pin.OpenOutput(separate ? pins.PowerDown : pins.Power);
        _reset = Pin.OpenOutput(pins.Reset);
        _start = Pin.OpenOutput(pins.Start);
    }

    public void SetPower(bool powered)
    {
        // Conversions are started by command, which the chip obeys only while START is low.
        _start?.Write(false);
        _powerDown?.Write(powered);
        _reset?.Write(powered);
    }
}
