using Headband.Hal;
using Headband.Hal.Esp32;

namespace Headband.Ring;

/// <summary>Capture on a custom image: a native task reads every conversion into a ring that holds two seconds.</summary>
public sealed class RingCapture : IRunCapture
{
    private readonly ConverterControl _control;

    public RingCapture(ConverterPins pins)
    {
        _control = new ConverterControl(pins);
        NativeRing.Open(pins.Clock, pins.Mosi, pins.Miso, pins.ChipSelect, pins.DataReady, ConverterPins.ClockHz);
    }

    int IRunCapture.Backlog => NativeRing.Backlog();

    public void SetPower(bool powered) => _control.SetPower(powered);

    public void Transfer(byte[] write, byte[] read, int length) => NativeRing.Transfer(write, read, length);

    public void StartReading(int length) => NativeRing.Restart(length);

    public void StopReading() => NativeRing.Restart(0);

    public int Read(byte[] frame) => NativeRing.Take(frame);

    int IRunSource.ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames) =>
        NativeRing.TakeRun(frame, samples, offset, frameBytes, frames);

    void IRunCapture.CopyPins(byte[] pins, int first, int frames) => NativeRing.CopyPins(pins, first, frames);
}
