using System.Text.RegularExpressions;

namespace Headband.Board.Tests;

public sealed partial class WiringTests
{
    private static readonly int[] GpioOfAdcChannel = [36, 37, 38, 39, 32, 33, 34, 35];

    [Fact]
    public void The_wiring_table_is_the_pin_map()
    {
        Dictionary<string, int> map = Numbers(Constant(), "firmware/Headband.App/Pins.cs");
        map.Remove("SeriesOhms");
        map["BatteryChannel"] = GpioOfAdcChannel[map["BatteryChannel"]];

        Assert.Equal(map, Numbers(TableRow(), "docs/building/hardware.md"));
        Assert.Distinct(map.Values);
    }

    private static Dictionary<string, int> Numbers(Regex pattern, string file) =>
        pattern.Matches(File.ReadAllText(Repository.PathOf(file)))
            .ToDictionary(match => match.Groups[1].Value, match => int.Parse(match.Groups[2].Value, provider: null));

    [GeneratedRegex(@"const int (\w+) = (\d+);")]
    private static partial Regex Constant();

    [GeneratedRegex(@"\| `(\w+)` \| (\d+) \|")]
    private static partial Regex TableRow();
}
