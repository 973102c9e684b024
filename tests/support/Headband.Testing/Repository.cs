namespace Headband.Testing;

/// <summary>Paths in and beside the checkout that the tests run from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A path under the optional <c>../shared</c> folder of recordings and the scorer.</summary>
    public static string Shared(string relative) => PathOf(Path.Combine("..", "shared", relative));

    private static string FindRoot()
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "HeadbandFirmware.sln")))
                return folder.FullName;
        }

        throw new InvalidOperationException("The tests must run from inside the checkout.");
    }
}
