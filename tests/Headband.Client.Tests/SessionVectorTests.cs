using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Headband.Protocol;
using Headband.Simulator;

namespace Headband.Client.Tests;

public class SessionVectorTests
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

    [Fact]
    public async Task The_client_sends_the_sessions_commands_and_makes_the_expected_stream_of_its_packets()
    {
        JsonNode vector = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/vectors/session-v1.json")))!;
        Script script = new(new Queue<JsonNode>(vector["steps"]!.AsArray()!));

        await using HeadbandClient client = await HeadbandClient.ConnectAsync(script);
        StreamInfo stream = await client.StartAsync();
        await client.MarkAsync(513, 14);
        RefusedException refusal = await Assert.ThrowsAsync<RefusedException>(() => client.ResetSettingsAsync());
        await client.SetCleaningAsync(false);
        List<StreamEvent> events = await client.FinishAsync();

        IEnumerable<int> channels = Enumerable.Range(0, stream.ChannelNames.Count);
        var decoded = new
        {
            stream.ChannelNames,
            stream.MicrovoltsPerCode,
            Frames = events.Frames().Select(at => new
            {
                at.Index,
                Samples = channels.Select(channel => at.Block.Code(at.Frame, channel)),
                Raw = channels.Select(channel => at.Block.RawCode(at.Frame, channel)),
                BadContact = channels.Where(at.Block.HasBadContact).Sum(channel => 1 << channel),
            }),
            Gaps = events.OfType<Gap>().Select(gap => new { gap.FirstIndex, gap.FrameCount }),
            Blinks = events.OfType<BlinkDetected>().Select(blink => new { blink.StartIndex, blink.PeakIndex, blink.EndIndex }),
            Markers = events.OfType<MarkerPlaced>(),
            End = events.OfType<StreamEnded>().Select(end => new { end.Reason, end.LostInCapture, end.LostOnLink }).Single(),
        };
        Assert.Equal(vector["expected"]!.ToJsonString(), JsonSerializer.Serialize(decoded, Json));
        Assert.Equal(CommandResult.Streaming, refusal.Result);
    }

    /// <summary>Answers each of the vector's commands with the packets that follow it, under the client's own token.</summary>
    private sealed class Script(Queue<JsonNode> steps) : IHeadbandTransport
    {
        private readonly VirtualClock _clock = new();
        private readonly Queue<byte[]> _packets = new();
        private byte[][] _answer = [];

        public TimeProvider Clock => _clock;

        public ValueTask ConnectAsync(CancellationToken cancellation) => ValueTask.CompletedTask;

        public ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation)
        {
            (byte code, byte token) = (command.Span[0], command.Span[1]);

            // A client may ask for the time as often as it likes.
            if (code != (byte)CommandCode.GetTime || _answer is not [[_, _, (byte)CommandCode.GetTime, ..]])
            {
                byte[] expected = Bytes(steps.Dequeue());
                Assert.Equal([expected[0], token, .. expected[2..]], command.ToArray());
                int packets = steps.TakeWhile(step => step["command"] is null).Count();
                _answer = [.. Enumerable.Range(0, packets).Select(_ => Bytes(steps.Dequeue()))];
            }

            foreach (byte[] packet in _answer)
                _packets.Enqueue(Packet.Decode(packet) is ReplyPacket ? [packet[0], token, .. packet[2..]] : packet);
            return ValueTask.CompletedTask;
        }

        public ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            if (_packets.TryDequeue(out byte[]? packet))
                return new(new ReceivedPacket(packet, _clock.GetTimestamp()));
            _clock.Advance(timeout);
            return default;
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;

        private static byte[] Bytes(JsonNode step) => Convert.FromHexString((string)step["hex"]!);
    }
}
