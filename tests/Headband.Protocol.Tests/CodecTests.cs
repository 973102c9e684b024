using CsCheck;
using Headband.Dsp;
using Headband.Hal;

namespace Headband.Protocol.Tests;

public class CodecTests
{
    [Fact]
    public void Any_bytes_are_skipped_or_can_be_read_in_full()
    {
        // Mostly known types and commands, and often small bytes, so that the cases get past the first check.
        Gen<byte> third = Gen.OneOf(Gen.Byte, Gen.Enum<CommandCode>().Select(code => (byte)code));
        Gen<byte[]> body = Gen.OneOf(Gen.Byte.Array[0, 200], Gen.Byte[0, 4].Array[0, 30]);
        Gen<byte[]> packets = Gen.Select(
            Gen.Byte[0, 10], Gen.Byte, third, Gen.Byte[0, 1], body, Gen.Int[0, 260],
            (type, a, b, c, rest, length) => ((byte[])[type, a, b, c, .. rest]).Take(length).ToArray());
        HashSet<Type> kinds = [];

        foreach (Packet packet in packets.Cases(10_000).Select(Packet.Decode).OfType<Packet>())
        {
            kinds.Add(packet.GetType());
            Assert.All(packet.GetType().GetProperties(), property => Assert.NotNull(property.GetValue(packet)));
            if (packet is SamplesPacket samples)
            {
                Assert.Equal(samples.FrameCount, Frames.Of(samples, samples.Sample).Length);
                Assert.Equal(samples.FrameCount, Frames.Of(samples, samples.RawSample).Length);
            }

            if (packet is ImpedancePacket { ChannelCount: > 0 } impedance)
                impedance.Ohms(impedance.ChannelCount - 1);
            if (packet is SettingsReply reply)
                Assert.DoesNotContain(reply.ReadSettings().Name, char.IsControl);
        }

        Assert.Equal(typeof(Packet).Assembly.GetTypes().Count(type => type.IsSubclassOf(typeof(Packet))), kinds.Count);
    }

    [Fact]
    public void The_longest_settings_fit_one_write_and_one_reply_at_the_least_mtu()
    {
        DeviceSettings settings = new() { Name = new string('n', DeviceSettings.MaxNameLength), Trigger = true };
        Array.Fill(settings.ChannelNames, new string('c', DeviceSettings.MaxChannelNameLength));

        int length = SettingsCodec.Encode(settings, null).Length;

        Assert.Equal(SettingsCodec.MaxBytes, length);
        Assert.InRange(
            ReplyPacket.HeaderBytes + length, 0, Math.Min(RadioInbox.MaxWriteBytes, Gatt.MinMtu - Gatt.NotificationOverhead));
    }

    [Fact]
    public void A_value_that_would_be_cut_to_a_byte_is_not_sent()
    {
        Assert.Throws<ArgumentException>(
            () => Commands.SetSettings(0, new DeviceSettings { Gain = 256 + 24 }, new DeviceSettings()));
        Assert.Throws<ArgumentOutOfRangeException>(() => Commands.Marker(0, 65_536));
        Assert.Throws<ArgumentOutOfRangeException>(() => Commands.Inject(0, [1 << 23]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Commands.GetInfo(256));
    }

    [Fact]
    public void The_protocol_keeps_in_step_with_the_cleaner()
    {
        Assert.Equal(
            (CleanerOptions.MinDelayFrames, CleanerOptions.MaxDelayFrames, CleanerOptions.DefaultDelayFrames,
                CleanerOptions.MaxChannels),
            (DeviceSettings.MinDelayFrames, DeviceSettings.MaxDelayFrames, new DeviceSettings().DelayFrames,
                DeviceSettings.MaxChannels));
        Assert.All(Enum.GetValues<LearningState>(), state => Assert.Equal(state.ToString(), ((Learning)state).ToString()));
    }
}
