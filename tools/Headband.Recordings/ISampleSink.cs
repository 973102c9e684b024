namespace Headband.Recordings;

/// <summary>One output format behind a <see cref="RecordingWriter"/>.</summary>
internal interface ISampleSink : IDisposable
{
    /// <summary>Queues one channel's next samples. Channels need not keep in step.</summary>
    void Append(int channel, ReadOnlySpan<double> samples);

    /// <summary>Writes as much as every channel has reached.</summary>
    void WriteReady();

    void Annotate(Annotation annotation);

    /// <summary>Takes a better start and provenance. The channels are the same.</summary>
    void Describe(RecordingInfo info);

    /// <summary>Writes the rest, puts the file in place, and adds what the user should know about it.</summary>
    void Complete(ICollection<string> notes);
}
