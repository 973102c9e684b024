using System.Text.RegularExpressions;

namespace Headband.Board.Tests;

/// <summary>The building pages say what the board files say. A board of your own need not be on them.</summary>
public sealed partial class WiringTests
{
    private static readonly int[] GpioOfAdcChannel = [36, 37, 38, 39, 32, 33, 34, 35];

    [Theory]
    [InlineData(BenchTest.Wrover, 2)]
    [InlineData(BenchTest.YuEeg, 3)]
    public void The_wiring_table_is_the_boards_file(string name, int column)
    {
        Dictionary<string, int> pins = new BenchBoard(name).Pins;
        if (pins.TryGetValue("BatteryChannel", out int channel))
            pins["BatteryChannel"] = GpioOfAdcChannel[channel];

        Assert.Equal(pins, WiringRow().Matches(Page("hardware"))
            .Where(row => row.Groups[column].Success)
            .ToDictionary(row => row.Groups[1].Value, row => int.Parse(row.Groups[column].Value, provider: null)));
        Assert.Distinct(pins.Values);
    }

    [Theory]
    [InlineData(BenchTest.Wrover)]
    [InlineData(BenchTest.YuEeg)]
    public void The_flashing_commands_have_the_boards_image_and_address(string name)
    {
        BenchBoard board = new(name);
        string target = $"nanoff --target {board.Image} --serialport COM3";

        Assert.Contains(
            $"    {target} --update --masserase\n"
            + $"    {target} --deploy --address 0x{board.DeployAddress:X} --image Headband-{name}.bin\n",
            Page("flashing"),
            StringComparison.Ordinal);
    }

    private static string Page(string name) =>
        File.ReadAllText(Repository.PathOf($"docs/building/{name}.md")).ReplaceLineEndings("\n");

    [GeneratedRegex(@"\| `(\w+)` \| (?:(\d+)[^|]*)?\| (?:(\d+)[^|]*)?\|")]
    private static partial Regex WiringRow();
}
