using Headband.Hal;

namespace Headband.Firmware;

/// <summary>
/// Ties frames to the device clock and measures the load. It works in the passes that find no frame: those cost nothing that
/// was needed, and in them the last frame read is known to be the newest converted.
/// </summary>
internal sealed class Timekeeper(IClock clock, bool spins)
{
    public const int FrameMicroseconds = 1_000_000 / Ads1299.RateHz;

    /// <summary>The newest frame at <see cref="AnchorTime"/>.</summary>
    public int AnchorIndex;

    public long AnchorTime;
    public bool HasAnchor;

    /// <summary>The loop has rested, so <see cref="NoteStart"/> is due before the next read.</summary>
    public bool WantsStart;

    private const int SilenceMicroseconds = 100_000;

    // A longer wait between two polls is the loop's own, as in a collection, and says nothing about the converter.
    private const int LongestPollMicroseconds = 25_000;

    private const int FullLoad = 1000;
    private const int MaxLoad = 0xFFFF;

    // The load is averaged over five to ten seconds. It forgets the start, in which polling finds the converter's rate.
    private const int StartFrames = Ads1299.RateHz / 2;
    private const int LoadFrames = 10 * Ads1299.RateHz;

    private long _startedAt;

    // A loop that spins makes a pass like this all the time, and drops it when it has work. So it is no part of the load.
    private long _emptyPass;
    private long _polledAt;
    private int _silentMicroseconds;
    private int _busyMicroseconds;
    private int _busyFrames;
    private int _startFrames;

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
        _busyMicroseconds = _busyFrames = 0;
        _startFrames = StartFrames;
        Restart(firstIndex);
    }

    /// <summary>The converter has stopped or is about to start, and the next frame will have this index.</summary>
    public void Restart(int inputIndex)
    {
        HasAnchor = false;
        WantsStart = true;
        AnchorIndex = inputIndex - 1;
        AnchorTime = _polledAt = clock.Microseconds();
        _silentMicroseconds = 0;
    }

    /// <summary>The silence is the processor's own, so it counts as full load.</summary>
    public void NoteStarved()
    {
        _silentMicroseconds = 0;
        AddLoad(SilenceMicroseconds, SilenceMicroseconds / FrameMicroseconds);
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
        long now = clock.Microseconds(), waited = now - _polledAt;
        _polledAt = now;
        WantsStart = true;
        int frames = inputIndex - 1 - AnchorIndex;
        if (frames == 0)
        {
            _emptyPass = spins && now - _startedAt < FrameMicroseconds / 2 ? now - _startedAt : 0;
            _silentMicroseconds += waited < LongestPollMicroseconds ? (int)waited : LongestPollMicroseconds;
            return _silentMicroseconds < SilenceMicroseconds;
        }

        _silentMicroseconds = 0;
        AnchorIndex += frames;
        AnchorTime = now;
        HasAnchor = true;
        AddLoad(now - _startedAt < _emptyPass ? 0 : now - _startedAt - _emptyPass, frames);
        return true;
    }

    private void AddLoad(long microseconds, int frames)
    {
        const int MaxMicroseconds = 100_000_000;

        if (_startFrames > 0 && (_startFrames -= frames) <= 0)
            _busyMicroseconds = _busyFrames = 0;
        _busyMicroseconds += microseconds < MaxMicroseconds ? (int)microseconds : MaxMicroseconds;
        _busyFrames += frames;
        if (_busyFrames > LoadFrames || _busyMicroseconds > MaxMicroseconds)
        {
            _busyMicroseconds /= 2;
            _busyFrames = (_busyFrames + 1) / 2;
        }
    }
}
