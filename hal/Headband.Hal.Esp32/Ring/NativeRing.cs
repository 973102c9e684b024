using System.Reflection;
using System.Runtime.CompilerServices;

// Raise this with any change to this assembly's methods, and build the image again.
[assembly: AssemblyNativeVersion("1.3.0.0")]

namespace Headband.Ring;

/// <summary>The native half of the ring, which a custom image must carry: see the <c>native</c> folder.</summary>
internal static class NativeRing
{
    /// <summary>Takes the SPI bus and the pins, and starts the reader task.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Open(int clockPin, int mosiPin, int misoPin, int chipSelectPin, int dataReadyPin, int clockHz);

    /// <summary>One exchange, between two of the reader's.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Transfer(byte[] write, byte[] read, int length);

    /// <summary>Empties the ring, and from now on reads <paramref name="length"/> bytes at each DRDY; zero stops it.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Restart(int length);

    /// <summary>Takes the oldest frame, and gives the conversions since the last one taken; zero if there is none.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Take(byte[] frame);

    /// <summary>
    /// Takes the oldest frames for as long as they are ordinary ones, and gives how many; -1 if the first is not.
    /// </summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int TakeRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames);

    /// <summary>Gives the last status byte of each of the frames just taken, into a ring of 256.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void CopyPins(byte[] pins, int first, int frames);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Backlog();
}
