using Headband.Hal;

namespace Headband.Firmware;

/// <summary>
/// Ties frames to the device clock and measures the load. It works in the passes that find no frame: those cost nothing that
/// was needed, and in them the last frame read is known to be the newest converted.
/// </summary>
internal sealed class Timekeeper(IClock clock)
{
    public const int FrameMicroseconds = 1_000_000 / Ads1299.RateHz;

    /// <summary>The newest frame at <see cref="AnchorTime"/>.</summary>
    public int AnchorIndex;

    public long AnchorTime;
    public bool HasAnchor;

    /// <summary>The next burst of work is to be timed, so <see cref="NoteStart"/> is due before the next read.</summary>
    public bool WantsStart;

    private const int SilenceMicroseconds = 100_000;

    // One late poll may only have been held up by a collection, and the next may drop a frame that DRDY fell across.
    private const int LatePollsOfSilence = 3;

    private const int FullLoad = 1000;
    private const int MaxLoad = 0xFFFF;

    // One burst of work in this many is timed. It shares no factor with the length of a block or of a tick.
    private const int TimingPeriod = 11;

    // How many timed frames the load is averaged over, roughly: ten seconds' worth.
    private const int LoadFrames = 256;

    private bool _timing;
    private long _startedAt;
    private int _latePolls;
    private int _untilTiming;
    private int _busyMicroseconds;
    private int _busyFrames;

    /// <summary>
    /// The time of a frame's work in thousandths of its period. A loop that never rests is at least fully loaded.
    /// </summary>
    public int LoadPermille(int inputIndex)
    {
        if (inputIndex - AnchorIndex > Ads1299.RateHz)
            return FullLoad;

        int load = _busyFrames == 0 ? 0 : _busyMicroseconds / _busyFrames / (FrameMicroseconds / FullLoad);
        return load < MaxLoad ? load : MaxLoad;
    }

    public void Begin(int firstIndex)
    {
        _busyMicroseconds = _busyFrames = _untilTiming = 0;
        Restart(firstIndex);
    }

    /// <summary>The converter has just been started, and the next frame will have this index.</summary>
    public void Restart(int inputIndex)
    {
        HasAnchor = WantsStart = _timing = false;
        AnchorIndex = inputIndex - 1;
        AnchorTime = clock.Microseconds();
        _latePolls = 0;
    }

    public void NoteStart()
    {
        WantsStart = false;
        _startedAt = clock.Microseconds();
    }

    /// <summary>Notes a pass that found no frame.</summary>
    /// <returns>False if the converter has been silent for too long.</returns>
    public bool NoteIdle(int inputIndex)
    {
        long now = clock.Microseconds();
        int frames = inputIndex - 1 - AnchorIndex;
        if (frames == 0)
        {
            WantsStart = _timing;
            return now - AnchorTime < SilenceMicroseconds || ++_latePolls < LatePollsOfSilence;
        }

        _latePolls = 0;
        AnchorIndex += frames;
        AnchorTime = now;
        HasAnchor = true;
        if (_timing)
            AddLoad(now - _startedAt, frames);
        WantsStart = _timing = --_untilTiming <= 0;
        if (_timing)
            _untilTiming = TimingPeriod;
        return true;
    }

    private void AddLoad(long microseconds, int frames)
    {
        const int MaxMicroseconds = 100_000_000;

        _busyMicroseconds += microseconds < MaxMicroseconds ? (int)microseconds : MaxMicroseconds;
        _busyFrames += frames;
        if (_busyFrames > LoadFrames || _busyMicroseconds > MaxMicroseconds)
        {
            _busyMicroseconds /= 2;
            _busyFrames = (_busyFrames + 1) / 2;
        }
    }
}
