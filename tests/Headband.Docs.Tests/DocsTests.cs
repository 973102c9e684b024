namespace Headband.Docs.Tests;

public class DocsTests
{
    // As the repository names them. Hidden files are an editor's or a file manager's.
    private static readonly string[] Files =
    [
        .. Directory.GetFiles(Repository.PathOf("docs"), "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/')),
    ];

    public static TheoryData<string> Pages => [.. Files.Where(IsPage), "README.md", "CONTRIBUTING.md"];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_relative_link_and_picture_resolves(string page) => Assert.Empty(Links.BrokenIn(Repository.PathOf(page)));

    [Fact]
    public void The_docs_hold_pages_and_pictures_only() => Assert.All(Files, file => Assert.True(
        file.StartsWith("docs/images/", StringComparison.Ordinal) ? Path.GetExtension(file) is ".png" or ".svg" : IsPage(file),
        $"{file} is neither a page nor a picture in docs/images."));

    [Fact]
    public void A_missing_page_picture_or_heading_is_found()
    {
        using TempFolder folder = new();
        File.WriteAllText(folder.PathOf("other.md"), "## The `IL` guard, again\n\n    # Code\n");
        File.WriteAllText(folder.PathOf("page.md"), """
            # Top
            [a](#top) [b](other.md#the-il-guard-again) [c](https://example.org/x) `[d](code.md)` [e](#bottom) ![f](gone.png)

            | A table |
            |---|
            | [g](other.md#code) [h](gone.md#top) |
            """);

        Assert.Equal(["#bottom", "gone.png", "other.md#code", "gone.md#top"], Links.BrokenIn(folder.PathOf("page.md")));
    }

    private static bool IsPage(string file) => Path.GetExtension(file) == ".md";
}
