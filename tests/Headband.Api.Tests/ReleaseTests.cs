namespace Headband.Api.Tests;

/// <summary>A program written against any assembly of a release must keep working.</summary>
public class ReleaseTests
{
    /// <summary>The one constant that each release must change.</summary>
    private const string Version = "Headband.Firmware.FirmwareVersion lost: const String Text =";

    [Theory]
    [InlineData("api-v1.txt")]
    [InlineData("api-v2.txt")]
    [InlineData("api-v3.txt")]
    public void Nothing_that_was_released_has_changed(string release)
    {
        // To compare with, and for the next release to keep.
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "api.txt"), Product.Surface.Lines());
        Surface released = Surface.Parse(File.ReadLines(Repository.PathOf($"tests/vectors/{release}")));

        string[] breaks = [.. released.BreaksIn(Product.Surface).Where(b => !b.Contains(Version, StringComparison.Ordinal))];

        Assert.NotEmpty(released.Lines());
        Assert.True(breaks.Length == 0, string.Join('\n', breaks));
    }
}
