namespace Headband.Transports;

/// <summary>A symbolic link that gives a pseudo-terminal a name of the user's choosing, for as long as it lives.</summary>
internal sealed class TerminalLink : IDisposable
{
    private readonly string _path;
    private readonly string _target;

    public TerminalLink(string path, PseudoTerminal terminal)
    {
        _path = Path.GetFullPath(path);
        _target = terminal.Path;
        if (IsLeftOver())
            File.Delete(_path);
        if (Path.Exists(_path))
            throw new IOException($"{path} already exists. Choose another path for the port, or remove it if nothing uses it.");
        if (!Directory.Exists(Path.GetDirectoryName(_path)))
            throw new IOException($"The folder of {path} does not exist. Create it, or choose another path for the port.");
        File.CreateSymbolicLink(_path, _target);
    }

    public void Dispose()
    {
        if (new FileInfo(_path).LinkTarget == _target)
            File.Delete(_path);
    }

    // A killed program leaves a link to a terminal that is gone, or whose number the system has just given to us.
    private bool IsLeftOver() =>
        new FileInfo(_path).LinkTarget is string target
        && Path.GetDirectoryName(target) == Path.GetDirectoryName(_target)
        && (target == _target || !Path.Exists(target));
}
