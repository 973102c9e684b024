using System.Net.NetworkInformation;
using System.Xml.Linq;
using Headband.Client;
using Headband.Simulator;
using Headband.Streaming.Lsl;

namespace Headband.Cli.Tests;

/// <summary>What <c>headband lsl</c> puts in its outlets.</summary>
public sealed class LslTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly LslSettings _ports = Inlet.OwnPorts();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_outlets_carry_the_clients_samples_and_events_on_its_times()
    {
        SimulatedHeadband device = new(new() { Settings = new() { Trigger = true } });
        device.Chip.GpioLevels = frame => frame >= 2000 ? 1 : 0;
        device.Chip.Inputs.Electrodes[7].Detach();
        device.Clock.After(TimeSpan.FromSeconds(3), () => device.Chip.Inputs.Electrodes[7].Ohms = 10_000);
        device.Ble.Loses = packet => Protocol.Packet.Decode(packet) is Protocol.SamplesPacket { FirstIndex: > 1000 and < 1050 };
        await using HeadbandClient headband = await HeadbandClient.ConnectAsync(device);
        StreamInfo stream = await headband.StartAsync();
        List<StreamEvent> events =
            await headband.ReadAsync().TakeWhile(next => next is not EegBlock { FirstIndex: > 7500 }).ToListAsync();
        EegBlock[] blocks = [.. events.OfType<EegBlock>()];
        double Seconds(DateTimeOffset time) => 1000 + (time - blocks[0].Timestamp).TotalSeconds;

        LslHost host =
            new(StreamPublisher.Describe("A", stream, headband.Info, simulated: true, raw: true), _ports, networks: null);
        StreamPublisher publisher = new(stream, host.Outlets, new LslClock(() => blocks[0].Timestamp, () => 1000));
        using Inlet cleaned = new(Find("A")), raw = new(Find("A-raw"));

        // The electrode is known to be off before the marker inlet joins.
        int late = events.FindIndex(next => next is EegBlock block && block.HasBadContact(7)) + 1;
        events[..late].ForEach(publisher.Add);
        using Inlet notes = new(Find("A-markers"));
        events[late..].ForEach(publisher.Add);
        var (gotCleaned, gotRaw) = (Task.Run(() => Inlet.ToEnd(cleaned.Pull)), Task.Run(() => Inlet.ToEnd(raw.Pull)));
        await host.DisposeAsync();

        var frames = blocks.SelectMany(block => Enumerable.Range(0, block.FrameCount), (block, frame) => (block, frame)).ToList();
        Assert.Contains(blocks, block => block.Corrected);
        Assert.Equal(frames.Select(at => Seconds(at.block.TimeOf(at.frame))), (await gotCleaned).Select(sample => sample.Time));
        Assert.Equal(
            frames.Select(at => (float)at.block.Microvolts[0][at.frame]), (await gotCleaned).Select(got => got.Values[0]));
        Assert.Equal(
            frames.Select(at => (float)at.block.RawMicrovolts[1][at.frame]), (await gotRaw).Select(got => got.Values[1]));

        List<(double Time, string Text)> markers = Inlet.ToEnd(notes.PullText);
        void AssertAt(long index, double time) => Assert.Equal(
            frames.Where(at => at.block.FirstIndex + at.frame == index).Select(at => Seconds(at.block.TimeOf(at.frame))).Single(),
            time, tolerance: 0.002);
        Gap gap = events.OfType<Gap>().Single();
        AssertAt(gap.FirstIndex - 1, markers.Single(marker => marker.Text == $"gap {gap.FrameCount}").Time - 0.004);
        AssertAt(events.OfType<BlinkDetected>().Last().StartIndex, markers.Last(marker => marker.Text == "blink").Time);
        AssertAt(2000, markers.Single(marker => marker.Text == "trigger 1 high").Time);
        Assert.Equal(
            ["bad contact O2", "good contact O2"], markers.Select(marker => marker.Text).Where(text => text.Contains("contact")));
    }

    [Fact]
    public void Time_never_steps_back_on_an_inlet_and_follows_a_sleep()
    {
        (double client, double lsl) = (0, 500.2);
        DateTimeOffset At(double seconds) => DateTimeOffset.UnixEpoch.AddSeconds(seconds);
        LslClock clock = new(() => At(client), () => lsl);
        double OffsetAfter(double clientNow, double lslNow, bool unheard)
        {
            (client, lsl) = (clientNow, lslNow);
            clock.Compare(unheard);
            return Math.Round(clock.Of(At(0)), 6);
        }

        Assert.Equal(500.1, OffsetAfter(1, 501.1, unheard: true));
        Assert.Equal(500.1, OffsetAfter(2, 502.6, unheard: false));
        Assert.Equal(500.099, OffsetAfter(3, 503, unheard: false));
        Assert.Equal(380, OffsetAfter(124, 504, unheard: false));
    }

    [FactNeeding(Need.Linux)]
    public async Task The_command_streams_until_the_headband_stops()
    {
        using HeadbandOnTerminal wired = new();
        string settings = _folder.PathOf("lsl_api.cfg");
        File.WriteAllLines(settings, [
            "[ports]", $"MulticastPort = {_ports.QueryPort}", $"BasePort = {_ports.BasePort}", "PortRange = 2",
            "[lab]", "; SessionID = old", "SessionID = ours"]);
        using RunningTool tool = new(["lsl", "--from", $"serial:{wired.Port}", "--name", "Ann"], ("LSLAPICFG", settings));
        await tool.WaitUntilAsync(
            () => IPGlobalProperties.GetIPGlobalProperties().GetActiveUdpListeners().Any(end => end.Port == _ports.QueryPort));

        XElement header = Inlet.Resolve(_ports.QueryPort, "session_id='ours' and type='EEG'");
        XElement details = XElement.Parse(Inlet.Request(header, "LSL:fullinfo\r\n")).Element("desc")!;
        Assert.Equal("true", details.Element("synchronization")?.Element("can_drop_samples")?.Value);
        XElement[] channels = [.. details.Descendants("channel")];
        Assert.Equal("Fp1 Fp2 F7 F8 T7 T8 O1 O2", string.Join(' ', channels.Select(channel => channel.Element("label")!.Value)));
        Assert.All(channels, channel => Assert.Equal("microvolts", channel.Element("unit")!.Value));

        using Inlet eeg = new(header), markers = new(Find("Ann-markers"));
        double first = eeg.Pull().Time, before = LslClock.Now;
        tool.Type("eyes <closed>");
        (double Time, string Text) marker;
        while ((marker = markers.PullText()).Text != "eyes <closed>")
            continue;
        Assert.InRange(marker.Time, before - 0.01, LslClock.Now + 1);

        wired.Device.Use(headband => headband.Power.BatteryMillivolts = 3000);
        double[] times = [first, .. Inlet.ToEnd(eeg.Pull).Select(sample => sample.Time)];
        Assert.Equal(times.Distinct().Order(), times);
        ProcessResult result = await tool.EndAsync();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("Offering Ann, Ann-markers to this computer alone", result.Output);
        Assert.Matches("headband: .*battery", result.Error);
    }

    [Fact]
    public void A_name_that_no_query_can_hold_is_a_wrong_call()
    {
        ProcessResult result = Tool.Run("lsl", "--from", "sim", "--name", "Ann's");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("apostrophe", result.Error);
    }

    [Fact]
    public void A_bad_port_in_the_settings_is_named()
    {
        File.WriteAllText(_folder.PathOf("lsl.cfg"), "[ports]\nBasePort = 70000\n");

        Assert.Contains(
            "BasePort", Assert.Throws<InvalidDataException>(() => LslSettings.Read(_folder.PathOf("lsl.cfg"))).Message);
    }

    private XElement Find(string name) => Inlet.Resolve(_ports.QueryPort, $"name='{name}'");
}
