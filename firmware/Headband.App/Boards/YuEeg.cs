namespace Headband.App;

/// <summary>
/// A Seeed XIAO ESP32-S3 on the open YuEEG board, with the pins of YuEEG's own firmware, and the module's LED.
/// That firmware drives no PWDN, and reads no cell and no button.
/// </summary>
internal static class YuEeg
{
    public static BoardDescription Describe() => new()
    {
        Chip = Chip.Esp32S3,
        Image = "ESP32_S3_OCTAL",
        DeployAddress = 0x1B0000,
        Converter = new() { Clock = 7, Mosi = 9, Miso = 8, ChipSelect = 4, DataReady = 1, Reset = 2, Start = 3 },
        SeriesOhms = 0,
        Led = 21,
        LedIsLitWhenLow = true,
    };
}
