namespace Headband.Recordings;

/// <summary>
/// Reads another recording at the rate that was measured for it. No sample changes: only the rate does, and with it each
/// annotation's time, so that it stays on its sample. The source stays the caller's to dispose.
/// </summary>
internal sealed class TrueRateReader : RecordingReader
{
    private readonly RecordingReader _source;
    private readonly double _speed;

    /// <exception cref="InvalidDataException">The recording has no measured rate.</exception>
    public TrueRateReader(RecordingReader source)
    {
        RecordingInfo info = source.Info;
        _source = source;
        double measuredHz = info.Provenance.MeasuredRate(info.RateHz) ?? throw new InvalidDataException(
            "The recording holds no measured rate; 'headband record' stores one after a few seconds. Leave out --true-rate.");
        double rateHz = Edf.EdfLayout.StorableRate(measuredHz);
        _speed = rateHz / info.RateHz;
        Info = info with
        {
            Channels = [.. info.Channels.Select(channel => channel with { RateHz = rateHz * (channel.RateHz / info.RateHz) })],
        };
    }

    protected override SampleBlock? ReadBlock() => _source.Read() is { } block
        ? block with { Annotations = [.. block.Annotations.Select(Retime)] }
        : null;

    private Annotation Retime(Annotation note) =>
        note with { OnsetSeconds = note.OnsetSeconds / _speed, DurationSeconds = note.DurationSeconds / _speed };
}
