using System.Buffers;
using System.Globalization;
using System.Text;

namespace Headband.Recordings.Text;

/// <summary>
/// Writes CSV or TSV: a heading, then a row of numbers a sample. Annotations go to an <see cref="AnnotationTable"/>.
/// </summary>
internal sealed class TableSink : ISampleSink
{
    public const string TimeHeading = "time_s";

    private const int LongestNumber = 32;
    private const int TimeDecimals = 8;

    private readonly IReadOnlyList<Channel> _channels;
    private readonly double _rateHz;
    private readonly byte _separator;
    private readonly bool _live;
    private readonly OutputFile _output;
    private readonly AnnotationTable _annotations;
    private readonly AboutFile _about;
    private readonly SampleQueue[] _queues;
    private readonly long[] _dropped;
    private readonly int[] _decimals;
    private readonly ArrayBufferWriter<byte> _text = new();
    private long _rows;

    public TableSink(string path, RecordingInfo info, char separator, bool live)
    {
        (_channels, _separator, _live) = (info.Channels, (byte)separator, live);
        _rateHz = _channels.Max(channel => channel.RateHz);
        _queues = [.. _channels.Select(_ => new SampleQueue())];
        _dropped = new long[_channels.Count];
        _decimals = [.. _channels.Select(Decimals)];
        _about = new AboutFile(path, live);
        _annotations = new AnnotationTable(path, separator, live);
        _output = OutputFile.Create(path);
        _output.Stream.Write(
            Encoding.UTF8.GetBytes(string.Join(separator, _channels.Select(Heading).Prepend(TimeHeading)) + "\n"));
        Describe(info);
        if (live)
        {
            _output.Stream.Flush();
            _output.Publish();
        }
    }

    public void Append(int channel, ReadOnlySpan<double> samples) => _queues[channel].Add(samples);

    public void Annotate(Annotation annotation) => _annotations.Add(annotation);

    public void Describe(RecordingInfo info) => _about.Write(info.Provenance);

    // A live table grows by whole seconds as a BDF does, so that its raw copy is never the shorter.
    public void WriteReady()
    {
        long rows = RowsHeld().Min();
        WriteRows(_live ? rows - (rows % (long)Math.Ceiling(_rateHz)) : rows);
    }

    public void Complete(ICollection<string> notes)
    {
        WriteRows(RowsHeld().Where((_, c) => _channels[c].RateHz == _rateHz).Max());
        _output.Stream.Flush(flushToDisk: true);
        _annotations.Complete(notes);
        _about.Complete();
        if (!_live)
            _output.Commit();
        if (_channels.Any(channel => channel.RateHz != _rateHz))
        {
            notes.Add($"A table has one rate, {_rateHz:G7} Hz, so slower channels repeat each sample until their next. "
                + "Write .bdf to keep their rates.");
        }
    }

    public void Dispose()
    {
        _annotations.Dispose();
        _about.Dispose();
        _output.Dispose();
    }

    /// <summary>EEG is in microvolts under its bare name; other channels give their unit.</summary>
    private static string Heading(Channel channel) =>
        PlainText.Cell(
            (channel.Kind == ChannelKind.Other && channel.Unit.Length > 0) || Units.IsUnscaled(channel.Unit)
                ? $"{channel.Name} ({channel.Unit})"
                : channel.Name);

    /// <summary>Six decimals, or as many more as it takes to tell the channel's codes apart.</summary>
    private static int Decimals(Channel channel) =>
        (int)Math.Clamp(1 - Math.Floor(Math.Log10(Math.Abs(channel.Scale.Step))), 6, 15);

    private IEnumerable<long> RowsHeld() =>
        _queues.Select((queue, c) => (long)Math.Ceiling(((_dropped[c] + queue.Count) * (_rateHz / _channels[c].RateHz)) - 1e-6));

    private void WriteRows(long end)
    {
        for (; _rows < end; _rows++)
        {
            WriteNumber(_rows / _rateHz, TimeDecimals);
            for (int c = 0; c < _queues.Length; c++)
            {
                long index = (long)((_rows * (_channels[c].RateHz / _rateHz)) + 1e-6);
                int past = (int)Math.Min(index - _dropped[c], _queues[c].Count);
                _queues[c].Drop(past);
                _dropped[c] += past;
                _text.Write([_separator]);
                if (_queues[c].Count > 0)
                    WriteNumber(_queues[c].Items[0], _decimals[c]);
            }

            _text.Write("\n"u8);
        }

        // Whole rows in one write, so that a live file never ends in half a number.
        _output.Stream.Write(_text.WrittenSpan);
        _text.ResetWrittenCount();
        if (_live)
            _output.Stream.Flush();
    }

    private void WriteNumber(double value, int decimals)
    {
        if (double.IsNaN(value))
            return;
        (Math.Round(value, decimals) + 0.0)
            .TryFormat(_text.GetSpan(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        _text.Advance(length);
    }
}
