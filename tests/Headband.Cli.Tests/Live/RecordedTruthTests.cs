using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;
using Headband.Simulator;
using Headband.Streaming;

namespace Headband.Cli.Tests;

/// <summary>What goes wrong during a recording is in the file, and is told to the user.</summary>
public sealed class RecordedTruthTests : IDisposable
{
    private const int Rate = 250, F7 = 2;

    private readonly TempFolder _folder = new();
    private readonly CancellationTokenSource _interrupt = new();
    private readonly Keyboard _keyboard = new();
    private readonly List<string> _news = [];
    private readonly List<(double Seconds, Action Action)> _script = [];
    private string _summary = "";
    private string _name = "out.bdf";

    private string Output => _folder.PathOf(_name);

    public void Dispose()
    {
        _keyboard.Dispose();
        _interrupt.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(24, false)]
    [InlineData(1, false)]
    [InlineData(24, true)]
    public async Task Every_sample_of_an_open_electrode_is_bad_even_if_it_does_not_rail(int gain, bool reference)
    {
        SimulatedHeadband headband = new(new() { Settings = new DeviceSettings { Gain = gain, DelayFrames = 22 } });
        Electrode electrode = reference ? headband.Chip.Inputs.Reference : headband.Chip.Inputs.Electrodes[F7];
        At(3.1, electrode.Detach);
        At(14.1, () => electrode.Ohms = 10_000);

        Recording file = await RecordAsync(headband, 18);

        int[] open = [.. Enumerable.Range(0, 18 * Rate).Where(frame => Math.Abs(file.Samples[F7][frame]) > 100_000)];
        Assert.InRange(open.Length, 10.9 * Rate, 11.1 * Rate);
        AssertCovers(file, reference ? "BAD_reference" : "BAD_contact@@F7", open, slackSeconds: 1.2);
        Assert.True(reference || Bad(file).All(note => note.Text.EndsWith("@@F7", StringComparison.Ordinal)));
        Assert.Matches($@"Bad contact:.* {(reference ? "reference" : "F7")} for 1[12]\.\d s", _summary);
    }

    [Fact]
    public async Task Rails_and_flat_stretches_are_found_to_the_sample()
    {
        static double Signal(long frame, int channel) => (channel, frame) switch
        {
            (3, 1000) => 200_000,
            (4, >= 1200 and < 1210) => -200_000,
            (5, >= 700 and < 900) => 500 + (0.4 * Math.Sin(frame)),
            _ => 20 * Math.Sin(frame + channel),
        };

        Recording file = await RecordAsync(new SimulatedHeadband(new() { Source = new GeneratedSignal(Signal) }), 6);

        AssertCovers(file, "BAD_railed@@F8", [1000], slackSeconds: 0);
        AssertCovers(file, "BAD_railed@@T7", [.. Enumerable.Range(1200, 10)], slackSeconds: 0);
        AssertCovers(file, "BAD_flat@@T8", [.. Enumerable.Range(700, 200)], slackSeconds: 0);
        Assert.Contains("Flat: T8 for 0.8 s.", _summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("out.bdf", 24)]
    [InlineData("out.edf", 24)]
    [InlineData("out.csv", 6)]
    public async Task Info_finds_railed_and_flat_what_the_recorder_marked_so(string name, int gain)
    {
        double Signal(long frame, int channel) => channel switch
        {
            3 => (0.995 * 4.5e6 / gain) + (20 * Math.Sin(frame)),
            5 => 500 + (0.4 * Math.Sin(frame)),
            _ => 20 * Math.Sin(frame + channel),
        };
        _name = name;
        await RecordAsync(
            new SimulatedHeadband(new() { Source = new GeneratedSignal(Signal), Settings = new() { Gain = gain } }), 4);

        foreach (bool withMarks in new[] { true, false })
        {
            Recording file = Recording.Load(Output);
            using RecordingReader reader = (withMarks ? file : file with { Annotations = [] }).OpenReader();
            IReadOnlyList<ChannelHealth> channels = new RecordingSummary(reader, null, default).Channels;
            Assert.Equal("F8", Assert.Single(channels, health => health.IsRailed).Channel.Name);
            Assert.Equal("T8", Assert.Single(channels, health => health.IsFlat).Channel.Name);
        }
    }

    [Fact]
    public async Task Each_change_of_a_trigger_is_a_marker_and_one_in_a_gap_is_uncertain()
    {
        SimulatedHeadband headband = new(new() { Settings = new() { Trigger = true } });
        headband.Chip.GpioLevels = frame => 8 | (frame == 301 ? 1 : 0) | (frame is >= 301 and < 520 ? 2 : 0);
        headband.Ble.Loses = packet => Packet.Decode(packet) is SamplesPacket { FirstIndex: >= 500 and < 540 };

        Recording file = await RecordAsync(headband, 3);

        Annotation gap = Assert.Single(file.Annotations, note => note.Text == Annotation.Gap);
        long afterGap = (long)Math.Round((gap.OnsetSeconds + gap.DurationSeconds) * Rate);
        Assert.Equal(
            [(301, "trigger 1 high"), (301, "trigger 2 high"), (302, "trigger 1 low"), (afterGap, "trigger 2 low uncertain")],
            file.Annotations.Where(note => note.DurationSeconds == 0)
                .Select(note => ((long)Math.Round(note.OnsetSeconds * Rate), note.Text)));
    }

    [Fact]
    public async Task A_long_span_is_in_the_file_before_it_ends_and_stops_at_the_last_sample()
    {
        SimulatedHeadband headband = new();
        headband.Chip.Inputs.Electrodes[F7].Detach();
        At(18, () => File.Copy(Output, _folder.PathOf("killed.bdf")));

        Recording file = await RecordAsync(headband, 20);

        AssertCovers(file, "BAD_railed@@F7", [.. Enumerable.Range(0, 20 * Rate)], slackSeconds: 0);
        AssertCovers(Recording.Load(_folder.PathOf("killed.bdf")), "BAD_railed@@F7", [.. Enumerable.Range(0, 15 * Rate)], 0.1);
    }

    [Theory]
    [InlineData(StreamMode.Electrodes)]
    [InlineData(StreamMode.TestSignal)]
    public async Task A_sound_signal_has_nothing_bad(StreamMode mode) =>
        Assert.Empty(Bad(await RecordAsync(new SimulatedHeadband(), 20, mode: mode)));

    [Fact]
    public async Task Every_changed_sample_is_annotated_and_a_raw_file_claims_no_correction()
    {
        static SimulatedHeadband Headband() => new(new() { Wearer = new() { BlinksPerMinute = 30, GlancesPerMinute = 10 } });
        Recording cleaned = await RecordAsync(Headband(), 40), raw = await RecordAsync(Headband(), 40, raw: true);

        int[] changed = [.. Enumerable.Range(0, 40 * Rate)
            .Where(frame => cleaned.Samples.Zip(raw.Samples).Any(pair => pair.First[frame] != pair.Second[frame]))];

        Assert.NotEmpty(changed);
        Assert.Empty(changed.Except(Frames(cleaned, Annotation.Blink)).Except(Frames(cleaned, Annotation.Correction)));
        Assert.Empty(Frames(raw, Annotation.Correction));
        Assert.Equal(Frames(cleaned, Annotation.Blink), Frames(raw, Annotation.Blink));
    }

    [Theory]
    [InlineData(1, "muscle")]
    [InlineData(2, "movement")]
    public async Task Flagged_packets_make_one_span(byte flag, string text)
    {
        SimulatedHeadband headband = new(Ramp.Options());
        List<int> flagged = [];
        byte[][] Flag(byte[] packet)
        {
            if (Packet.Decode(packet) is SamplesPacket { FirstIndex: >= 250 and < 500 } samples)
            {
                packet[1] |= flag;
                flagged.AddRange(Enumerable.Range(samples.FirstIndex, samples.FrameCount));
            }

            return [packet];
        }

        Recording file = await RecordAsync(headband, 3, new TamperedTransport(headband) { Incoming = Flag });

        AssertCovers(file, text, [.. flagged], slackSeconds: 0);
        Assert.Single(file.Annotations, note => note.Text == text);
    }

    [Fact]
    public async Task Shed_work_is_told_once_a_change_and_paused_cleaning_is_annotated()
    {
        const byte Learning = 16, Cleaning = 32;
        SimulatedHeadband headband = new();
        int flags = 0;
        At(3, () => flags = Learning);
        At(6, () => flags = Learning | Cleaning);
        At(10, () => flags = 0);
        byte[][] Flag(byte[] packet)
        {
            if (Packet.Decode(packet) is StatusPacket)
                packet[4] |= (byte)flags;
            return [packet];
        }

        Recording file = await RecordAsync(headband, 14, new TamperedTransport(headband) { Incoming = Flag });

        Assert.Collection(
            _news,
            line => Assert.Contains("paused learning", line, StringComparison.Ordinal),
            line => Assert.Contains("paused cleaning", line, StringComparison.Ordinal),
            line => Assert.Contains("keeps up again", line, StringComparison.Ordinal));
        AssertCovers(file, "cleaning paused", [.. Enumerable.Range(6 * Rate, 4 * Rate)], slackSeconds: 2.4);
        Assert.Single(file.Annotations, note => note.Text == "cleaning paused");
        Assert.Matches(@"paused cleaning for [4-6]\.\d s(.|\n)*paused learning for [67]\.\d s", _summary);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_recording_that_ends_in_a_dropout_keeps_the_gap_and_its_markers(bool byCtrlC)
    {
        SimulatedHeadband headband = new();
        At(3, () =>
        {
            headband.Ble.IsAdvertising = false;
            headband.Ble.Disconnect();
        });
        At(6, () => _keyboard.Type("in the dark"));
        if (byCtrlC)
            At(7, _interrupt.Cancel);

        Exception? failure = await Record.ExceptionAsync(() => RecordAsync(headband, 100));

        Assert.Equal(byCtrlC ? null : typeof(IOException), failure?.GetType());
        var file = Recording.Load(Output);
        Annotation gap = Assert.Single(file.Annotations, note => note.Text == Annotation.Gap);
        Assert.InRange(gap.OnsetSeconds, 2.7, 3);
        Assert.InRange(gap.OnsetSeconds + gap.DurationSeconds, byCtrlC ? 7 : 63, byCtrlC ? 8.1 : 68.1);
        Assert.Equal(6, Assert.Single(file.Annotations, note => note.Text == "in the dark").OnsetSeconds, 0.05);
        Assert.Matches(@"1 marker, [\d,]+ samples lost in 1 gap", _summary);
    }

    [Fact]
    public async Task Markers_outside_the_recording_are_reported()
    {
        At(-1, () => _keyboard.Type("too early"));
        At(1, () => _keyboard.Type("in time"));
        At(2.1, () => _keyboard.Type("too late"));

        Recording file = await RecordAsync(new SimulatedHeadband(), 2);

        Assert.Equal(["too early", "in time"], file.Annotations.Where(note => note.DurationSeconds == 0).Select(n => n.Text));
        Assert.Contains("1 marker came before the first sample", _summary, StringComparison.Ordinal);
        Assert.Contains("1 marker came after the last sample", _summary, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sixty_markers_a_second_reach_the_growing_file_without_lag()
    {
        for (int i = 0; i < 480; i++)
            At(1 + (i / 60.0), () => _keyboard.Type(new string('m', 50)));
        At(10.5, () => File.Copy(Output, _folder.PathOf("killed.bdf")));

        await RecordAsync(new SimulatedHeadband(), 11);

        Assert.Equal(480, Recording.Load(_folder.PathOf("killed.bdf")).Annotations.Count(note => note.Text.Length == 50));
    }

    private static IEnumerable<Annotation> Bad(Recording file) =>
        file.Annotations.Where(note => note.Text.StartsWith("BAD_", StringComparison.Ordinal));

    private static HashSet<int> Frames(Recording file, string text) =>
    [
        .. file.Annotations.Where(note => note.Text == text).SelectMany(note =>
            Enumerable.Range((int)Math.Round(note.OnsetSeconds * Rate), (int)Math.Round(note.DurationSeconds * Rate))),
    ];

    private static void AssertCovers(Recording file, string text, int[] frames, double slackSeconds)
    {
        HashSet<int> covered = Frames(file, text);
        Assert.Empty(frames.Except(covered));
        Assert.InRange(covered.Count - frames.Length, 0, slackSeconds * Rate);
    }

    /// <summary>Does something so long after the stream's start; if that is negative, before it.</summary>
    private void At(double seconds, Action action) => _script.Add((seconds, action));

    private async Task<Recording> RecordAsync(
        SimulatedHeadband headband, int seconds, IHeadbandTransport? link = null, bool raw = false,
        StreamMode mode = StreamMode.Electrodes)
    {
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(link ?? headband);
        MarkerInput markers = new(_keyboard, () => client.Now);
        _script.FindAll(step => step.Seconds < 0).ForEach(step => step.Action());
        StreamInfo stream = await client.StartAsync(new() { Mode = mode });
        foreach ((double after, Action action) in _script.Where(step => step.Seconds >= 0))
            headband.Clock.After(TimeSpan.FromSeconds(after), action);

        RecordingInfo header = StreamHeader.For(client, stream, raw ? Provenance.Raw : Provenance.Cleaned);
        using (var writer = RecordingWriter.CreateLive(Output, header))
        {
            StreamRecorder recorder = new(stream, [writer], seconds * Rate);
            try
            {
                await new RecordingSession(client, recorder, new LinkNews(_news.Add).Add) { Markers = markers }
                    .RunAsync(_interrupt.Token);
            }
            finally
            {
                _summary = string.Join('\n', recorder.Tally.Summary());
            }
        }

        return Recording.Load(Output);
    }
}
