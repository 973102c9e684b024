using Headband.Board.Desktop;
using Headband.Hal;

namespace Headband.Ring;

/// <summary>The custom image's native methods, on the simulator's ring. The C itself has its own test.</summary>
internal static class NativeRing
{
    public static void Open(int clockPin, int mosiPin, int misoPin, int chipSelectPin, int dataReadyPin, int clockHz) =>
        Esp32.Running.OpenRing([clockPin, mosiPin, misoPin, chipSelectPin, dataReadyPin], clockHz);

    public static void Transfer(byte[] write, byte[] read, int length) => Esp32.Running.Ring.Transfer(write, read, length);

    public static void Restart(int length) => Esp32.Running.Ring.StartReading(length);

    public static int Take(byte[] frame) => Esp32.Running.Ring.Read(frame);

    public static int Backlog() => ((IRunCapture)Esp32.Running.Ring).Backlog;

    public static int TakeRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames) =>
        ((IRunCapture)Esp32.Running.Ring).ReadRun(frame, samples, offset, frameBytes, frames);

    public static void CopyPins(byte[] pins, int first, int frames) =>
        ((IRunCapture)Esp32.Running.Ring).CopyPins(pins, first, frames);
}
