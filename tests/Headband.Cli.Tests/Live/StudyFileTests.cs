using System.Text.Json.Nodes;
using Headband.Recordings;
using Headband.Streaming;

namespace Headband.Cli.Tests;

/// <summary>
/// What a study needs of a recording: its raw samples, its origin and its true rate, through the real commands.
/// </summary>
public sealed class StudyFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("out.bdf")]
    [InlineData("out.edf")]
    [InlineData("out.csv")]
    public void Every_format_says_what_it_is_and_gives_back_the_measured_samples(string name)
    {
        string output = _folder.PathOf(name), raw = _folder.PathOf("raw.bdf"), back = _folder.PathOf("back.bdf");
        Succeed("record", "--from", "sim", "--seconds", "20.5", "--pulse", "4", "--output", output);
        Succeed("record", "--from", "sim", "--seconds", "20.5", "--pulse", "4", "--output", raw, "--raw");

        Succeed("convert", output, "--raw", "--output", back);

        Recording cleaned = Recording.Load(output), measured = Recording.Load(back);
        Assert.Equal(Recording.Load(raw).Samples, measured.Samples);
        Assert.Equal(Recording.Load(raw).Annotations, measured.Annotations);
        Assert.False(File.Exists(raw + ".raw"));
        Assert.Contains(cleaned.Samples[0].Zip(measured.Samples[0]), pair => Math.Abs(pair.First - pair.Second) > 100);
        Assert.Equal(
            [4, 8, 12, 16, 20],
                cleaned.Annotations.Where(note => note.Text == "trigger 1 high").Select(note => note.OnsetSeconds));

        JsonNode info = JsonNode.Parse(Succeed("info", output, "--json").Output)!;
        Assert.Equal(("cleaned", true), ((string?)info["content"], (bool?)info["simulated"]));
        Assert.Equal(("24", "1,2"), ((string?)info["settings"]!["gain"], (string?)info["settings"]!["frontal"]));
        Assert.Matches(
            @"^[0-9A-F]{8} \d+\.\d+\.\d+ .*:\d\d\.\d{3}$", $"{info["serial_number"]} {info["firmware"]} {info["start"]}");
        Assert.Equal(250, (double)info["measured_rate_hz"]!, 0.05);
    }

    [Fact]
    public void Clean_warns_before_a_second_pass_and_raw_samples_that_are_not_there_are_refused()
    {
        string raw = _folder.PathOf("raw.bdf"), once = _folder.PathOf("once.csv"), back = _folder.PathOf("back.bdf");
        Succeed("record", "--from", "sim", "--seconds", "3", "--output", raw, "--raw");

        Assert.DoesNotContain("already cleaned", Succeed("clean", raw, "--output", once).Error, StringComparison.Ordinal);
        Assert.Contains("already cleaned", Succeed("clean", once, "--output", back).Error, StringComparison.Ordinal);
        RecordTests.AssertFails(Tool.Run("convert", once, "--raw", "--output", back), 1, "once.csv.raw is missing");
    }

    [FactNeeding(Need.Mne)]
    public async Task At_its_true_rate_a_fast_converter_has_mains_at_50_Hz_and_each_marker_on_its_sample()
    {
        Simulator.SimulatedHeadband headband =
            new(new() { Chip = new() { ClockError = 0.02 }, Settings = new() { Trigger = true } });
        headband.Chip.Inputs.Electrodes[0].MainsMicrovolts = 1000;
        headband.Chip.GpioLevels = frame => frame >= 7000 ? 4 : 0;
        string output = _folder.PathOf("out.bdf"), timed = _folder.PathOf("timed.bdf");
        await using (Client.HeadbandClient client = await Client.HeadbandClient.ConnectAsync(headband))
        {
            Client.StreamInfo stream = await client.StartAsync();
            using var writer = RecordingWriter.CreateLive(output, StreamHeader.For(client, stream, Provenance.Raw));
            await new RecordingSession(client, new StreamRecorder(stream, [writer], 7650), _ => { }).RunAsync(default);
        }

        Assert.Contains("255.00 Hz, 2.00 % above", Succeed("info", output).Output, StringComparison.Ordinal);
        Succeed("convert", output, "--true-rate", "--output", timed);

        MneView mne = MneView.Of(timed);
        Assert.Equal(255, mne.RateHz, 0.01);
        Assert.Equal(7000, Assert.Single(mne.Notes, note => note.Text == "trigger 3 high").Onset * mne.RateHz, 0.01);
        Assert.Equal(Recording.Load(output).Samples, Recording.Load(timed).Samples);
        double[] first = mne.First[..7650];
        double mean = first.Average();
        System.Numerics.Complex at50 = first
            .Select((value, n) => System.Numerics.Complex.FromPolarCoordinates(value - mean, Math.Tau * 50 * n / mne.RateHz))
            .Aggregate((a, b) => a + b);
        Assert.InRange(2 * at50.Magnitude / first.Length, 980, 1020);
    }

    private static ProcessResult Succeed(params string[] arguments) => RecordTests.Succeed(arguments);
}
