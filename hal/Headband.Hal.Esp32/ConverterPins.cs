namespace Headband.Hal.Esp32;

/// <summary>The GPIO numbers of the wires to the ADS1299.</summary>
public sealed class ConverterPins
{
    /// <summary>Gapless bytes this slow leave the chip its decode time, even with its oscillator 2.5 % slow.</summary>
    public const int ClockHz = 2_000_000;

    public int Clock;
    public int Mosi;
    public int Miso;
    public int ChipSelect;
    public int DataReady;

    /// <summary>
    /// Drives PWDN and RESET together; -1 if both are tied high. Unused once either has a pin of its own.
    /// </summary>
    public int Power;

    /// <summary>PWDN on a pin of its own; -1 if it has none.</summary>
    public int PowerDown = Pin.None;

    /// <summary>RESET on a pin of its own; -1 if it has none.</summary>
    public int Reset = Pin.None;

    /// <summary>START, which is held low; -1 if it is tied to ground.</summary>
    public int Start = Pin.None;
}
