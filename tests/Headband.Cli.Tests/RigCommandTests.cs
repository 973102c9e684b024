using System.Xml.Linq;

namespace Headband.Cli.Tests;

public sealed class RigCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void The_simulated_board_passes_every_check()
    {
        ProcessResult run = Tool.Run("rig", "--from", "sim", "--seconds", "5", "--junit", _folder.PathOf("rig.xml"));
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("11 passed, 0 failed, 0 skipped", run.Output, StringComparison.Ordinal);
        Assert.Equal(11, XDocument.Load(_folder.PathOf("rig.xml")).Descendants("testcase").Count());
    }

    [Fact]
    public void A_failure_exits_1_and_is_still_written_down()
    {
        const string Slow = "injection,loss,latency,cpu";
        ProcessResult run = Tool.Run(
            "rig", "--from", "sim", "--channels", "4", "--skip", Slow, "--junit", _folder.PathOf("rig.xml"));
        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith("headband: The identity check failed.", run.Error, StringComparison.Ordinal);
        Assert.Contains("6 passed, 1 failed, 4 skipped", run.Output, StringComparison.Ordinal);
        Assert.Single(XDocument.Load(_folder.PathOf("rig.xml")).Descendants("failure"));
    }

    [Theory]
    [InlineData("--skip", "everything")]
    [InlineData("--seconds", "NaN")]
    [InlineData("--cable", "sim")]
    public void A_wrong_option_exits_2_and_names_itself(string option, string value)
    {
        ProcessResult run = Tool.Run("rig", "--from", "sim", option, value);
        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"headband: {option} ", run.Error, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();
}
