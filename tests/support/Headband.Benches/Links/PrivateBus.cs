using System.Diagnostics;

namespace Headband.Benches;

/// <summary>A D-Bus daemon of the test's own, on a socket in a scratch folder. It can start no services.</summary>
internal sealed class PrivateBus : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Process _daemon;

    public PrivateBus()
    {
        string configuration = _folder.PathOf("bus.conf");
        File.WriteAllText(configuration, $"""
            <busconfig>
              <listen>unix:path={_folder.PathOf("bus")}</listen>
              <auth>EXTERNAL</auth>
              <policy context="default">
                <allow own="*"/>
                <allow send_destination="*"/>
                <allow receive_sender="*"/>
              </policy>
            </busconfig>
            """);
        ProcessStartInfo start = new("dbus-daemon", ["--nofork", "--print-address", $"--config-file={configuration}"]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _daemon = Process.Start(start)!;
        Address = _daemon.StandardOutput.ReadLine() ?? throw new InvalidOperationException(_daemon.StandardError.ReadToEnd());
    }

    public string Address { get; }

    public void Dispose()
    {
        _daemon.Kill();
        _daemon.WaitForExit();
        _daemon.Dispose();
        _folder.Dispose();
    }
}
