using System.Diagnostics;
using System.Globalization;
using Headband.Client;
using Headband.Recordings;
using Headband.Simulator;
using Headband.Streaming;

namespace Headband.Cli.Tests;

public sealed class RecordTests : IDisposable
{
    private static readonly double Step = SampleScale.Gain24.Step;

    private readonly TempFolder _folder = new();

    private string Output => _folder.PathOf("out.bdf");

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Need.Shared | Need.Mne)]
    public void A_replayed_recording_equals_clean_and_with_raw_equals_the_input()
    {
        string input = Repository.Shared("data/cyton/blinks-jaw-alpha.txt"), raw = _folder.PathOf("raw.bdf");
        string clean = _folder.PathOf("clean.bdf");

        Succeed("record", "--from", $"sim:{input}", "--output", Output);
        Succeed("record", "--from", $"sim:{input}", "--output", raw, "--raw");
        Succeed("clean", input, "--output", clean);

        Recording original = Recording.Load(input), recorded = Recording.Load(Output);
        Recording cleaned = Recording.Load(clean), restored = Recording.Load(raw);
        for (int channel = 0; channel < 8; channel++)
        {
            Assert.Equal(cleaned.Samples[channel], recorded.Samples[channel]);
            Assert.Equal(original.Samples[channel], restored.Samples[channel].Take(original.Samples[channel].Length),
                (a, b) => Math.Abs(a - b) <= Step);
        }

        Assert.Equal(Blinks(cleaned), Blinks(recorded));
        Assert.Contains(recorded.Samples[0].Zip(restored.Samples[0]), pair => Math.Abs(pair.First - pair.Second) > 100);
        MneView mne = MneView.Of(Output);
        Assert.Equal((8, 250), (mne.Names.Length, mne.RateHz));
        Assert.Equal(Blinks(recorded).Length, mne.Notes.Count(note => note.Text == Annotation.Blink));
    }

    [Fact]
    public void Seconds_gives_exactly_that_many_samples()
    {
        ProcessResult result = Succeed("record", "--from", "sim", "--seconds", "2.5", "--output", _folder.PathOf("out.csv"));

        Assert.Equal(625, Recording.Load(_folder.PathOf("out.csv")).Samples[0].Length);
        Assert.Contains(
            "8 EEG channels, 2.5 s at 250 Hz, cleaned, from a simulated headband", result.Output, StringComparison.Ordinal);
    }

    [FactNeeding(Need.Mne)]
    public void The_test_signal_reads_right_under_a_decimal_comma_locale()
    {
        ProcessStartInfo start =
            new("dotnet", [Tool.Dll, "record", "--from", "sim", "--test-signal", "--seconds", "2.0", "--output", Output]);
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        Assert.Equal(0, Processes.Run(start).ExitCode);

        double[] samples = [.. MneView.Of(Output).First.Order()];

        Assert.Equal(500, samples.Length);
        Assert.InRange((samples[375] - samples[125]) / 2, 1865, 1885);
    }

    [FactNeeding(Need.Mne)]
    public async Task A_marker_after_a_three_second_dropout_lands_on_its_sample()
    {
        // The electrodes see a step at the very moment of the marker.
        bool stepped = false;
        SimulatedHeadband simulated =
            new(new() { Source = new GeneratedSignal((_, _) => stepped ? 20 : 0), Chip = new() { ClockError = 0.02 } });
        await using HeadbandClient client = await HeadbandClient.ConnectAsync(simulated);
        StreamInfo stream = await client.StartAsync();
        using (var writer = RecordingWriter.CreateLive(Output, StreamHeader.For(client, stream, Provenance.Raw)))
        {
            StreamRecorder recorder = new(stream, [writer], frameLimit: 12 * 250);
            simulated.Clock.After(TimeSpan.FromSeconds(4), () =>
            {
                simulated.Ble.IsAdvertising = false;
                simulated.Ble.Disconnect();
            });
            simulated.Clock.After(TimeSpan.FromSeconds(7), () => simulated.Ble.IsAdvertising = true);
            simulated.Clock.After(TimeSpan.FromSeconds(10), () =>
            {
                stepped = true;
                recorder.Mark(client.IndexAt(client.Now), "step");
            });
            await new RecordingSession(client, recorder, _ => { }).RunAsync(default);
        }

        MneView mne = MneView.Of(Output);
        MneView.Note gap = Assert.Single(mne.Notes, note => note.Text == Annotation.Gap);
        Assert.InRange(gap.Duration, 3, 4.5);

        // The converter's filter would put the step 1.5 samples later; this source has none.
        int step = Array.FindIndex(mne.First, microvolts => microvolts > 10);
        Assert.InRange((Assert.Single(mne.Notes, note => note.Text == "step").Onset * 250) - (step + 1), -2, 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(250)]
    public async Task Samples_lost_on_a_drifting_offset_are_marked_and_make_no_blink(int lost)
    {
        const int Before = 2000, After = 1500;
        int Code(int frame) => (int)((50_000 + (0.4 * frame) + (20 * Math.Sin(frame * Math.Tau / 25))) / Step);
        int[] Frames(int first, int count) =>
            [.. Enumerable.Range(first, count).SelectMany(frame => Enumerable.Range(0, 8).Select(c => Code(frame + c)))];

        Recording recording = await RecordInjectedAsync((0, Frames(0, Before)), (lost, Frames(Before + lost, After)));

        Annotation gap = Assert.Single(recording.Annotations, note => note.Text != Annotation.Padding);
        Assert.Equal(new Annotation(Before / 250.0, lost / 250.0, Annotation.Gap), gap);
        Assert.Equal(Code(Before + lost), SampleScale.Gain24.ToCode(recording.Samples[0][Before + lost]));
    }

    [Fact]
    public async Task Extreme_codes_reach_the_file_unchanged()
    {
        int[] frame = [0, 1, 0x7FFFFF, -0x800000, -1, 0, 0, 0];

        Recording recording = await RecordInjectedAsync((0, frame));

        Assert.Equal(frame, recording.Samples.Select(channel => SampleScale.Gain24.ToCode(channel[0])));
    }

    [FactNeeding(Need.Mne | Need.Linux)]
    public async Task A_killed_recorder_leaves_a_whole_file_with_its_markers()
    {
        using RunningTool tool = new(["record", "--from", "sim", "--output", Output]);
        tool.Type("eyes closed");
        await tool.WaitUntilAsync(
            () => SecondsInFile() >= 2 && File.ReadAllText(Output).Contains("eyes closed", StringComparison.Ordinal));

        await tool.KillAsync();

        MneView mne = MneView.Of(Output);
        Assert.InRange(mne.First.Length / 250.0, 2, SecondsInFile() + 1);
        Assert.Contains(mne.Notes, note => note.Text == "eyes closed");

        Succeed("convert", Output, "--raw", "--output", _folder.PathOf("raw.bdf"));
        Succeed("record", "--from", "sim", "--raw", "--seconds", $"{SecondsInFile()}", "--output", _folder.PathOf("same.bdf"));
        Assert.Equal(
            Recording.Load(_folder.PathOf("same.bdf")).Samples,
            Recording.Load(_folder.PathOf("raw.bdf")).Samples.Select(channel => channel[..mne.First.Length]));
    }

    [FactNeeding(Need.Linux)]
    public async Task A_closed_terminal_completes_the_file_and_one_cut_short_fails_the_job()
    {
        using HeadbandOnTerminal headband = new();
        headband.Device.Use(device => device.Chip.Inputs.Electrodes[2].Detach());
        using RunningTool tool = new(["record", "--from", $"serial:{headband.Port}", "--seconds", "600", "--output", Output]);
        await tool.WaitUntilAsync(() => SecondsInFile() >= 1);

        AssertFails(Tool.Run("config", "--from", $"serial:{headband.Port}"), 1, "in use by another program");
        ProcessResult result = await tool.InterruptAsync("HUP");

        AssertFails(result, 1, "stopped before its 600 s were over");
        Recording file = Recording.Load(Output);
        double railed = file.Annotations.Where(note => note.Text == "BAD_railed@@F7").Sum(note => note.DurationSeconds);
        Assert.Equal(file.Info.Seconds, railed, 0.05);
    }

    [FactNeeding(Need.DBus | Need.Linux)]
    public async Task A_second_command_leaves_a_recording_alone_and_a_stop_from_elsewhere_fails_it()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine", Ramp.Options());
        (string, string)[] setting =
            [("DBUS_SYSTEM_BUS_ADDRESS", blueZ.Address), ("HEADBAND_PASSKEY", $"{MockPeripheral.Passkey:D6}")];
        using RunningTool tool = new(["record", "--from", $"ble:{headband.Address}", "--output", Output], setting);
        await tool.WaitUntilAsync(() => SecondsInFile() >= 1);

        using (RunningTool second = new(["config", "--from", $"ble:{headband.Address}"], setting))
            AssertFails(await second.EndAsync(), 1, "Mine is in use by another program");
        headband.Running.Use(device => device.Uart.HostWrite(Protocol.SerialFrame.Encode(Protocol.Commands.Stop(0))));

        ProcessResult result = await tool.EndAsync();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("Another program stopped", result.Error, StringComparison.Ordinal);
        AssertRamp();
    }

    [FactNeeding(Need.Linux)]
    public async Task Over_serial_it_takes_markers_and_Ctrl_C_ends_it_cleanly()
    {
        using HeadbandOnTerminal headband = new(Ramp.Options());
        using RunningTool tool = new(["record", "--from", $"serial:{headband.Port}", "--output", Output]);
        await tool.WaitUntilAsync(() => SecondsInFile() >= 1);
        long typedAt = headband.Device.Use(device => device.Chip.Conversions);
        tool.Type("Augen\u0014zu ✓");
        await tool.WaitUntilAsync(() => File.ReadAllText(Output).Contains("Augen", StringComparison.Ordinal));

        ProcessResult result = await tool.InterruptAsync();

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("1 marker, no samples lost", result.Output, StringComparison.Ordinal);
        Annotation marker = Assert.Single(AssertRamp().Annotations, note => note.Text == "Augen zu ✓");
        Assert.InRange(marker.OnsetSeconds, (typedAt / 250.0) - 0.5, SecondsInFile());
    }

    [FactNeeding(Need.DBus | Need.Linux)]
    public async Task Over_Bluetooth_it_pairs_with_the_passkey_from_the_environment()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine", Ramp.Options());
        string[] call = ["record", "--from", $"ble:{headband.Address}", "--seconds", "1", "--output", Output];
        (string, string) bus = ("DBUS_SYSTEM_BUS_ADDRESS", blueZ.Address);

        using (RunningTool unpaired = new(call, bus, ("HEADBAND_PASSKEY", "")))
            AssertFails(await unpaired.EndAsync(), 1, "Put its passkey in HEADBAND_PASSKEY");
        Assert.False(File.Exists(Output));

        using RunningTool tool = new(call, bus, ("HEADBAND_PASSKEY", $"{MockPeripheral.Passkey:D6}"));
        Assert.Equal(0, (await tool.EndAsync()).ExitCode);
        Assert.Equal(250, AssertRamp().Samples[0].Length);
    }

    [FactNeeding(Need.Linux)]
    public async Task A_headband_that_stops_by_itself_fails_the_job_and_keeps_the_recording()
    {
        using HeadbandOnTerminal headband = new(Ramp.Options());
        using RunningTool tool = new(["record", "--from", $"serial:{headband.Port}", "--output", Output]);
        await tool.WaitUntilAsync(() => SecondsInFile() >= 1);

        headband.Device.Use(device => device.Power.BatteryMillivolts = 3000);
        ProcessResult result = await tool.EndAsync();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            $"its battery is flat. Charge it. What was recorded is in {Output}", result.Error, StringComparison.Ordinal);
        AssertRamp();
    }

    [Theory]
    [InlineData(2, "is no source", "usb")]
    [InlineData(2, "--seconds takes", "sim", "--seconds", "NaN")]
    [InlineData(2, "describe a sim:FILE", "sim", "--rate", "500")]
    [InlineData(2, "never overwritten", "sim:OUT")]
    [InlineData(2, "add --overwrite", "serial:OUT.port")]
    [InlineData(1, "no such port", "serial:OUT.port", "--overwrite")]
    public void A_bad_call_gets_one_line_and_spares_an_existing_file(
        int exitCode, string message, string source, params string[] more)
    {
        File.WriteAllText(Output, "earlier");

        AssertFails(Tool.Run(["record", "--from", source.Replace("OUT", Output, StringComparison.Ordinal), "--output", Output,
            .. more]),
            exitCode, message);

        Assert.Equal("earlier", File.ReadAllText(Output));
    }

    [Theory]
    [InlineData("sim", "Simulator", null)]
    [InlineData(@"sim:C:\eeg\a.bdf", "Replay", @"C:\eeg\a.bdf")]
    [InlineData("serial:COM3", "Serial", "COM3")]
    [InlineData("ble", "Ble", null)]
    [InlineData("ble:24:6F:28:00:00:01", "Ble", "24:6F:28:00:00:01")]
    public void A_source_is_split_at_its_first_colon(string text, string kind, string? argument) =>
        Assert.Equal(new Source(Enum.Parse<SourceKind>(kind), argument), Source.Parse(text));

    internal static void AssertFails(ProcessResult result, int exitCode, string message)
    {
        Assert.Contains(
            message, Assert.Single(result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
        Assert.Equal(exitCode, result.ExitCode);
    }

    internal static ProcessResult Succeed(params string[] arguments)
    {
        ProcessResult result = Tool.Run(arguments);
        Assert.True(result.ExitCode == 0, result.Error);
        return result;
    }

    private static Annotation[] Blinks(Recording recording) =>
        [.. recording.Annotations.Where(note => note.Text == Annotation.Blink).OrderBy(note => note.OnsetSeconds)];

    private async Task<Recording> RecordInjectedAsync(params (int Lost, int[] Codes)[] stretches)
    {
        await using HeadbandClient client =
            await HeadbandClient.ConnectAsync(new SimulatedHeadband(new() { Link = LinkKind.Serial }));
        StreamInfo stream = await client.StartAsync(new() { Mode = Protocol.StreamMode.Injected });
        foreach ((int lost, int[] codes) in stretches)
            await client.InjectAsync(codes, lost);
        await client.StopAsync();
        using (var writer = RecordingWriter.CreateLive(Output, StreamHeader.For(client, stream, Provenance.Cleaned)))
            await new RecordingSession(client, new StreamRecorder(stream, [writer]), _ => { }).RunAsync(default);
        return Recording.Load(Output);
    }

    private Recording AssertRamp()
    {
        var recording = Recording.Load(Output);
        double seconds = recording.Annotations.FirstOrDefault(note => note.Text == Annotation.Padding)?.OnsetSeconds
            ?? recording.Info.Seconds;
        int frames = (int)Math.Round(seconds * 250);
        Assert.Equal(Enumerable.Range(0, frames).Select(frame => Ramp.Code(frame, 7)), recording.Samples[7].Take(frames)
            .Select(SampleScale.Gain24.ToCode));
        return recording;
    }

    /// <summary>The record count in the header of the growing file.</summary>
    private int SecondsInFile() => File.Exists(Output)
        && int.TryParse(File.ReadAllBytes(Output).AsSpan(236, 8), CultureInfo.InvariantCulture, out int records)
        ? records
        : 0;
}
