using Headband.Recordings;

namespace Headband.Lab.Signals;

/// <summary>The EEG channels of a recording that run at its full rate.</summary>
internal class EegChannels
{
    private readonly RecordingInfo _info;

    public EegChannels(RecordingInfo info)
    {
        (_info, Rate) = (info, info.RateHz);
        Indices = [.. info.EegChannels.Where(c => info.Channels[c].RateHz == Rate)];
        Names = Array.ConvertAll(Indices, c => info.Channels[c].Name);
    }

    public double Rate { get; }

    /// <summary>Their places among all the recording's channels.</summary>
    public int[] Indices { get; }

    public string[] Names { get; }

    /// <summary>The pair's places among these channels, or -1 twice: then the methods that need one refuse.</summary>
    /// <param name="requested">The value of <c>--frontal</c>.</param>
    public FrontalPair Frontal(string? requested) =>
        (requested is null ? FrontalPair.ByName(_info) : FrontalPair.Find(_info, requested)) is { } pair
            ? new FrontalPair(Array.IndexOf(Indices, pair.Left), Array.IndexOf(Indices, pair.Right))
            : new FrontalPair(-1, -1);

    /// <summary>The places among these channels of those named, or of all if none is.</summary>
    /// <exception cref="OptionException">One is not there.</exception>
    public int[] Choose(IEnumerable<string>? names, string file) => names is null ? [.. Enumerable.Range(0, Names.Length)]
        : [.. names.Select(name => Array.IndexOf(Indices, ChannelNames.IndexOf(_info.Channels, name)) is >= 0 and int found
            ? found
            : throw new OptionException(PlainText.OneLine(
                $"{file} has no EEG channel '{name}', only {string.Join(", ", Names)}. "
                + "Give --channels with names that every file has."))).Distinct()];
}
