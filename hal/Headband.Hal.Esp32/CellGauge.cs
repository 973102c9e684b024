using System.Device.Adc;
using nanoFramework.Runtime.Native;

namespace Headband.Hal.Esp32;

/// <summary>A cell behind a divider of two equal resistors. It reads zero on a board without one.</summary>
internal sealed class CellGauge(int channel)
{
    private const int SpanCounts = 4096;
    private const int DividerRatio = 2;

    // No cell this low could run the board, so the pin is grounded: there is nothing to measure.
    private const int GroundedCounts = 400;

    private readonly AdcChannel? _adc = channel == Pin.None ? null : new AdcController().OpenChannel(channel);
    private readonly bool _isS3 = SystemInfo.TargetName.IndexOf("S3") >= 0;

    public int ReadMillivolts()
    {
        // The nominal lines of the two chips' uncalibrated ADCs at 12 dB. A real chip can be some 10 % off.
        int counts = _adc is null ? 0 : _adc.ReadValue();
        int pinMillivolts = _isS3 ? counts * 3100 / SpanCounts : 142 + counts * 3300 / SpanCounts;
        return counts < GroundedCounts ? 0 : DividerRatio * pinMillivolts;
    }
}
