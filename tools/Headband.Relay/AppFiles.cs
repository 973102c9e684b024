using System.Text.Json;

namespace Headband.Relay;

internal sealed record AppFile(string ContentType, byte[] Content);

/// <summary>The built app, read once. A request is only ever looked up here, so no path in one reaches the disk.</summary>
internal sealed class AppFiles
{
    private const string Page = "index.html";
    private const string HowToBuild = "Install Node 20.19 or later, and run 'npm ci' and 'npm run build' in tools/companion";

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".txt"] = "text/plain; charset=utf-8",
        [".webmanifest"] = "application/manifest+json",
        [".svg"] = "image/svg+xml",
        [".png"] = "image/png",
    };

    private readonly Dictionary<string, AppFile> _byPath = [];

    /// <param name="folder">Null for the copy that the build put beside this tool.</param>
    /// <param name="source">What the app's connect button calls the headband behind the WebSocket.</param>
    public static AppFiles Load(string? folder, string source)
    {
        string root = folder ?? Path.Combine(AppContext.BaseDirectory, "companion");
        if (!File.Exists(Path.Combine(root, Page)))
        {
            throw new FileNotFoundException(folder is null
                ? $"This headband tool was built without the companion app. {HowToBuild}; then build the tool again, "
                    + "or pass --files tools/companion/dist."
                : $"There is no built companion app in {folder}. {HowToBuild}; the app is then in its dist folder.");
        }

        AppFiles files = new();
        foreach (string file in Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories))
        {
            if (ContentTypes.TryGetValue(Path.GetExtension(file), out string? type))
            {
                files._byPath["/" + Path.GetRelativePath(root, file).Replace('\\', '/')] =
                    new AppFile(type, File.ReadAllBytes(file));
            }
        }

        files._byPath["/"] = files._byPath["/" + Page];
        files._byPath["/source.json"] = new AppFile("application/json", JsonSerializer.SerializeToUtf8Bytes(new { source }));
        return files;
    }

    public AppFile? Find(string path) => _byPath.GetValueOrDefault(path);
}
