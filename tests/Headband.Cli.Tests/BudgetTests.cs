using System.Text.Json;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Cli.Tests;

public class BudgetTests
{
    [Fact]
    public void Json_for_a_file_has_the_figures_and_stages_that_add_up()
    {
        using TempFolder folder = new();
        WearerRecording wearer = SyntheticWearer.Record(4);
        File.WriteAllLines(folder.PathOf("in.csv"), Enumerable.Range(0, 1000)
            .Select(i => string.Join(',', wearer.Signal.Select(channel => (int)channel[i])))
            .Prepend(string.Join(',', wearer.ChannelNames)));

        ProcessResult result = Tool.Run("budget", folder.PathOf("in.csv"), "--rate", "250", "--unit", "uV", "--json");

        Assert.True(result.ExitCode == 0, result.Error);
        JsonElement json = JsonElement.Parse(result.Output);
        double mean = json.GetProperty("mean_ops_per_frame").GetDouble();
        Assert.Equal(1000, json.GetProperty("frames").GetInt32());
        Assert.InRange(mean, 100, json.GetProperty("worst_ops_per_frame").GetInt32());
        Assert.Equal(0, json.GetProperty("allocations_per_frame").GetDouble());
        Assert.True(json.GetProperty("heap_bytes").GetInt32() > 2.5 * 250 * 24);
        double stages = json.GetProperty("stages").EnumerateArray().Sum(stage => stage.GetProperty("mean_ops").GetDouble());
        Assert.Equal(mean, stages, 0.1);
        Assert.True(json.GetProperty("polling").GetProperty("mean_ops_per_frame").GetDouble() > mean);
        Assert.True(json.GetProperty("serial").GetProperty("mean_ops_per_frame").GetDouble() > mean);
    }

    [Fact]
    public void The_tables_name_the_serial_link_and_call_the_load_an_estimate()
    {
        ProcessResult result = Tool.Run("budget", "--minutes", "0.05", "--methods");

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.All(
            ["CCA", "BLE, polling", "Serial, ring", "Estimated, not measured", "Pipeline.Run"],
            text => Assert.Contains(text, result.Output));
    }

    [Fact]
    public void Timing_covers_both_back_ends_at_four_speeds()
    {
        ProcessResult result = Tool.Run("budget", "--timing", "--minutes", "0.05", "--json");

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Equal(
            from capture in new[] { "ring", "polling" } from speed in new[] { 4e5, 5e5, 1e6, 3e6 } select (capture, speed),
            JsonElement.Parse(result.Output).GetProperty("runs").EnumerateArray()
                .Select(run => (run.GetProperty("capture").GetString()!, run.GetProperty("ops_per_second").GetDouble())));
    }

    [Fact]
    public void What_the_client_of_a_board_that_loses_nothing_received_is_what_clean_gives()
    {
        using TempFolder folder = new();
        string input = folder.PathOf("in.bdf");
        WearerRecording wearer = SyntheticWearer.Record(20);
        using (RecordingWriter writer = RecordingWriter.Create(input, RecordingInfo.OfEeg(wearer.ChannelNames, 250)))
        {
            writer.Write(new SampleBlock(wearer.Signal, []));
            writer.Complete();
        }

        (string Samples, string Blinks) Run(string name, params string[] command)
        {
            (string output, string events) = (folder.PathOf($"{name}.csv"), folder.PathOf($"{name}-blinks.csv"));
            ProcessResult result = Tool.Run([.. command, input, "--output", output, "--events", events]);
            Assert.True(result.ExitCode == 0, result.Error);
            return (File.ReadAllText(output), File.ReadAllText(events));
        }

        (string Samples, string Blinks) cleaned = Run("cleaned", "clean");
        Assert.Equal(
            cleaned, Run("received", "budget", "--timing", "--capture", "ring", "--speed", "1", "--clock-error", "-2.5"));
        Assert.InRange(cleaned.Blinks.Count(letter => letter == '\n'), 3, 12);
    }

    [Theory]
    [InlineData(2, "--timing", "--speed", "1")]
    [InlineData(2, "millions", "--timing", "--speed", "500000")]
    [InlineData(2, "percent", "--timing", "--clock-error", "3")]
    [InlineData(2, "seconds", "--timing", "--sync", "0")]
    [InlineData(2, "one stream", "--timing", "--output", "out.bdf")]
    [InlineData(2, "--output", "--timing", "--events", "out.csv")]
    [InlineData(2, "--timing", "--output", "out.bdf")]
    [InlineData(2, "--minutes", "--minutes", "NaN")]
    [InlineData(1, "missing.bdf", "missing.bdf")]
    public void A_wrong_call_gets_one_line(int exitCode, string names, params string[] arguments)
    {
        ProcessResult result = Tool.Run(["budget", .. arguments]);

        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(names, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }
}
