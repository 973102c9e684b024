using Headband.Cleaning;
using Headband.Cli.Plotting;
using Headband.Lab;
using Headband.Recordings;

namespace Headband.Cli;

/// <summary>The files of one <c>clean</c>. None of the outputs appears until all are ready.</summary>
internal sealed class CleanJob
{
    private readonly string _output;
    private readonly string? _events;
    private readonly string? _plot;
    private readonly List<string> _files;

    /// <summary>Checks the paths, so that a wrong one is refused before any work.</summary>
    public CleanJob(string input, string output, string? events, string? plot)
    {
        (Input, _output, _events, _plot) = (input, output, events, plot);
        if (plot is not null && !plot.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new UsageException($"--plot writes a PNG. End '{plot}' in .png.");
        _files = CheckPaths([input], output, events, plot);
    }

    public string Input { get; }

    /// <summary>Refuses an output that cannot be written, or that is an input or another output.</summary>
    /// <returns>Every file that is read or written.</returns>
    public static List<string> CheckPaths(string[] inputs, string recording, params string?[] others)
    {
        RecordingWriter.Check(recording, inputs);
        string[] read = [.. inputs.SelectMany(RecordingWriter.FilesOf)];
        List<string> files = [.. read];
        foreach (string path in RecordingWriter.FilesOf(recording).Concat(others).OfType<string>())
        {
            OutputFile.Check(path, read);
            if (files.Any(other => OutputFile.AreSame(other, path)))
                throw new UsageException($"{path} is named for two outputs. Give each its own name.");
            files.Add(path);
        }

        return files;
    }

    public void RunDevice(RecordingReader source, FrontalPair frontal, CleaningSettings settings, CancellationToken cancellation)
    {
        using CleaningReader cleaning = new(source, frontal, settings);
        using Outputs outputs = new(this, cleaning.Info, frontal, DeviceMethod.MethodName);
        cleaning.BlinkFound += outputs.AddBlink;
        cleaning.SourceRead += outputs.AddBefore;
        using (ProgressDisplay progress = ProgressDisplay.Start("Cleaning"))
        {
            foreach (SampleBlock block in cleaning.Blocks(progress, cancellation))
                outputs.AddAfter(block);
            outputs.Complete();
        }

        outputs.Summarize([.. source.Notes, .. cleaning.Notes]);
    }

    public void RunOffline(
        RecordingReader source, FrontalPair? frontal, IOfflineMethod method, IReadOnlyDictionary<string, string> options,
        CancellationToken cancellation)
    {
        MemoryNeed.Require(source.Info);
        OfflineCleaning result;
        using (ProgressDisplay progress = ProgressDisplay.Start($"Cleaning by {method.Name}"))
        {
            result = OfflineCleaning.Run(
                Recording.ReadAll(source, null, cancellation), frontal, method, options, _files, progress, cancellation);
        }

        using RecordingReader before = result.Before.OpenReader(), after = result.After.OpenReader();
        using Outputs outputs = new(this, after.Info, frontal, method.Name);
        foreach (Blink blink in result.Blinks)
            outputs.AddBlink(blink);
        foreach ((SampleBlock raw, SampleBlock cleaned) in before.Blocks(null, cancellation)
            .Zip(after.Blocks(null, cancellation)))
        {
            outputs.AddBefore(raw);
            outputs.AddAfter(cleaned);
        }

        outputs.Complete();
        foreach (string line in result.Notes)
            Console.WriteLine(line);
        outputs.Summarize(source.Notes);
    }

    private sealed class Outputs : IDisposable
    {
        private readonly CleanJob _job;
        private readonly RecordingInfo _info;
        private readonly FrontalPair? _frontal;
        private readonly string _method;
        private readonly RecordingWriter? _writer;
        private readonly BlinkTable? _events;
        private readonly OutputFile? _picture;
        private readonly ExcerptFinder? _finder;
        private readonly List<string> _notes = [];
        private int _blinks;

        public Outputs(CleanJob job, RecordingInfo info, FrontalPair? frontal, string method)
        {
            (_job, _info, _frontal, _method) = (job, info, frontal, method);
            try
            {
                _writer = RecordingWriter.Create(job._output, info);
                _events = job._events is null ? null : new BlinkTable(job._events);
                _picture = job._plot is null ? null : OutputFile.Create(job._plot);
                _finder = job._plot is null ? null : new ExcerptFinder(info, frontal);
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        public void AddBefore(SampleBlock block) => _finder?.AddBefore(block);

        public void AddAfter(SampleBlock block)
        {
            _writer!.Write(block);
            _finder?.AddAfter(block);
        }

        public void AddBlink(Blink blink)
        {
            _blinks++;
            _events?.Add(blink);
            _finder?.AddBlink(blink);
        }

        public void Complete()
        {
            string title = Path.GetFileName(_job.Input) + (_method == DeviceMethod.MethodName ? "" : $", cleaned by {_method}");
            if (_picture is not null)
                _notes.AddRange(BeforeAfterPlot.Save(_picture.Stream, _finder!.Finish(), title));
            _writer!.Complete();
            _events?.Commit();
            _picture?.Commit();
        }

        public void Summarize(IEnumerable<string> notes)
        {
            InputOptions.ShowNotes([.. notes, .. _writer!.Notes, .. _notes]);
            if (_frontal is { } pair && (_blinks > 0 || _method == DeviceMethod.MethodName))
            {
                Console.WriteLine($"Found {Wording.Count(_blinks, "blink")} on {_info.Channels[pair.Left].Name} and "
                    + $"{_info.Channels[pair.Right].Name}.");
            }

            Console.WriteLine($"Wrote {_job._output}: {Wording.Shape(_info)}.");
            foreach (string path in new[] { _job._events, _job._plot }.OfType<string>())
                Console.WriteLine($"Wrote {path}.");
        }

        public void Dispose()
        {
            _writer?.Dispose();
            _events?.Dispose();
            _picture?.Dispose();
        }
    }
}
