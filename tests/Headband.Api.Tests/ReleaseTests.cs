namespace Headband.Api.Tests;

/// <summary>A program written against any assembly of a release must keep working.</summary>
public class ReleaseTests
{
    [Theory]
    [InlineData("api-v1.txt")]
    public void Nothing_that_was_released_has_changed(string release)
    {
        // To compare with, and for the next release to keep.
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "api.txt"), Product.Surface.Lines());
        Surface released = Surface.Parse(File.ReadLines(Repository.PathOf($"tests/vectors/{release}")));

        string[] breaks = [.. released.BreaksIn(Product.Surface)];

        Assert.NotEmpty(released.Lines());
        Assert.True(breaks.Length == 0, string.Join('\n', breaks));
    }
}
