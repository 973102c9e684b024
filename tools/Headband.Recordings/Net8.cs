#if !NET9_0_OR_GREATER
namespace Headband.Recordings;

/// <summary>What the readers use of spans that .NET 8 lacks.</summary>
internal static class Net8
{
    public static List<Range> Split(this ReadOnlySpan<byte> bytes, byte separator)
    {
        List<Range> parts = [];
        int start = 0;
        for (int length; (length = bytes[start..].IndexOf(separator)) >= 0; start += length + 1)
            parts.Add(start..(start + length));
        parts.Add(start..bytes.Length);
        return parts;
    }
}
#endif
