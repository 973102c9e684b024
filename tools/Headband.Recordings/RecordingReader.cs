using Headband.Recordings.Edf;
using Headband.Recordings.Text;

namespace Headband.Recordings;

/// <summary>Reads a recording a block at a time, in memory that does not grow with its length.</summary>
public abstract class RecordingReader : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private string _path = "";

    public RecordingInfo Info { get; protected init; } = new([]);

    /// <summary>What was assumed, repaired or left out, one sentence each. Show them to the user.</summary>
    public IList<string> Notes { get; } = [];

    /// <summary>Opens a file of any known format, which its contents decide, and checks it from end to end.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, beyond a limit, or holds no usable EEG.</exception>
    /// <exception cref="OptionException">The file leaves something open that an option settles.</exception>
    public static RecordingReader Open(
        string path, ReadOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new ReadOptions();
        if (options.RateHz is not (null or (> 0 and <= Limits.RateHz)))
            throw new OptionException($"--rate must be above 0 and at most {Limits.RateHz:F0} Hz.");
        FileStream file = OpenFile(path);
        try
        {
            ForeignFormats.Refuse(file);
            RecordingReader reader = EdfHeader.IsMeantFor(file)
                ? new EdfReader(file, options, cancellation)
                : new TableReader(file, options, progress, cancellation);
            reader._path = path;
            Check(reader.Info, options);
            return reader;
        }
        catch (Exception failure)
        {
            file.Dispose();
            if (failure is InvalidDataException)
                throw new InvalidDataException($"{path}: {failure.Message}", failure);
            if (failure is OptionException)
                throw new OptionException($"{path}: {failure.Message}");
            throw;
        }
    }

    /// <summary>The next block, or null after the last. The arrays are the caller's to keep or change.</summary>
    public SampleBlock? Read()
    {
        try
        {
            return ReadBlock();
        }
        catch (InvalidDataException failure) when (_path.Length > 0)
        {
            throw new InvalidDataException($"{_path}: {failure.Message}", failure);
        }
    }

    /// <summary>All the blocks that remain, reporting the fraction read.</summary>
    public IEnumerable<SampleBlock> Blocks(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double total = Math.Max(1, Info.Seconds * Info.Channels[0].RateHz);
        long done = 0;
        while (Read() is { } block)
        {
            cancellation.ThrowIfCancellationRequested();
            done += block.Samples[0].Length;
            progress?.Report(Math.Min(1, done / total));
            yield return block;
        }
    }

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected abstract SampleBlock? ReadBlock();

    protected virtual void Dispose(bool disposing)
    {
    }

    private static FileStream OpenFile(string path)
    {
        if (Directory.Exists(path))
            throw new IOException($"{path} is a folder. Name a recording in it.");
        if (!File.Exists(path))
            throw new FileNotFoundException($"{path} does not exist. Check the name and the folder.", path);

        // Shared for writing, so that a recording can be read while it grows.
        FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferBytes);
        if (file.CanSeek)
            return file;
        file.Dispose();
        throw new IOException($"{path} is a pipe, and a recording is read more than once. Save it to a file first.");
    }

    private static void Check(RecordingInfo info, ReadOptions options)
    {
        if (info.Channels.Max(channel => channel.RateHz) is > Limits.RateHz and double rate)
        {
            throw new InvalidDataException(
                $"its rate is {rate:G6} Hz; the limit is {Limits.RateHz:F0} Hz. Check the file, or export it at a lower rate.");
        }

        if (options.AnySignal)
            return;
        if (info.EegChannels.Count == 0)
        {
            throw new InvalidDataException(
                $"it has no EEG, only {PlainText.List(info.Channels.Select(channel => channel.Name))}. "
                + "If some of these are EEG, name them with --eeg.");
        }

        if (info.RateHz < Limits.LowestEegRateHz)
            throw TooSlow(info.RateHz);
    }

    internal static InvalidDataException TooSlow(double rateHz) => new(
        $"it has no usable EEG: its sample rate is {rateHz:G3} Hz, and EEG needs at least {Limits.LowestEegRateHz} Hz. "
        + "Record or export every sample (in Mind Monitor, set the recording interval to Constant).");
}
