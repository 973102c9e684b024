namespace Headband.App;

/// <summary>
/// An ESP32-S3 development board with octal PSRAM, wired by hand. It keeps off the flash and the PSRAM (26 to 37), both USB
/// ports (19, 20, 43, 44), the pins that choose how the chip boots (0, 3, 45, 46) and a DevKitC-1's colour LED (38 or 48).
/// </summary>
internal static class S3DevKit
{
    public static BoardDescription Describe() => new()
    {
        Chip = Chip.Esp32S3,
        Image = "ESP32_S3_OCTAL",
        DeployAddress = 0x1B0000,
        Converter = new() { Clock = 12, Mosi = 11, Miso = 13, ChipSelect = 10, DataReady = 9, Power = 14 },
        SeriesOhms = 0,
        BatteryChannel = 3,
        Button = 5,
        Led = 6,
        UartTransmit = 17,
        UartReceive = 18,
    };
}
