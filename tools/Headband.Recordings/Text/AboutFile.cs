using System.Text;

namespace Headband.Recordings.Text;

/// <summary>
/// Keeps a table's <see cref="Provenance"/> in NAME.csv.about, a word to a line after the mark. Lines above a table's heading
/// would break the programs that read it.
/// </summary>
internal sealed class AboutFile : IDisposable
{
    private const int MostCharacters = 4096;

    private readonly string _path;
    private readonly bool _live;
    private OutputFile? _output;

    public AboutFile(string tablePath, bool live)
    {
        (_path, _live) = (PathFor(tablePath), live);
        if (File.Exists(_path) && Read(tablePath).Words.Count == 0)
            throw new OptionException($"{_path} holds something else, and would be replaced. Choose another output.");
    }

    public static string PathFor(string tablePath) => tablePath + ".about";

    public static Provenance Read(string tablePath)
    {
        if (!File.Exists(PathFor(tablePath)))
            return Provenance.None;
        using StreamReader reader = new(
            new FileStream(PathFor(tablePath), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        char[] text = new char[MostCharacters];
        return PlainText.OneLine(new string(text, 0, reader.ReadBlock(text))).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            is [Provenance.Mark, .. string[] words] ? new(words) : Provenance.None;
    }

    public void Write(Provenance provenance)
    {
        if (provenance.Words.Count == 0)
            return;
        bool isNew = _output is null;
        _output ??= OutputFile.Create(_path);

        // Over the old text in one write, so that a killed recorder leaves one or the other.
        byte[] text =
            Encoding.UTF8.GetBytes(string.Concat(provenance.Words.Prepend(Provenance.Mark).Select(word => word + "\n")));
        _output.Stream.Position = 0;
        _output.Stream.Write(text);
        _output.Stream.SetLength(text.Length);
        if (_live && isNew)
            _output.Publish();
    }

    public void Complete()
    {
        // That of an earlier recording under the same name must not pass for this one's.
        if (_output is null)
            File.Delete(_path);
        else if (!_live)
            _output.Commit();
    }

    public void Dispose() => _output?.Dispose();
}
