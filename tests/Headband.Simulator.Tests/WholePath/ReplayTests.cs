using Headband.Client;
using Headband.Recordings;

namespace Headband.Simulator.Tests;

public sealed class ReplayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData(CaptureKind.Polling, LinkKind.Ble)]
    [InlineData(CaptureKind.Ring, LinkKind.Serial)]
    public async Task Extreme_codes_pass_unchanged_from_file_to_chip_to_link_to_file(CaptureKind capture, LinkKind link)
    {
        int[] extremes = [0x000000, 0x000001, 0x7FFFFF, -0x800000, -1];
        int[][] frames = [.. Enumerable.Range(0, 500).Select(i => Enumerable.Range(i, 8).Select(k => extremes[k % 5]).ToArray())];
        string first = Write("in.bdf", new WearerOptions().ChannelNames, frames);

        int[][] received = await ReplayAsync(first, new SimulatorOptions { Capture = capture, Link = link });
        Assert.Equal(frames, received);
        Assert.Equal(frames, await ReplayAsync(Write("out.bdf", new WearerOptions().ChannelNames, received)));
    }

    [Theory]
    [InlineData("Fp1 Fp2", "Fp1 Fp2", 0, 1)]
    [InlineData("O1 Fp2 Cz Fp1 O2", "O1 Fp2 Cz Fp1 O2", 3, 1)]
    [InlineData("F3 F4 C3 C4 P3 P4 O1 O2 Fp1 Fp2", "F3 F4 C3 C4 P3 P4 Fp1 Fp2", 6, 7)]
    [InlineData("EEG_Fp1-LE EEG_Fp2-LE EEG_Cz-LE", "Fp1 Fp2 Cz", 0, 1)]
    public async Task The_headband_is_set_up_for_the_files_channels(string inFile, string streamed, int left, int right)
    {
        string[] names = inFile.Split(' ');
        string path = Write(
            "in.bdf", names, [.. Enumerable.Range(0, 250).Select(i => Enumerable.Range(i, names.Length).ToArray())]);
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(SimulatedHeadband.Replaying(path));
        Protocol.DeviceSettings settings = await client.GetSettingsAsync();
        Assert.Equal((left, right), (settings.FrontalLeft, settings.FrontalRight));
        Assert.Equal(streamed, string.Join(' ', (await client.StartAsync()).ChannelNames));
        Assert.Equal(250, (await client.ReadAsync().OfType<EegBlock>().ToListAsync()).Sum(block => block.FrameCount));
    }

    [Theory]
    [InlineData(CaptureKind.Polling, 5)]
    [InlineData(CaptureKind.Polling, 700)]
    [InlineData(CaptureKind.Ring, 5)]
    public async Task A_gap_in_the_file_is_a_gap_in_the_stream(CaptureKind capture, int missing)
    {
        double[] samples = [.. Enumerable.Range(0, 1500).Select(i => i >= 300 && i < 300 + missing ? double.NaN : i)];
        ReplayedRecording source = new(Recording.OfEeg(["Fp1", "Fp2"], 250, [samples, samples]).OpenReader());
        await using Session session = await Session.StartAsync(new SimulatorOptions { Source = source, Capture = capture });
        await session.ReadAsync(60);

        Assert.Equal(missing, session.Events.OfType<Gap>().Sum(gap => gap.FrameCount));
        Assert.Equal(1500 - missing, session.RawFrames().Count());
        Assert.All(session.RawFrames(), frame => Assert.Equal(samples[frame.Index], Bench.Microvolts(frame.Codes[0]), 0.03));
    }

    [Fact]
    public async Task After_the_last_packet_the_transport_says_that_the_replay_is_over()
    {
        await using SimulatedHeadband headband = new(
            new SimulatorOptions { Source = new GeneratedSignal((_, _) => 0) { Length = 3 } });
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(headband);
        await client.StartAsync();
        Assert.Equal(3, (await client.ReadAsync().OfType<EegBlock>().ToListAsync()).Sum(block => block.FrameCount));
        await Assert.ThrowsAsync<EndOfStreamException>(async () =>
        {
            while (await headband.ReceiveAsync(TimeSpan.FromSeconds(1), default) is not null)
                continue;
        });
    }

    [Fact]
    public async Task Another_rate_is_resampled_and_the_user_is_told()
    {
        double[] sine = [.. Enumerable.Range(0, 2048).Select(i => 100 * Math.Sin(Math.Tau * 10 * i / 512))];
        ReplayedRecording source = new(Recording.OfEeg(["Fp1", "Fp2"], 512, [sine, sine]).OpenReader());
        Assert.Contains("512 Hz", Assert.Single(source.Notes), StringComparison.Ordinal);

        await using Session session = await Session.StartAsync(new SimulatorOptions { Source = source });
        await session.ReadAsync(60);
        double[] received = [.. session.Blocks.SelectMany(block => block.RawMicrovolts[0])];
        Assert.Equal(1000, received.Length);
        Assert.Equal(100, Signals.Tone(received, 10), 1.0);
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<int[][]> ReplayAsync(string path, SimulatorOptions? options = null)
    {
        await using Session session = await Session.StartAsync((options ?? new()) with { Source = ReplayedRecording.Open(path) });
        await session.ReadAsync(60);
        Assert.IsType<StreamEnded>(session.Events[^1]);
        return [.. session.RawFrames().Select(frame => frame.Codes)];
    }

    private string Write(string name, IEnumerable<string> channels, int[][] frames)
    {
        using RecordingWriter writer = RecordingWriter.Create(_folder.PathOf(name), RecordingInfo.OfEeg(channels, 250));
        foreach (int[] frame in frames)
            writer.WriteCodes(frame);
        writer.Complete();
        return _folder.PathOf(name);
    }
}
