using System.Buffers.Binary;
using System.Text;

namespace Headband.Streaming.Lsl;

/// <summary>A sample as protocol 1.10 sends it, little-endian: a tag, the timestamp, and the values.</summary>
internal static class Sample
{
    private const byte TimestampFollows = 2;
    private const int HeadBytes = 1 + sizeof(double);

    public static byte[] Of(double time, ReadOnlySpan<float> values)
    {
        byte[] sample = Begin(time, values.Length * sizeof(float));
        for (int channel = 0; channel < values.Length; channel++)
            BinaryPrimitives.WriteSingleLittleEndian(sample.AsSpan(HeadBytes + (channel * sizeof(float))), values[channel]);
        return sample;
    }

    /// <summary>Text is the width of its length, its length, and its UTF-8.</summary>
    public static byte[] Of(double time, string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        int width = length <= byte.MaxValue ? sizeof(byte) : sizeof(int);
        byte[] sample = Begin(time, 1 + width + length);
        sample[HeadBytes] = (byte)width;
        for (int place = 0; place < width; place++)
            sample[HeadBytes + 1 + place] = (byte)(length >> (8 * place));
        Encoding.UTF8.GetBytes(text, sample.AsSpan(HeadBytes + 1 + width));
        return sample;
    }

    /// <summary>The two fixed samples that open a feed, by which an inlet checks that it reads the format rightly.</summary>
    public static byte[] TestPatterns(StreamDescription stream)
    {
        const double Time = 123456.789;
        byte[] From(int first) => stream.IsText
            ? Of(Time, "10")
            : Of(Time, [.. Enumerable.Range(0, stream.Channels).Select(c => (float)(c % 2 == 0 ? first + c : -(first + c)))]);
        return [.. From(4), .. From(2)];
    }

    private static byte[] Begin(double time, int valueBytes)
    {
        byte[] sample = new byte[HeadBytes + valueBytes];
        sample[0] = TimestampFollows;
        BinaryPrimitives.WriteDoubleLittleEndian(sample.AsSpan(1), time);
        return sample;
    }
}
