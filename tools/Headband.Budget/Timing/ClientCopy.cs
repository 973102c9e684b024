using Headband.Cleaning;
using Headband.Hal;
using Headband.Protocol;
using Headband.Recordings;

namespace Headband.Budget;

/// <summary>
/// Writes what the client received to the scenario's files, if it names any: sample for sample beside the signal, with a gap
/// for each loss. A scorer knows no gaps, and under mains a repeated value is a spike. So a short gap is annotated as ever, but
/// filled by x[n] = x[n-1] + x[n-25] - x[n-26], or where those are missing too by the same from later frames.
/// </summary>
internal sealed class ClientCopy : IDisposable
{
    private const int MainsFrames = 25;

    private static readonly int[] Reaches = [-MainsFrames, MainsFrames, 2 * MainsFrames, 3 * MainsFrames];

    private readonly RecordingWriter? _writer;
    private readonly BlinkTable? _blinks;

    // The frames on either side of the next to be written.
    private readonly Dictionary<long, int[]> _held = [];
    private readonly long _frames;
    private long _written;

    public ClientCopy(TimingScenario scenario, IReadOnlyList<string> channelNames, long frames)
    {
        _frames = frames;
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
        if (_writer is not null)
            WriteUntil(_writer, _frames);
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
        long first = samples.FirstIndex;
        for (int frame = 0; frame < samples.FrameCount && first + frame < _frames; frame++)
            _held[first + frame] = [.. Enumerable.Range(0, samples.ChannelCount).Select(c => samples.Sample(frame, c))];
        WriteUntil(writer, Math.Min(first, _frames) - (Reaches.Max() + MainsFrames));
    }

    private void WriteUntil(RecordingWriter writer, long end)
    {
        while (_written < end)
        {
            if (_held.TryGetValue(_written, out int[]? codes))
            {
                writer.WriteCodes(codes);
                _held.Remove(_written++ - MainsFrames - 1);
                continue;
            }

            long lost = _held.Keys.Where(index => index > _written).DefaultIfEmpty(_frames).Min() - _written;
            if (lost <= MainsFrames && Reaches.Any(reach => Bridge((int)lost, reach)))
            {
                writer.Annotate(new Annotation((double)_written / Ads1299.RateHz, (double)lost / Ads1299.RateHz, Annotation.Gap));
            }
            else
            {
                writer.WriteGap(lost);
                _written += lost;
                foreach (long index in _held.Keys.Where(index => index < _written))
                    _held.Remove(index);
            }
        }
    }

    private bool Bridge(int lost, int reach)
    {
        int way = Math.Sign(reach);
        for (long n = way < 0 ? _written : _written + lost - 1; lost-- > 0; n -= way)
        {
            if (!_held.TryGetValue(n + way, out int[]? beside) || !_held.TryGetValue(n + reach, out int[]? far)
                || !_held.TryGetValue(n + reach + way, out int[]? besideFar))
            {
                return false;
            }

            _held[n] = [.. beside.Select((code, c) => code + far[c] - besideFar[c])];
        }

        return true;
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
