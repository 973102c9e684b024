namespace Headband.Recordings;

/// <summary>What reading a whole recording shows: how each channel behaves, and which annotations there are.</summary>
internal sealed class RecordingSummary
{
    /// <summary>Texts beyond so many different ones are only counted in the total.</summary>
    private const int MostTexts = 1000;

    public RecordingSummary(RecordingReader reader, IProgress<double>? progress, CancellationToken cancellation)
    {
        Channels = [.. reader.Info.Channels.Select(channel => new ChannelHealth(channel, reader.Info.Provenance))];
        foreach (SampleBlock block in reader.Blocks(progress, cancellation))
        {
            for (int c = 0; c < Channels.Count; c++)
                Channels[c].Add(block.Samples[c], block.Annotations);
            Annotations += block.Annotations.Count;
            foreach (Annotation annotation in block.Annotations.Where(
                annotation => Texts.Count < MostTexts || Texts.ContainsKey(annotation.Text)))
            {
                Texts[annotation.Text] = Texts.GetValueOrDefault(annotation.Text) + 1;
            }
        }
    }

    public IReadOnlyList<ChannelHealth> Channels { get; }

    public long Annotations { get; }

    /// <summary>How often each text occurs. None is ever removed, so they stay in the order of first occurrence.</summary>
    public Dictionary<string, long> Texts { get; } = [];
}
