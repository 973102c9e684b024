namespace Headband.Testing;

/// <summary>Decides whether a test can run on this machine.</summary>
public static class Prerequisites
{
    /// <summary>The Python that Debian's python3-mne installs into.</summary>
    public const string Python = "/usr/bin/python3";

    private static readonly Lazy<bool> HasMne = new(() => File.Exists(Python) && Processes.Run(
        Python, "-c",
            "import importlib.util as u, sys; sys.exit(not (u.find_spec('mne') and u.find_spec('scipy')))").ExitCode == 0);

    /// <summary>
    /// Why the test is skipped, or null. With CI=true what is missing fails, except ../shared, which nobody can install.
    /// </summary>
    public static string? SkipReason(Need needs)
    {
        if (Environment.GetEnvironmentVariable("CI") == "true")
            needs &= Directory.Exists(Repository.Shared("")) ? 0 : Need.Shared;
        string[] missing = [.. Enum.GetValues<Need>().Where(need => needs.HasFlag(need)).Select(Missing).OfType<string>()];
        return missing.Length == 0 ? null : $"Needs {string.Join(" and ", missing)}.";
    }

    /// <summary>The full path of a program on PATH, or null.</summary>
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists);

    private static string? Missing(Need need) => need switch
    {
        Need.Shared when !Directory.Exists(Repository.Shared("data")) => "the recordings in ../shared",
        Need.Mne when !HasMne.Value => "Debian's python3-mne",
        Need.Gcc when Find("gcc") is null => "gcc",
        Need.DBus when Find("dbus-daemon") is null => "dbus-daemon",
        Need.Linux when !OperatingSystem.IsLinux() => "Linux",
        Need.Git when Find("git") is null || !Path.Exists(Repository.PathOf(".git")) => "git and a git checkout",
        Need.Chromium when Find("chromium") is null => "Chromium",
        Need.Browser when Find("chromium") is null || Find("node") is null
            || !Directory.Exists(Repository.PathOf("tools/companion/node_modules"))
            || !Directory.Exists(Repository.PathOf("tools/companion/dist")) => "Chromium, Node and a built tools/companion",
        _ => null,
    };
}
