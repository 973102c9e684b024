using System.Device.Adc;

namespace Headband.Hal.Esp32;

/// <summary>A cell behind a divider of two equal resistors. It reads zero on a board without one.</summary>
internal sealed class CellGauge(int channel)
{
    // The nominal line of a classic ESP32's uncalibrated ADC at 12 dB. A real chip can be some 10 % off.
    private const int ZeroCountMillivolts = 142;
    private const int SpanMillivolts = 3300;
    private const int SpanCounts = 4096;
    private const int DividerRatio = 2;

    // No cell this low could run the board, so the pin is grounded: there is nothing to measure.
    private const int GroundedCounts = 400;

    private readonly AdcChannel? _adc = channel == Pin.None ? null : new AdcController().OpenChannel(channel);

    public int ReadMillivolts()
    {
        int counts = _adc is null ? 0 : _adc.ReadValue();
        return counts < GroundedCounts ? 0 : DividerRatio * (ZeroCountMillivolts + counts * SpanMillivolts / SpanCounts);
    }
}
