namespace Headband.Streaming;

/// <summary>A named stretch of frames, from <paramref name="First"/> up to but without <paramref name="End"/>.</summary>
internal readonly record struct FrameSpan(string Text, long First, long End);

/// <summary>Joins the stretches of frames that are reported under one name into spans, as a stream goes by.</summary>
/// <param name="bridgeFrames">Stretches that are no further apart than this are one span.</param>
/// <param name="lateFrames">How far back a stretch may begin, and so how long a span waits before it is over.</param>
internal sealed class SpanTracker(int bridgeFrames, int lateFrames)
{
    private readonly Dictionary<string, FrameSpan> _open = [];

    public event Action<FrameSpan>? Ended;

    /// <summary>The spans that have begun and not ended.</summary>
    public IEnumerable<FrameSpan> Open => _open.Values;

    public void Cover(string text, long first, long end)
    {
        first = Math.Max(0, first);
        if (_open.TryGetValue(text, out FrameSpan span) && first <= span.End + bridgeFrames)
        {
            _open[text] = new FrameSpan(text, Math.Min(span.First, first), Math.Max(span.End, end));
            return;
        }

        if (_open.Remove(text))
            Ended?.Invoke(span);
        _open[text] = new FrameSpan(text, first, end);
    }

    /// <summary>Ends the spans that nothing can join any more, now that the stream has come this far.</summary>
    public void Advance(long position)
    {
        foreach (FrameSpan span in _open.Values.Where(span => span.End + bridgeFrames + lateFrames < position).ToList())
        {
            _open.Remove(span.Text);
            Ended?.Invoke(span);
        }
    }

    public void Finish() => Advance(long.MaxValue);
}
