namespace Headband.Recordings;

/// <summary>What is known about a recording before its samples are read. A writer needs only the channels.</summary>
public sealed record RecordingInfo(IReadOnlyList<Channel> Channels)
{
    /// <summary>The format that was read, such as <c>BDF+</c> or <c>OpenBCI</c>.</summary>
    public string Format { get; init; } = "";

    /// <summary>The clock time of the first sample: to the millisecond in a headband's recording, else to the second.</summary>
    public DateTime? Start { get; init; }

    /// <summary>The length at <see cref="RateHz"/>, gaps included.</summary>
    public long Samples { get; init; }

    /// <summary>The highest rate among the EEG channels, or among all if none is EEG.</summary>
    public double RateHz => Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Max(channel => (double?)channel.RateHz)
        ?? Channels.Max(channel => channel.RateHz);

    public double Seconds => Samples / RateHz;

    /// <summary>Where the EEG channels stand in <see cref="Channels"/>.</summary>
    public IReadOnlyList<int> EegChannels =>
        [.. Enumerable.Range(0, Channels.Count).Where(c => Channels[c].Kind == ChannelKind.Eeg)];

    /// <summary>What an EDF or BDF source said beyond the above, to be written again.</summary>
    internal Edf.EdfOrigin? Origin { get; init; }

    internal Provenance Provenance { get; init; } = Provenance.None;

    /// <summary>EEG channels at one rate, on the gain-24 scale unless another is given.</summary>
    public static RecordingInfo OfEeg(IEnumerable<string> names, double rateHz, SampleScale? scale = null) =>
        new([.. names.Select(name => new Channel(name, rateHz) { Scale = scale ?? SampleScale.Gain24 })]);

    internal RecordingInfo AsCleaned() => this with { Provenance = Provenance.WithContent(Provenance.Cleaned) };
}
