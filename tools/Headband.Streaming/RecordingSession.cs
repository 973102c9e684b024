using Headband.Client;

namespace Headband.Streaming;

/// <summary>
/// Feeds a started stream to a recorder until the stream ends, the recorder is full, or the user interrupts. However it ends,
/// the recorder is finished.
/// </summary>
internal sealed class RecordingSession(HeadbandClient headband, StreamRecorder recorder, Action<StreamEvent> onEvent)
{
    // Ctrl-C should feel prompt, even when the link is down.
    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(1.2);

    private bool _ended;

    public MarkerInput? Markers { get; init; }

    public async Task RunAsync(CancellationToken interrupt)
    {
        DateTimeOffset? stoppedAt = null;
        try
        {
            if (await ReadAsync(interrupt))
                return;
            stoppedAt = headband.Now;
            await DrainAsync(interrupt);
        }
        finally
        {
            // Without the headband's last word the recording ends in a dropout, which only the clock can size.
            long missing = _ended ? 0 : headband.IndexAt(stoppedAt ?? headband.Now) - recorder.Tally.Frames;
            if (missing > 0)
                Take(new Gap(recorder.Tally.Frames, missing, Estimated: true));
            PlaceMarkers();
            recorder.Finish();
        }
    }

    /// <summary>True if the stream ended by itself.</summary>
    private async Task<bool> ReadAsync(CancellationToken interrupt)
    {
        try
        {
            await foreach (StreamEvent next in headband.ReadAsync(interrupt))
            {
                Take(next);
                if (recorder.IsFull)
                    return false;
            }

            return true;
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // Ctrl-C is the ordinary end of a recording.
            return false;
        }
    }

    // The last 200 ms are still in the headband, and so is the report of a blink in them.
    private async Task DrainAsync(CancellationToken interrupt)
    {
        using CancellationTokenSource limit = new();
        using CancellationTokenRegistration hurry = interrupt.Register(() => limit.CancelAfter(DrainLimit));
        try
        {
            try
            {
                await headband.StopAsync(limit.Token);
            }
            catch (Exception down) when (down is IOException or TimeoutException)
            {
                // What did arrive is still to be read.
            }

            await foreach (StreamEvent next in headband.ReadAsync(limit.Token))
                Take(next);
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            // The link is too slow to wait for; the recording ends with what has come.
        }
    }

    private void Take(StreamEvent next)
    {
        recorder.Add(next);
        _ended |= next is StreamEnded;

        // After a block, because only then is the timeline known up to the present.
        if (next is EegBlock)
            PlaceMarkers();
        onEvent(next);
    }

    private void PlaceMarkers()
    {
        foreach ((DateTimeOffset time, string text) in Markers?.Take() ?? [])
        {
            recorder.Mark(headband.IndexAt(time), text);
            recorder.Tally.EarlyMarkers += time < recorder.Start ? 1 : 0;
        }
    }
}
