namespace Headband.App;

/// <summary>
/// An ESP32-WROVER-E wired by hand. It keeps off the flash (6 to 11), the PSRAM (16, 17), the USB port's UART (1, 3) and,
/// but for the LED, the pins that choose how the chip boots (0, 2, 5, 12, 15).
/// </summary>
internal static class Wrover
{
    public static BoardDescription Describe() => new()
    {
        Chip = Chip.Esp32,
        Image = "ESP32_BLE_REV3",
        DeployAddress = 0x1E0000,
        Converter = new() { Clock = 18, Mosi = 23, Miso = 19, ChipSelect = 21, DataReady = 27, Power = 22 },
        SeriesOhms = 0,
        BatteryChannel = 7,
        Button = 33,
        Led = 2,
        UartTransmit = 25,
        UartReceive = 26,
    };
}
