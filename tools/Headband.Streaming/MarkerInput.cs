using System.Text;
using System.Threading.Channels;

namespace Headband.Streaming;

/// <summary>Takes each line of a stream as a marker, timed when it is read.</summary>
internal sealed class MarkerInput
{
    // Markers wait through a dropout, and must be timed meanwhile. Only a writer that floods the pipe is made to wait.
    private const int MostWaiting = 100_000;

    private readonly Channel<(DateTimeOffset, string)> _markers = Channel.CreateBounded<(DateTimeOffset, string)>(MostWaiting);

    public MarkerInput(Stream input, Func<DateTimeOffset> now) =>
        new Thread(() => Read(input, now)) { IsBackground = true, Name = "Markers" }.Start();

    /// <summary>The markers that have come since the last call.</summary>
    public IEnumerable<(DateTimeOffset Time, string Text)> Take()
    {
        for (int left = _markers.Reader.Count; left > 0 && _markers.Reader.TryRead(out (DateTimeOffset, string) marker); left--)
            yield return marker;
    }

    private void Read(Stream input, Func<DateTimeOffset> now)
    {
        try
        {
            using StreamReader lines = new(input, Encoding.UTF8);
            while (lines.ReadLine() is string line)
            {
                if (!string.IsNullOrWhiteSpace(line))
                    _markers.Writer.WriteAsync((now(), line)).AsTask().Wait();
            }
        }
        catch (Exception closed) when (closed is IOException or UnauthorizedAccessException)
        {
            // Started without a readable input, as under nohup. The recording goes on without markers.
        }
    }
}
