using Headband.Recordings.Edf;
using Headband.Recordings.Text;

namespace Headband.Recordings;

/// <summary>Writes BDF+, EDF+, CSV or TSV, as the extension says, in memory that does not grow with the length.</summary>
public sealed class RecordingWriter : IDisposable
{
    private readonly ISampleSink _sink;
    private readonly bool _live;
    private readonly List<string> _notes = [];
    private RecordingInfo _info;
    private long _frames;
    private bool _finished;

    private RecordingWriter(RecordingInfo info, ISampleSink sink, bool live) => (_info, _sink, _live) = (info, sink, live);

    /// <summary>
    /// After <see cref="Complete"/>: what was padded, rounded or put elsewhere, one sentence each. Show them to the user.
    /// </summary>
    public IReadOnlyList<string> Notes => _notes;

    internal RecordingInfo Info => _info;

    /// <summary>
    /// The file appears at <see cref="Complete"/>, whole, or not at all. It is refused if it is one of the inputs.
    /// </summary>
    public static RecordingWriter Create(string path, RecordingInfo info, params IEnumerable<string> inputs) =>
        Open(path, info, live: false, [.. inputs]);

    /// <summary>
    /// The file appears at once and is readable up to the last whole second at any moment, even if the process is killed.
    /// Disposing the writer completes it.
    /// </summary>
    public static RecordingWriter CreateLive(string path, RecordingInfo info, params IEnumerable<string> inputs) =>
        Open(path, info, live: true, [.. inputs]);

    /// <summary>Throws what creating a writer would about the path, so that a device need not be opened first.</summary>
    public static void Check(string path, params IEnumerable<string> inputs)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not (".BDF" or ".EDF" or ".CSV" or ".TSV"))
            throw new OptionException($"The extension of '{path}' names no output format. End it in .bdf, .edf, .csv or .tsv.");
        foreach (string file in FilesOf(path))
            OutputFile.Check(file, inputs.SelectMany(FilesOf));
    }

    /// <summary>Adds samples and annotations. NaN is stored as missing; the block brings its own gap annotations.</summary>
    public void Write(SampleBlock block)
    {
        foreach (Annotation annotation in block.Annotations)
            Annotate(annotation);
        for (int c = 0; c < _info.Channels.Count; c++)
            _sink.Append(c, block.Samples[c]);
        _frames += block.Samples[0].Length;
        _sink.WriteReady();
    }

    /// <summary>Adds one frame of converter codes, a code a channel on that channel's scale. BDF stores them unchanged.</summary>
    public void WriteCodes(ReadOnlySpan<int> frame)
    {
        for (int c = 0; c < _info.Channels.Count; c++)
            _sink.Append(c, [_info.Channels[c].Scale.ToPhysical(frame[c])]);
        _frames++;
        _sink.WriteReady();
    }

    /// <summary>Adds frames that were lost, and their annotation, so that later samples keep their time.</summary>
    public void WriteGap(long frames)
    {
        double rateHz = _info.Channels[0].RateHz;
        if (frames > 0)
            Annotate(new Annotation(_frames / rateHz, frames / rateHz, Annotation.Gap));
        for (long i = 0; i < frames; i++, _frames++)
        {
            for (int c = 0; c < _info.Channels.Count; c++)
                _sink.Append(c, [double.NaN]);
            _sink.WriteReady();
        }
    }

    /// <summary>Adds an annotation. It can come early, late or in a burst, at any time before <see cref="Complete"/>.</summary>
    public void Annotate(Annotation annotation)
    {
        if (PlainText.OneLine(annotation.Text) is { Length: > 0 } text)
            _sink.Annotate(annotation with { Text = text });
    }

    public void Complete()
    {
        if (_finished)
            return;
        _finished = true;
        _sink.Complete(_notes);
    }

    public void Dispose()
    {
        using (_sink)
        {
            if (_live)
                Complete();
            _finished = true;
        }
    }

    /// <summary>Starts the <see cref="RawCopy"/> of a live recording.</summary>
    internal static RecordingWriter CreateRawCopy(string recording, RecordingInfo info) =>
        new(info, new EdfSink(RawCopy.PathFor(recording), info, EdfFlavour.Bdf, live: true), live: true);

    /// <summary>A recording's file and, for a table, those that hold its annotations and its provenance.</summary>
    internal static IEnumerable<string> FilesOf(string path) =>
        AnnotationTable.PathFor(path) is { } beside ? [path, beside, AboutFile.PathFor(path)] : [path];

    /// <summary>Stores a start or a rate that has been measured since the file was begun.</summary>
    internal void Describe(RecordingInfo info) => _sink.Describe(_info = info);

    private static RecordingWriter Open(string path, RecordingInfo info, bool live, string[] inputs)
    {
        Check(path, inputs);
        ISampleSink sink = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".BDF" => new EdfSink(path, info, EdfFlavour.Bdf, live),
            ".EDF" when info.Channels.All(EdfFlavour.Edf.Holds) => new EdfSink(path, info, EdfFlavour.Edf, live),
            ".EDF" => new NarrowingSink(path, info, live),
            ".CSV" => new TableSink(path, info, ',', live),
            _ => new TableSink(path, info, '\t', live),
        };
        return new RecordingWriter(info, sink, live);
    }
}
