using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Headband.Docs.Tests;

/// <summary>Follows a page's relative links and pictures as GitHub does.</summary>
internal static class Links
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static IEnumerable<string> BrokenIn(string page) => Parse(page).Descendants<LinkInline>()
        .Select(link => link.Url ?? "")
        .Where(url => !url.Contains(':', StringComparison.Ordinal) && !Resolves(page, url));

    private static bool Resolves(string page, string url)
    {
        string[] parts = [.. url.Split('#', 2).Select(Uri.UnescapeDataString)];
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return parts is [_, string anchor] && Path.GetExtension(target) == ".md"
            ? File.Exists(target) && Parse(target).Descendants<HeadingBlock>().Any(h => h.GetAttributes().Id == anchor)
            : Path.Exists(target);
    }

    private static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(page), GitHub);
}
