using Headband.Cleaning;
using Headband.Hal;
using Headband.Protocol;
using Headband.Recordings;

namespace Headband.Budget;

/// <summary>
/// Writes what the client received to the scenario's files, if it names any: sample for sample beside the signal, with a gap
/// for each loss.
/// </summary>
internal sealed class ClientCopy : IDisposable
{
    private readonly RecordingWriter? _writer;
    private readonly BlinkTable? _blinks;
    private readonly int[] _codes;
    private readonly long _frames;
    private long _written;

    public ClientCopy(TimingScenario scenario, IReadOnlyList<string> channelNames, long frames)
    {
        _frames = frames;
        _codes = new int[channelNames.Count];
        if (scenario.Output is not null)
            _writer = RecordingWriter.Create(scenario.Output, RecordingInfo.OfEeg(channelNames, Ads1299.RateHz));
        if (scenario.Events is not null)
            _blinks = new BlinkTable(scenario.Events);
    }

    public void Add(Packet? packet)
    {
        if (_writer is null)
            return;
        if (packet is SamplesPacket samples)
            Write(_writer, samples);
        else if (packet is BlinkPacket found && found.PeakIndex < _frames)
            Write(_writer, found);
    }

    public void Complete()
    {
        _writer?.WriteGap(_frames - _written);
        _writer?.Complete();
        _blinks?.Commit();
    }

    public void Dispose()
    {
        _writer?.Dispose();
        _blinks?.Dispose();
    }

    private void Write(RecordingWriter writer, SamplesPacket samples)
    {
        long first = Math.Min(samples.FirstIndex, _frames);
        writer.WriteGap(first - _written);
        _written = first;
        for (int frame = 0; frame < samples.FrameCount && _written < _frames; frame++, _written++)
        {
            for (int channel = 0; channel < _codes.Length; channel++)
                _codes[channel] = samples.Sample(frame, channel);
            writer.WriteCodes(_codes);
        }
    }

    private void Write(RecordingWriter writer, BlinkPacket found)
    {
        double Seconds(int index) => (double)Math.Min(index, _frames) / Ads1299.RateHz;

        Blink blink = new(Seconds(found.StartIndex), Seconds(found.PeakIndex), Seconds(found.EndIndex),
            found.AmplitudeCodes * SampleScale.Gain24.Step);
        writer.Annotate(blink.ToAnnotation());
        _blinks?.Add(blink);
    }
}
