using System.Device.Gpio;

namespace Headband.Hal.Esp32;

/// <summary>An LED from a pin to ground, or from the supply to a pin.</summary>
public sealed class StatusLed : IIndicator
{
    private readonly GpioPin? _pin;
    private readonly bool _litWhenLow;

    public StatusLed(int pin)
        : this(pin, false)
    {
    }

    internal StatusLed(int pin, bool litWhenLow)
    {
        _pin = Pin.OpenOutput(pin);
        _litWhenLow = litWhenLow;
        Show(false);
    }

    public void Show(bool lit) => _pin?.Write(lit != _litWhenLow);
}
