using System.ComponentModel;
using System.Diagnostics;

namespace Headband.Cli;

/// <summary>
/// Opens a secret address in the user's browser. Other users can read a command line, so the browser is given a file that only
/// this user can read, which leads on to the address.
/// </summary>
internal sealed class PageOpener : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("headband-");

    /// <summary>Prints the address, and opens it if someone is at the terminal or BROWSER names a program.</summary>
    public static PageOpener? Show(Uri address)
    {
        Console.Error.WriteLine($"Open {address} in Chrome or Edge, and choose the headband there.");
        string? browser = Environment.GetEnvironmentVariable("BROWSER") is { Length: > 0 } named ? named : null;
        if (browser is null && Console.IsErrorRedirected)
            return null;

        PageOpener? opener = null;
        try
        {
            (opener = new()).Open(address, browser);
        }
        catch (Exception none) when (none is Win32Exception or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine("No browser could be started, so open the address yourself.");
        }

        return opener;
    }

    public void Dispose()
    {
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // The key in it is of no use any more.
        }
    }

    private void Open(Uri address, string? browser)
    {
        string file = Path.Combine(_folder.FullName, "open.html");
        File.WriteAllText(file, $"""<!doctype html><meta http-equiv="refresh" content="0; url={address}">""");
        browser ??= OperatingSystem.IsWindows() ? null : OperatingSystem.IsMacOS() ? "open" : "xdg-open";

        // A browser that starts here must not read the markers, write among the results, or end at the Ctrl-C meant for us.
        const string Detached = """trap '' INT; exec "$0" "$1" </dev/null >/dev/null 2>&1""";
        ProcessStartInfo start = browser is null ? new(file) { UseShellExecute = true }
            : OperatingSystem.IsWindows() ? new(browser, [file]) { UseShellExecute = true }
            : new("/bin/sh", ["-c", Detached, browser, file]);
        Process.Start(start)?.Dispose();
    }
}
