using System.Text.Json;

namespace Headband.Recordings.Text;

/// <summary>Turns the JSON in a header into lines of a key and its values, so that one reader serves both.</summary>
internal static class JsonLines
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>The header with its JSON unfolded, which may span lines or stand behind comment marks.</summary>
    public static string[] Unfold(string[] header)
    {
        string text = string.Join('\n', header.Select(line => line.TrimStart('#', '%', ' ')));
        int start = text.IndexOf('{', StringComparison.Ordinal), end = text.LastIndexOf('}') + 1;
        if (start < 0 || end <= start)
            return header;
        try
        {
            using JsonDocument json = JsonDocument.Parse(text[start..end], Lenient);
            return [.. text[..start].Split('\n'), .. Lines(json.RootElement, "", ""), .. text[end..].Split('\n')];
        }
        catch (Exception notJson) when (notJson is JsonException or InvalidOperationException)
        {
            // Such as a Python dictionary, which reads well enough as keys and values.
            return header;
        }
    }

    /// <summary>A key takes its parent's with it where that is a list, as of channels, or names a sensor.</summary>
    private static IEnumerable<string> Lines(JsonElement element, string parent, string key) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject()
            .SelectMany(member => Lines(member.Value, ChannelNames.KindOf(key) is null ? parent : key, member.Name)),
        JsonValueKind.Array when element.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Object) =>
            element.EnumerateArray().SelectMany(item => Lines(item, key, "")),
        JsonValueKind.Array => [$"{parent} {key}: {string.Join('|', element.EnumerateArray())}|"],
        _ => [$"{parent} {key}: {element}|"],
    };
}
