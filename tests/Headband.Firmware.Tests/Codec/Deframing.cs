namespace Headband.Firmware.Tests;

internal static class SerialTests
{
    /// <summary>The payloads in what a serial line carried, read in chunks of the given size.</summary>
    public static List<byte[]> Deframe(byte[] stream, int chunk)
    {
        List<byte[]> found = [];
        SerialDeframer deframer = new();
        foreach (byte[] bytes in stream.Chunk(chunk))
            deframer.Push(bytes, 0, bytes.Length, found.Add);
        deframer.Expire(found.Add);
        return found;
    }
}
