namespace Headband.Recordings;

/// <summary>
/// A file that appears whole or not at all. It is written beside its destination and renamed by <see cref="Commit"/>;
/// disposed before that, it leaves nothing behind and an older file untouched.
/// </summary>
public sealed class OutputFile : IDisposable
{
    private const int MostLinks = 40;

    private readonly string _destination;
    private readonly string _temporary;

    private OutputFile(string shown, string destination)
    {
        _destination = destination;
        _temporary = Path.Combine(Path.GetDirectoryName(destination)!, $".headband-{Path.GetRandomFileName()}.part");
        try
        {
            Stream = new OutputStream(_temporary, FileMode.CreateNew, shown);
        }
        catch (IOException failure)
        {
            throw OutputStream.Explain(failure, _temporary, shown);
        }
    }

    public FileStream Stream { get; }

    /// <summary>Starts an output, unless it is one of the inputs under any name.</summary>
    public static OutputFile Create(string path, params IEnumerable<string> inputs)
    {
        Check(path, inputs);
        return CreateAs(path, path);
    }

    /// <summary>Starts an output that errors call by another name, because it is a hidden step towards that file.</summary>
    internal static OutputFile CreateAs(string path, string shown)
    {
        try
        {
            return new OutputFile(shown, Resolve(path));
        }
        catch (UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write {shown}: its folder does not allow it. Choose another folder.");
        }
    }

    /// <summary>Throws what <see cref="Create"/> would about the path, so that long work need not start.</summary>
    public static void Check(string path, params IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new OptionException("An output's name is empty. Give a file name.");
        string destination = Resolve(path);
        if (inputs.Any(input => AreSame(input, destination)))
        {
            throw new OptionException(
                $"{path} is also an input, and an input is never overwritten. Choose another name for the output.");
        }

        if (Directory.Exists(destination) || Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            throw new OptionException($"{path} is a folder or a device. Give a file name for the output.");
        if (!Directory.Exists(Path.GetDirectoryName(destination)))
            throw new IOException($"Cannot write {path}: its folder does not exist. Create the folder first.");
        if (new FileInfo(destination) is { Exists: true, IsReadOnly: true })
            throw new IOException($"Cannot write {path}: it is read-only. Choose another name.");
    }

    /// <summary>Puts the finished file in place.</summary>
    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        Publish();
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException)
        {
            // A full disk fails the last flush too. The write that first met it has already said so.
        }

        File.Delete(_temporary);
    }

    /// <summary>Whether two paths lead to one file. A hard link needs no check: renaming over it spares its twin.</summary>
    internal static bool AreSame(string first, string second) => string.Equals(
        Resolve(first), Resolve(second), OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase);

    /// <summary>Puts the file in place and leaves it open, for a live recording to grow.</summary>
    internal void Publish() => File.Move(_temporary, _destination, overwrite: true);

    /// <summary>The full path with every symbolic link followed, in its folders too.</summary>
    private static string Resolve(string path, int links = 0)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        if (links > MostLinks)
            throw new IOException($"{path} is a loop of symbolic links. Choose another name.");
        folder = Resolve(folder, links);
        path = Path.Combine(folder, Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is { } target ? Resolve(Path.Combine(folder, target), links + 1) : path;
    }
}
