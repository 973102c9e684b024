using Headband.Recordings;

namespace Headband.Cleaning;

/// <summary>
/// Puts every changed sample under an annotation: <c>blink</c> where one was reported, and <c>correction</c> elsewhere. It goes
/// by the samples, so it holds whenever a cleaner reports its blinks and however long it corrects. It keeps a few seconds.
/// </summary>
/// <param name="seconds">The recording's length, which no annotation passes.</param>
internal sealed class ChangeAnnotator(double seconds)
{
    /// <summary>Time is kept in ticks. A sample occupies every tick from its own moment to the next sample's.</summary>
    private const int TicksPerSecond = 250;

    /// <summary>A change that sticks out of a blink by no more than 40 ms widens the blink.</summary>
    private const int SliverTicks = 10;

    /// <summary>A correction passes through zero and fades unevenly. It has ended after 100 ms without a change.</summary>
    private const int PauseTicks = 25;

    /// <summary>How long a change waits for its blink. One that is reported later still merely overlaps a correction.</summary>
    private const int PatienceTicks = 5 * TicksPerSecond;

    /// <summary>Keeps a moment on the edge of a tick there, whatever rounding error it carries.</summary>
    private const double Slack = 1e-6;

    private readonly List<Marks> _ticks = [];
    private readonly Queue<Blink> _reported = [];
    private readonly Queue<Blink> _widened = [];
    private long _firstTick;
    private (long Start, long End)? _correction;

    /// <summary>Raised with each blink once its span is final, a fraction of a second after its end.</summary>
    public event Action<Blink>? BlinkSettled;

    [Flags]
    private enum Marks : byte
    {
        None = 0,
        Changed = 1,
        Blink = 2,
    }

    public void AddChange(long sample, double rateHz) =>
        Mark(Floor(sample / rateHz), Ceiling((sample + 1) / rateHz), Marks.Changed);

    public void AddBlink(Blink blink)
    {
        Mark(Ceiling(blink.StartSeconds), Floor(blink.EndSeconds), Marks.Blink);
        _reported.Enqueue(blink);
    }

    /// <summary>Adds the annotations that are final, given that every change before a moment is known.</summary>
    public void Settle(double knownSeconds, List<Annotation> annotations)
    {
        long known = Floor(knownSeconds);
        while (_reported.TryPeek(out Blink? blink) && Floor(blink.EndSeconds) + SliverTicks + PauseTicks <= known)
            Widen(_reported.Dequeue());

        long end = Math.Max(_firstTick, known - PatienceTicks);
        for (long tick = _firstTick; tick < end; tick++)
            Annotate(tick, annotations);
        _ticks.RemoveRange(0, (int)Math.Min(_ticks.Count, end - _firstTick));
        _firstTick = end;
    }

    public void Finish(List<Annotation> annotations) =>
        Settle(seconds + 1 + ((double)PatienceTicks / TicksPerSecond), annotations);

    private static long Floor(double time) => (long)Math.Floor((time * TicksPerSecond) + Slack);

    private static long Ceiling(double time) => (long)Math.Ceiling((time * TicksPerSecond) - Slack);

    private double SecondsAt(long tick) => Math.Min((double)tick / TicksPerSecond, seconds);

    private Marks MarksAt(long tick) =>
        tick >= _firstTick && tick - _firstTick < _ticks.Count ? _ticks[(int)(tick - _firstTick)] : Marks.None;

    private void Mark(long start, long end, Marks mark)
    {
        while (_firstTick + _ticks.Count < end)
            _ticks.Add(Marks.None);
        for (long tick = Math.Max(start, _firstTick); tick < end; tick++)
            _ticks[(int)(tick - _firstTick)] |= mark;
    }

    private void Widen(Blink blink)
    {
        long start = Ceiling(blink.StartSeconds), end = Floor(blink.EndSeconds);
        int before = Sliver(start - 1, -1), after = Sliver(end, 1);
        Mark(start - before, end + after, Marks.Blink);
        blink = blink with
        {
            StartSeconds = before > 0 ? SecondsAt(start - before) : blink.StartSeconds,
            EndSeconds = after > 0 ? SecondsAt(end + after) : blink.EndSeconds,
        };
        _widened.Enqueue(blink);
        BlinkSettled?.Invoke(blink);
    }

    /// <summary>How far changes reach outwards from a blink's edge, or 0 if that is far enough to be a correction.</summary>
    private int Sliver(long edge, int direction)
    {
        int reach = 0;
        for (int k = 0; k < reach + PauseTicks && reach <= SliverTicks; k++)
        {
            Marks marks = MarksAt(edge + (k * direction));
            if (marks.HasFlag(Marks.Blink))
                break;
            reach = marks == Marks.Changed ? k + 1 : reach;
        }

        return reach <= SliverTicks ? reach : 0;
    }

    private void Annotate(long tick, List<Annotation> annotations)
    {
        Marks marks = MarksAt(tick);
        if (_correction is (long start, long end) && (marks.HasFlag(Marks.Blink) || tick >= end + PauseTicks))
        {
            annotations.Add(new Annotation(SecondsAt(start), SecondsAt(end) - SecondsAt(start), Annotation.Correction));
            _correction = null;
        }

        if (marks == Marks.Changed)
            _correction = (_correction?.Start ?? tick, tick + 1);
        while (_widened.TryPeek(out Blink? blink) && Ceiling(blink.StartSeconds) <= tick)
            annotations.Add(_widened.Dequeue().ToAnnotation());
    }
}
