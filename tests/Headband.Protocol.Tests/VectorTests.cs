using System.Text.Json;
using System.Text.Json.Nodes;

namespace Headband.Protocol.Tests;

public class VectorTests
{
    private static readonly JsonNode Vectors = WithSession(Load("protocol-v1.json"));

    private static readonly JsonSerializerOptions Json = JsonSerializerOptions.Web;

    public static TheoryData<string> Names(string list) => [.. Vectors[list]!.AsArray().Select(entry => (string)entry!["name"]!)];

    [Theory]
    [MemberData(nameof(Names), "packets")]
    public void A_packet_decodes_to_its_meaning(string name)
    {
        JsonNode vector = Find("packets", name);
        Packet? packet = Packet.Decode(Bytes(vector["hex"]));

        if (vector["decoded"] is not JsonObject expected)
        {
            Assert.Null(packet);
            return;
        }

        foreach ((string field, JsonNode? value) in expected)
            Assert.Equal($"{field}: {value!.ToJsonString()}", $"{field}: {JsonSerializer.Serialize(Read(packet!, field), Json)}");
    }

    [Theory]
    [MemberData(nameof(Names), "commands")]
    public void A_command_encodes_to_its_bytes(string name)
    {
        JsonNode vector = Find("commands", name);
        JsonNode command = vector["command"]!;
        int token = (int)command["token"]!;

        byte[] bytes = (string)command["type"]! switch
        {
            "Start" => Commands.Start(
                token, Enum.Parse<StreamMode>((string)command["mode"]!), (bool)command["cleaning"]!,
                    (int)(uint)command["firstIndex"]!),
            "SetCleaning" => Commands.SetCleaning(token, (bool)command["cleaning"]!),
            "Marker" when command["index"] is null => Commands.Marker(token, (int)command["code"]!),
            "Marker" => Commands.Marker(token, (int)command["code"]!, (int)(uint)command["index"]!),
            "SetSettings" => Commands.SetSettings(token, Settings(command["wanted"]!), Settings(command["current"]!)),
            "Inject" => Commands.Inject(
                token, [.. command["samples"].Deserialize<int[][]>()!.SelectMany(frame => frame)], (int)command["skipFrames"]!),
            "SetPasskey" => Commands.SetPasskey(token, (int)command["passkey"]!),
            string plain => (byte[])typeof(Commands).GetMethod(plain)!.Invoke(null, [token])!,
        };

        Assert.Equal(Bytes(vector["hex"]), bytes);
    }

    [Theory]
    [MemberData(nameof(Names), "serialFrames")]
    public void A_payload_is_framed_to_its_bytes(string name)
    {
        JsonNode vector = Find("serialFrames", name);

        Assert.Equal(Bytes(vector["hex"]), SerialFrame.Encode(Bytes(vector["payload"])));
    }

    [Theory]
    [MemberData(nameof(Names), "serialStreams")]
    public void A_stream_gives_its_payloads(string name)
    {
        JsonNode vector = Find("serialStreams", name);

        Assert.Equal(vector["payloads"]!.AsArray().Select(Bytes), SerialTests.Deframe(Bytes(vector["hex"]), 7));
    }

    [Fact]
    public void The_specification_and_the_code_agree_on_the_uuids()
    {
        string specification = File.ReadAllText(Repository.PathOf("docs/using/protocol.md"));

        Assert.Equal("7c1e0001-5b3a-4f6d-9e27-c48a61d0b2f5", Gatt.ServiceUuid);
        Assert.All([Gatt.ServiceUuid, Gatt.ControlUuid, Gatt.DataUuid], uuid => Assert.Contains(uuid, specification));
    }

    [Fact]
    public void The_specification_names_every_field_of_the_vectors()
    {
        static IEnumerable<string> Fields(JsonNode? node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Fields(field.Value).Append(field.Key)),
            JsonArray items => items.SelectMany(Fields),
            _ => [],
        };
        string specification = File.ReadAllText(Repository.PathOf("docs/using/protocol.md"));

        Assert.All(
            Fields(Vectors).Union(Fields(Load("session-v1.json"))), field => Assert.Contains($"`{field}`", specification));
    }

    private static JsonNode Load(string file) => JsonNode.Parse(File.ReadAllText(Repository.PathOf($"tests/vectors/{file}")))!;

    /// <summary>Each step of the session is a command or a packet like any other.</summary>
    private static JsonNode WithSession(JsonNode vectors)
    {
        foreach (JsonNode step in Load("session-v1.json")["steps"]!.AsArray().Select(step => step!.DeepClone()))
        {
            step["name"] = $"session: {step["name"]}";
            vectors[step["command"] is null ? "packets" : "commands"]!.AsArray().Add(step);
        }

        return vectors;
    }

    private static JsonNode Find(string list, string name) =>
        Vectors[list]!.AsArray().Single(entry => (string)entry!["name"]! == name)!;

    private static byte[] Bytes(JsonNode? hex) => Convert.FromHexString((string)hex!);

    private static DeviceSettings Settings(JsonNode node)
    {
        DeviceSettings settings = node.Deserialize<DeviceSettings>(Json)!;
        node["channelNames"].Deserialize<string[]>()!.CopyTo(settings.ChannelNames, 0);
        return settings;
    }

    /// <summary>The vectors know no trigger, so it must be off.</summary>
    private static JsonObject AsInVersion1(DeviceSettings settings)
    {
        Assert.False(settings.Trigger);
        JsonObject fields = JsonSerializer.SerializeToNode(settings, Json)!.AsObject();
        fields.Remove("trigger");
        return fields;
    }

    private static object? Read(Packet packet, string field) => (packet, field) switch
    {
        (SamplesPacket samples, "type") => samples.Corrected ? "CorrectedSamples" : "Samples",
        (ReplyPacket, "type") => "Reply",
        (_, "type") => packet.GetType().Name.Replace("Packet", "", StringComparison.Ordinal),
        (SamplesPacket samples, "samples") => Frames.Of(samples, samples.Sample),
        (SamplesPacket samples, "raw") => Frames.Of(samples, samples.RawSample),
        (SamplesPacket samples, "pattern") => Enumerable.Range(0, samples.ChannelCount).Select(samples.Pattern),
        (SamplesPacket samples, "amounts") => Enumerable.Range(0, samples.FrameCount).Select(samples.Amount),
        (ImpedancePacket impedance, "ohms") =>
            Enumerable.Range(0, impedance.ChannelCount).Select(impedance.Ohms)
                .Select(ohms => ohms == ImpedancePacket.Open ? (int?)null : ohms),
        (SettingsReply reply, "settings") => AsInVersion1(reply.ReadSettings()),
        _ => packet.GetType().GetProperty(char.ToUpperInvariant(field[0]) + field[1..])!.GetValue(packet) switch
        {
            Capabilities bits => (int)bits,
            Enum code => Enum.IsDefined(code.GetType(), code) ? code.ToString() : code,
            int index when field.EndsWith("Index", StringComparison.Ordinal) => (uint)index,
            object value => value,
            null => null,
        },
    };
}
