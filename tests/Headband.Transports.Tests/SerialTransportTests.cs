using Headband.Protocol;

namespace Headband.Transports.Tests;

public class SerialTransportTests
{
    [FactNeeding(Need.Linux)]
    public async Task Streams_over_a_pseudo_terminal_and_stops_the_headband_on_leaving()
    {
        using HeadbandOnTerminal headband = new(Ramp.Options());

        await using (HeadbandClient client = await Streams.StartAsync(new SerialTransport(headband.Port)))
        {
            List<StreamEvent> events = await client.ReadToAsync(1);
            Assert.Equal(events.Frames().Count(), events.AssertContiguous());
            events.AssertRamp();
        }

        await using HeadbandClient again = await HeadbandClient.ConnectAsync(new SerialTransport(headband.Port));
        Assert.NotEqual(DeviceState.Streaming, (await again.GetStatusAsync()).State);
    }

    [FactNeeding(Need.Linux)]
    public async Task Finds_its_step_wherever_it_enters_the_stream()
    {
        using PseudoTerminal terminal = new();
        await using SerialTransport transport = new(terminal.Path);
        await transport.ConnectAsync(default);
        byte[] cut = SerialFrame.Encode([0xA5, 0x5A, 200, 55, 0xA5, 0x5A, 0xA5, 0x5A]);

        for (byte entry = 1; entry < cut.Length; entry++)
        {
            terminal.TryWrite([.. cut[entry..], .. SerialFrame.Encode([entry])]);
            Assert.Equal([entry], (await transport.ReceiveAsync(TimeSpan.FromMinutes(1), default))!.Value.Bytes);
        }
    }

    [FactNeeding(Need.Linux)]
    public async Task A_pulled_cable_is_a_lost_link()
    {
        PseudoTerminal terminal = new();
        await using SerialTransport transport = new(terminal.Path);
        await transport.ConnectAsync(default);

        terminal.Dispose();

        IOException gone =
            await Assert.ThrowsAsync<IOException>(() => transport.ReceiveAsync(TimeSpan.FromSeconds(30), default).AsTask());
        Assert.Contains("Check the cable", gone.Message, StringComparison.Ordinal);
    }

    [FactNeeding(Need.Linux)]
    public async Task A_missing_port_and_a_plain_file_are_told_apart()
    {
        using TempFolder folder = new();
        await File.WriteAllTextAsync(folder.PathOf("file"), "kept");

        IOException missing =
            await Assert.ThrowsAsync<IOException>(() => HeadbandClient.ConnectAsync(new SerialTransport(folder.PathOf("none"))));
        IOException plain =
            await Assert.ThrowsAsync<IOException>(() => HeadbandClient.ConnectAsync(new SerialTransport(folder.PathOf("file"))));

        Assert.Contains("there is no such port", missing.Message, StringComparison.Ordinal);
        Assert.Contains("does not behave as one", plain.Message, StringComparison.Ordinal);
        Assert.Equal("kept", await File.ReadAllTextAsync(folder.PathOf("file")));
    }
}
