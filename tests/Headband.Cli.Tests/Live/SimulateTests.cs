namespace Headband.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private const string Ladder = "10,18,33,62,110,200,360,680";
    private const string Others = "noise,amplitude,rate,injection,loss,latency,cpu";

    private readonly TempFolder _folder = new();

    private string Port => _folder.PathOf("headband");

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Need.Linux)]
    public async Task It_serves_one_program_after_another_and_keeps_its_settings_and_its_faults()
    {
        using RunningTool simulator = new(
            ["simulate", "--port", Port, "--fixture-kohms", Ladder, "--fault", "swapped-leads", "--fault", "reboot-on-drop"]);
        await simulator.WaitUntilAsync(() => Path.Exists(Port));

        ProcessResult config = Tool.Run("config", "--from", $"serial:{Port}", "names=A,B,C,D,E,F", "--no-impedances");
        ProcessResult rig = Tool.Run(
            "rig", "--from", $"serial:{Port}", "--fixture-kohms", Ladder, "--seconds", "5", "--skip", Others);

        Assert.Equal((0, 1), (config.ExitCode, rig.ExitCode));
        Assert.Contains("contact: E, F: the leads are swapped", rig.Output, StringComparison.Ordinal);
        Assert.Contains("reconnection: The board restarts", rig.Output, StringComparison.Ordinal);
        Assert.Equal(0, (await simulator.InterruptAsync()).ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [TheoryNeeding(Need.Linux)]
    [InlineData("Choose from wrong-part, ", "--fault", "gremlins")]
    [InlineData("sim or sim:FILE", "--from", "serial:PORT")]
    [InlineData("each of the 8 leads", "--fixture-kohms", "10,20")]
    [InlineData("kilohms above 0", "--fixture-kohms", "10,,NaN")]
    public void A_wrong_call_gets_one_line_and_makes_no_port(string message, string option, string value)
    {
        RecordTests.AssertFails(Tool.Run("simulate", "--port", Port, option, value), 2, message);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }
}
