using CsCheck;

namespace Headband.Protocol.Tests;

public class SerialTests
{
    // Sync bytes and pairs that pass for a length and its complement, so that false headers are everywhere.
    private static readonly byte[][] Decoys = [[0xA5, 0x5A], [0xA5, 0x5A, 0x08, 0xF7], [0xA5, 0x5A, 0xC8, 0x37], [0xA5], [0]];

    private static readonly Gen<byte[]> Treacherous =
        Gen.Int[0, Decoys.Length - 1].Array[1, 50].Select(picks => picks.SelectMany(pick => Decoys[pick]).ToArray());

    private static readonly Gen<byte[]> Payload = Gen.OneOf(Gen.Byte.Array[1, Packet.MaxBytes], Treacherous);

    internal static List<byte[]> Deframe(byte[] stream, int chunk)
    {
        List<byte[]> found = [];
        SerialDeframer deframer = new();
        for (int at = 0; at < stream.Length; at += chunk)
            deframer.Push(stream, at, Math.Min(chunk, stream.Length - at), found.Add);
        deframer.Expire(found.Add);
        return found;
    }

    [Fact]
    public void Any_payloads_come_through_in_any_chunks()
    {
        foreach ((byte[][] payloads, int chunk) in Gen.Select(Payload.Array[1, 6], Gen.Int[1, 700]).Cases(300))
            Assert.Equal(payloads, Deframe(Join(payloads), chunk));
    }

    [Fact]
    public void Entering_at_any_byte_costs_only_that_frame()
    {
        foreach (byte[][] payloads in Payload.Array[3].Cases(20))
        {
            byte[] stream = Join(payloads);
            for (int start = 1; start < payloads[0].Length + SerialFrame.Overhead; start++)
                Assert.Equal(payloads[1..], Deframe(stream[start..], 64));
        }
    }

    [Fact]
    public void A_deleted_byte_costs_only_its_frame()
    {
        foreach (byte[][] payloads in Payload.Array[3].Cases(20))
        {
            byte[] stream = Join(payloads);

            // Losing the very last byte is harmless one time in 256, when the next frame's first can stand in for it.
            for (int at = 0; at < payloads[0].Length + SerialFrame.Overhead - 1; at++)
                Assert.Equal(payloads[1..], Deframe([.. stream[..at], .. stream[(at + 1)..]], 64));
        }
    }

    [Fact]
    public void Every_error_of_one_or_two_bits_is_caught()
    {
        byte[] frame = SerialFrame.Encode(Gen.Byte.Array[36].Cases(1).Single());
        for (int first = 0; first < 8 * frame.Length; first++)
        {
            for (int second = first; second < 8 * frame.Length; second++)
            {
                byte[] damaged = [.. frame];
                damaged[first / 8] ^= (byte)(1 << (first % 8));
                damaged[second / 8] ^= (byte)(second == first ? 0 : 1 << (second % 8));
                Assert.Empty(Deframe(damaged, 256));
            }
        }
    }

    [Fact]
    public void Noise_gives_nothing_and_hides_nothing()
    {
        foreach ((byte[][] noise, byte[] payload) in Gen.Select(Payload.Array[1, 8], Payload).Cases(300))
            Assert.Equal([payload], Deframe([.. noise.SelectMany(bytes => bytes), .. SerialFrame.Encode(payload)], 33));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(201)]
    public void A_payload_of_an_impossible_length_is_refused(int length) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => SerialFrame.Encode(new byte[length]));

    private static byte[] Join(byte[][] payloads) => [.. payloads.SelectMany(SerialFrame.Encode)];
}
