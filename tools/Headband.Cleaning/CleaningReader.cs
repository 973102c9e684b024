using Headband.Dsp;
using Headband.Recordings;

namespace Headband.Cleaning;

/// <summary>
/// Reads another recording through the device's own cleaner. It has the source's channels, rates and length, aligned sample
/// for sample, and an annotation over every changed sample. The source stays the caller's to dispose.
/// </summary>
public sealed class CleaningReader : RecordingReader
{
    private const double LowestRateHz = 100;
    private const double HighestRateHz = 2048;
    private const int MostChannels = 128;
    private const int OthersInGroup = CleanerOptions.MaxChannels - 2;

    private readonly RecordingReader _source;
    private readonly Lane?[] _laneOfChannel;
    private readonly Lane[] _lanes;
    private readonly ChannelGroup[] _groups;
    private readonly ChangeAnnotator _changes;
    private readonly PairScout _scout;
    private readonly int _delayFrames;
    private readonly double _seconds;
    private long _frame;
    private bool _anyBlink;
    private bool _ended;

    /// <exception cref="InvalidDataException">The rate or the number of channels is beyond the cleaner.</exception>
    public CleaningReader(RecordingReader source, FrontalPair frontal, CleaningSettings? settings = null)
    {
        settings ??= new CleaningSettings();
        (_source, Info, _seconds, _delayFrames) = (source, source.Info.AsCleaned(), source.Info.Seconds, settings.DelayFrames);
        Check(Info, frontal);
        _changes = new ChangeAnnotator(_seconds);
        _changes.BlinkSettled += blink => BlinkFound?.Invoke(blink);
        _laneOfChannel = [.. Info.Channels.Select(channel => channel.Kind == ChannelKind.Eeg
            && HasUsableRate(channel) ? new Lane(channel, _changes) : null)];
        _lanes = [.. _laneOfChannel.OfType<Lane>()];
        Lane left = _laneOfChannel[frontal.Left]!, right = _laneOfChannel[frontal.Right]!;
        _groups = [.. _lanes.Except([left, right]).Chunk(OthersInGroup).DefaultIfEmpty([]).Select((others, g) =>
            new ChannelGroup([.. _lanes.Intersect([left, right, .. others])], left, right, ownsFrontal: g == 0, settings))];
        _scout = new PairScout(Info, frontal, _laneOfChannel, settings);
        if (Info.EegChannels.Where(c => _laneOfChannel[c] is null).Select(c => Info.Channels[c].Name).ToList() is [_, ..] passed)
        {
            Notes.Add(
                $"These are not at {LowestRateHz} to {HighestRateHz} Hz and pass through uncleaned: {PlainText.List(passed)}.");
        }
    }

    /// <summary>Raised during <see cref="RecordingReader.Read"/>, in the order of time.</summary>
    public event Action<Blink>? BlinkFound;

    /// <summary>Raised with each block of the source, before it is cleaned.</summary>
    public event Action<SampleBlock>? SourceRead;

    protected override SampleBlock? ReadBlock()
    {
        if (_ended)
            return null;
        SampleBlock? block = _source.Read();
        _ended = block is null;
        if (block is null)
            Flush();
        else
            Feed(block);

        double[][] samples = [.. _laneOfChannel.Select((lane, c) => lane?.TakeCleaned(_ended) ?? block?.Samples[c] ?? [])];
        List<Annotation> annotations = [.. block?.Annotations ?? []];
        if (_ended)
            _changes.Finish(annotations);
        else
            _changes.Settle(_lanes.Min(lane => lane.SecondsCleaned), annotations);
        return new SampleBlock(samples, annotations);
    }

    private static bool HasUsableRate(Channel channel) => channel.RateHz is >= LowestRateHz and <= HighestRateHz;

    private static void Check(RecordingInfo info, FrontalPair frontal)
    {
        if (info.EegChannels.Count > MostChannels)
        {
            throw new InvalidDataException(
                $"The recording has {info.EegChannels.Count} EEG channels, and the cleaner takes at most {MostChannels}. "
                + "Choose some with --eeg; the rest pass through.");
        }

        Channel[] pair = [info.Channels[frontal.Left], info.Channels[frontal.Right]];
        if (pair.FirstOrDefault(channel => !HasUsableRate(channel)) is { } odd)
        {
            throw new InvalidDataException(
                $"{odd.Name} is sampled at {odd.RateHz:G7} Hz, and the cleaner takes {LowestRateHz} to {HighestRateHz} Hz. "
                + "Resample the recording first.");
        }
    }

    private void Feed(SampleBlock block)
    {
        SourceRead?.Invoke(block);
        for (int c = 0; c < _laneOfChannel.Length; c++)
            _laneOfChannel[c]?.Add(block.Samples[c]);
        Run(_lanes.Min(lane => lane.FramesReady));
    }

    /// <summary>Lanes that have run out give missing frames, and those push the last real ones out of the delay line.</summary>
    private void Flush()
    {
        foreach (Lane lane in _lanes)
            lane.Finish();
        Run(_lanes.Max(lane => lane.FramesReady));
        if (!_anyBlink && WhyNoBlink(_groups[0].Cleaner.State) is { } reason)
            Notes.Add(reason);
        Run(_delayFrames);
        if (_scout.Advice() is { } advice)
            Notes.Add(advice);
    }

    private static string? WhyNoBlink(LearningState state) => state switch
    {
        LearningState.Settling => "The recording ended while the cleaner was still settling, so nothing was cleaned.",
        LearningState.NoFrontalSignal =>
            "Both frontal channels are flat or railed, so nothing was cleaned. Choose others with --frontal.",
        LearningState.FrontalDuplicated =>
            "The frontal channels are copies of each other, so nothing was cleaned. Choose others with --frontal.",
        _ => null,
    };

    private void Run(int frames)
    {
        for (long end = _frame + frames; _frame < end; _frame++)
        {
            foreach (Lane lane in _lanes)
                lane.NextFrame();
            bool found = _groups[0].Step().HasFlag(FrameTraits.BlinkFound);
            if (found)
                Report(_groups[0].Cleaner.Blink);
            _scout.Step(found);
            for (int g = 1; g < _groups.Length; g++)
                _groups[g].Step();
        }
    }

    private void Report(BlinkEvent found)
    {
        double Seconds(int age) => Math.Clamp((double)(_frame - age) / CleanerOptions.RateHz, 0, _seconds);

        Blink blink = new(Seconds(found.StartAge), Seconds(found.PeakAge), Seconds(found.EndAge),
            found.AmplitudeCodes * SampleScale.Gain24.Step);
        _anyBlink = true;
        _changes.AddBlink(blink);
    }
}
