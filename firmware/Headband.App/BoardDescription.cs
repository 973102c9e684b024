using Headband.Hal.Esp32;

namespace Headband.App;

internal enum Chip
{
    Esp32,
    Esp32S3,
}

/// <summary>
/// All that differs between boards. Each file in <c>Boards</c> makes one, and leaves out the parts that its board lacks.
/// Pins are GPIO numbers.
/// </summary>
internal sealed class BoardDescription
{
    public Chip Chip;

    /// <summary>The nanoFramework image: nanoff's <c>--target</c>, and the preset that the workflow builds.</summary>
    public string Image = "";

    /// <summary>That image's deployment partition. The workflow reads this, the image and the chip from a file's text.</summary>
    public int DeployAddress;

    public ConverterPins Converter = null!;

    /// <summary>The protection resistor between each electrode and the chip. Set it, or impedances include it.</summary>
    public int SeriesOhms;

    /// <summary>An ADC1 channel and no GPIO number. It sees half of the cell's voltage.</summary>
    public int BatteryChannel = Pin.None;

    /// <summary>To ground. It must be an RTC pin, 0 to 21 on an S3, or it cannot wake the chip.</summary>
    public int Button = Pin.None;

    public int Led = Pin.None;
    public bool LedIsLitWhenLow;

    /// <summary>For a serial adapter: both or neither. RX needs a pull-up, which a classic ESP32's 34 to 39 lack.</summary>
    public int UartTransmit = Pin.None;

    public int UartReceive = Pin.None;
}
