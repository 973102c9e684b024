namespace Headband.Recordings;

public enum ChannelKind
{
    /// <summary>Scalp EEG, in microvolts. Where nothing gives its size, the unit is <c>counts</c> or <c>a.u.</c></summary>
    Eeg,

    /// <summary>Trigger codes and status bits.</summary>
    Status,

    /// <summary>Anything else, such as EOG, ECG or temperature, in its own unit.</summary>
    Other,
}

/// <summary>One signal of a recording. Unless told otherwise, it is EEG in microvolts.</summary>
public sealed record Channel(string Name, double RateHz)
{
    public ChannelKind Kind { get; init; }

    public string Unit { get; init; } = Units.Microvolts;

    /// <summary>The grid that the samples lie on, in <see cref="Unit"/>. Writers keep it where the format can.</summary>
    public SampleScale Scale { get; init; } = SampleScale.Gain24;

    public string Transducer { get; init; } = "";

    public string Prefilter { get; init; } = "";

    /// <summary>The file's own heading, where <see cref="Name"/> comes from a device's montage instead.</summary>
    internal string? Heading { get; init; }
}
