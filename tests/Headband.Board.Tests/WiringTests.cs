using System.Text.RegularExpressions;

namespace Headband.Board.Tests;

/// <summary>The building pages say what the board files say. A board of your own need not be on them.</summary>
public sealed partial class WiringTests
{
    private static readonly int[] ClassicAdcPins = [36, 37, 38, 39, 32, 33, 34, 35];
    private static readonly int[] S3StrappingPins = [0, 3, 45, 46];

    [Theory]
    [InlineData(BenchTest.S3DevKit, 2)]
    [InlineData(BenchTest.Wrover, 3)]
    [InlineData(BenchTest.YuEeg, 4)]
    public void The_wiring_table_is_the_boards_file(string name, int column)
    {
        Dictionary<string, int> pins = GpiosOf(name);

        Assert.Equal(pins, WiringRow().Matches(Page("hardware"))
            .Where(row => row.Groups[column].Success)
            .ToDictionary(row => row.Groups[1].Value, row => int.Parse(row.Groups[column].Value, provider: null)));
        Assert.Distinct(pins.Values);
    }

    [Fact]
    public void Nothing_wired_to_the_recommended_board_can_change_how_it_boots() =>
        Assert.Empty(GpiosOf(BenchTest.S3DevKit).Values.Intersect(S3StrappingPins));

    [Theory]
    [InlineData(BenchTest.S3DevKit)]
    [InlineData(BenchTest.Wrover)]
    [InlineData(BenchTest.YuEeg)]
    public void The_flashing_page_has_the_boards_image_and_address(string name)
    {
        BenchBoard board = new(name);
        Assert.Contains(
            $"| `{name}` | `{board.Image}` | `0x{board.DeployAddress:X}` |\n", Page("flashing"), StringComparison.Ordinal);
    }

    private static Dictionary<string, int> GpiosOf(string name)
    {
        BenchBoard board = new(name);
        Dictionary<string, int> pins = board.Pins;
        if (pins.TryGetValue("BatteryChannel", out int channel))
            pins["BatteryChannel"] = board.Image.Contains("S3", StringComparison.Ordinal) ? channel + 1 : ClassicAdcPins[channel];
        return pins;
    }

    private static string Page(string name) =>
        File.ReadAllText(Repository.PathOf($"docs/building/{name}.md")).ReplaceLineEndings("\n");

    [GeneratedRegex(@"\| `(\w+)` \| (?:(\d+)[^|]*)?\| (?:(\d+)[^|]*)?\| (?:(\d+)[^|]*)?\|")]
    private static partial Regex WiringRow();
}
