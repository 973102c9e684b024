namespace Headband.Recordings.Edf;

/// <summary>
/// Writes EDF+ from samples of more than 16 bits. Sixteen bits over a converter's whole range are steps of 5.7 µV, so the
/// samples first go to a hidden BDF, and then to an EDF whose ranges are only as wide as the signals turned out to be.
/// A live recording keeps the coarse EDF in place meanwhile.
/// </summary>
internal sealed class NarrowingSink : ISampleSink
{
    private const int TriggerMask = ushort.MaxValue;

    private readonly string _path;
    private readonly string _stagePath;
    private readonly ValueRange[] _ranges;
    private readonly EdfSink _stage;
    private readonly EdfSink? _coarse;
    private RecordingInfo _info;

    public NarrowingSink(string path, RecordingInfo info, bool live)
    {
        (_path, _info) = (path, info);
        _stagePath = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, $".headband-{Path.GetRandomFileName()}.bdf");
        _ranges = [.. info.Channels.Select(_ => new ValueRange())];
        _stage = new EdfSink(_stagePath, info, EdfFlavour.Bdf, live, shownAs: path);
        _coarse = live ? new EdfSink(path, info, EdfFlavour.Edf, live) : null;
    }

    public void Append(int channel, ReadOnlySpan<double> samples)
    {
        _ranges[channel].Add(samples);
        _stage.Append(channel, samples);
        _coarse?.Append(channel, samples);
    }

    public void WriteReady()
    {
        _stage.WriteReady();
        _coarse?.WriteReady();
    }

    public void Annotate(Annotation annotation)
    {
        _stage.Annotate(annotation);
        _coarse?.Annotate(annotation);
    }

    public void Describe(RecordingInfo info)
    {
        _info = info;
        _coarse?.Describe(info);
    }

    public void Complete(ICollection<string> notes)
    {
        _coarse?.Complete([]);
        _coarse?.Dispose();
        _stage.Complete([]);
        using RecordingReader staged = RecordingReader.Open(
            _stagePath, new ReadOptions { AnySignal = true, Unit = Units.Microvolts });
        using EdfSink narrow = new(
            _path, _info with { Channels = [.. _info.Channels.Zip(_ranges, Narrow)] }, EdfFlavour.Edf, live: false)
        {
            EarlierErrorMicrovolts = _stage.WorstErrorMicrovolts,
        };
        foreach (SampleBlock block in staged.Blocks())
        {
            foreach (Annotation annotation in block.Annotations)
                narrow.Annotate(annotation);
            for (int c = 0; c < _ranges.Length; c++)
                narrow.Append(c, IsWideStatus(_info.Channels[c]) ? [.. block.Samples[c].Select(TriggerBits)] : block.Samples[c]);
            narrow.WriteReady();
        }

        narrow.Complete(notes);
        foreach ((Channel channel, ValueRange range) in _info.Channels.Zip(_ranges))
        {
            if (IsWideStatus(channel) && (range.Low < 0 || range.High > TriggerMask))
            {
                notes.Add($"EDF holds 16 bits, so {channel.Name} keeps its trigger codes and loses the bits above them. "
                    + "Write .bdf to keep them.");
            }
        }
    }

    public void Dispose()
    {
        _stage.Dispose();
        _coarse?.Dispose();
        File.Delete(_stagePath);
    }

    private static bool IsWideStatus(Channel channel) => channel.Kind == ChannelKind.Status && !EdfFlavour.Edf.Holds(channel);

    private static double TriggerBits(double status) =>
        double.IsNaN(status) ? status : (long)Math.Floor(status + 1e-6) & TriggerMask;

    private static Channel Narrow(Channel channel, ValueRange range)
    {
        if (EdfFlavour.Edf.Holds(channel))
            return channel;
        if (channel.Kind == ChannelKind.Status)
            return channel with { Scale = new SampleScale(0, TriggerMask, short.MinValue, short.MaxValue) };

        // The margin covers the staged file's rounding, and keeps the extremes from passing for rails.
        double margin = Math.Abs(channel.Scale.Step) + (range.Span / 1000);
        return channel with { Scale = EdfNumber.Around(range.Low - margin, range.High + margin, EdfFlavour.Edf) };
    }
}
