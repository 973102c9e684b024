using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Headband.Recordings;
using Headband.Simulator;
using SkiaSharp;

namespace Headband.Cli.Tests;

/// <summary><c>clean</c>, <c>convert</c> and <c>info</c>, run as a user runs them.</summary>
public sealed class FileCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Clean_writes_the_recording_the_events_and_the_plot()
    {
        WearerOptions wearer = new();
        Recording.OfEeg(wearer.ChannelNames, 250, SyntheticWearer.Record(40, wearer).Signal).Save(At("in.bdf"));

        ProcessResult run = Tool.Run(
            "clean", At("in.bdf"), "--output", At("out.bdf"), "--events", At("events.csv"), "--plot", At("plot.png"));

        Assert.Equal(0, run.ExitCode);
        string[] events = File.ReadAllLines(At("events.csv"));
        Recording output = Recording.Load(At("out.bdf"));
        Assert.Equal("start_s,peak_s,end_s,amplitude_uv", events[0]);
        Assert.True(events.Length > 3);
        Assert.Contains($"Found {events.Length - 1} blinks on Fp1 and Fp2.", run.Output);
        Assert.Equal(events[1..].Select(row => double.Parse(row.Split(',')[0], CultureInfo.InvariantCulture)),
            output.Annotations.Where(annotation => annotation.Text == Annotation.Blink).Select(blink => blink.OnsetSeconds));
        Assert.Equal(10_000, output.Info.Samples);
        using SKBitmap plot = SKBitmap.Decode(At("plot.png"));
        SKColor[] traces = plot.Pixels[(plot.Width * 120)..];
        Assert.True(traces.Count(pixel => pixel.Red > 200 && pixel.Blue < 100) > 200, "The raw blinks stand out in orange.");
    }

    [Theory]
    [InlineData(2, "--frontal", "clean in.csv --output out.bdf --rate 250")]
    [InlineData(2, "--rate", "info in.csv")]
    [InlineData(2, "never overwritten", "clean in.csv --output out.bdf --events in.csv")]
    [InlineData(2, "two outputs", "clean in.csv --output out.csv --events out.csv")]
    [InlineData(2, ".bdf, .edf", "convert in.csv --output out.xlsx")]
    [InlineData(2, "--delay must be", "clean in.csv --output out.bdf --events e.csv --rate 250 --frontal 1,2 --delay 5")]
    [InlineData(2, "Choose from device", "clean in.csv --output out.bdf --method magic")]
    [InlineData(1, "100 to 2048 Hz", "clean in.csv --output out.bdf --rate 50 --frontal 1,2")]
    [InlineData(1, "does not exist", "convert none.edf --output out.bdf")]
    public void A_refusal_is_one_line_and_leaves_no_file(int exitCode, string reason, string call)
    {
        const string Table = "C3,C4\n1,20\n7,3\n2,5\n";
        File.WriteAllText(At("in.csv"), Table);

        ProcessResult run = Tool.Run([.. call.Split(' ').Select(word => word.Contains('.') ? At(word) : word)]);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(reason, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal(Table, File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void An_offline_method_is_refused_where_memory_is_short_and_runs_in_what_it_asked_for()
    {
        double[][] minute = SyntheticWearer.Record(60, new WearerOptions()).Signal[..2];
        Recording.OfEeg(["Fp1", "Fp2"], 250,
            [.. minute.Select(channel => Enumerable.Repeat(channel, 15).SelectMany(x => x).ToArray())]).Save(At("in.bdf"));
        ProcessResult Clean(int megabytes) => Processes.Run(
            new ProcessStartInfo("dotnet", [Tool.Dll, "clean", At("in.bdf"), "--output", At("out.bdf"), "--method", "sobi"])
            {
                Environment = { ["DOTNET_GCHeapHardLimit"] = $"{megabytes << 20:X}" },
            });

        ProcessResult refused = Clean(32);

        Assert.Equal(1, refused.ExitCode);
        Assert.Matches("^headband: .* about 63 MB .* 32 MB is available.* --method device.*$", refused.Error);
        Assert.Equal(0, Clean(64).ExitCode);
    }

    [Fact]
    public void Info_describes_what_convert_wrote()
    {
        File.WriteAllLines(At("in.csv"), Enumerable.Range(0, 500)
            .Select(i => $"{i * i % 41},187500,12,{i % 9},{(i == 9 ? "go" : "")}").Prepend("Fp1,Fp2,Cz,ECG,marker"));

        Assert.Equal(0, Tool.Run("convert", At("in.csv"), "--output", At("out.bdf"), "--rate", "125").ExitCode);
        JsonElement info = JsonDocument.Parse(Tool.Run("info", At("out.bdf"), "--json").Output).RootElement;

        string[] keys = ["format", "rate_hz", "samples", "channels", "other_channels", "railed", "flat", "annotations"];
        Assert.Equal(
            "BDF+ | 125 | 500 | Fp1 Fp2 Cz | ECG | Fp2 | Cz | 1",
            string.Join(" | ", keys.Select(info.GetProperty).Select(
                value => value.ValueKind == JsonValueKind.Array ? string.Join(' ', value.EnumerateArray()) : $"{value}")));
        Assert.Matches("Fp2 .* railed 100 %", Tool.Run("info", At("out.bdf")).Output);
    }

    private string At(string name) => _folder.PathOf(name);
}
