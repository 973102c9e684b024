namespace Headband.Hal;

/// <summary>
/// When the converter's DRDY falls, on the processor's clock. It keeps bounds, not estimates: a window for one conversion, and
/// the shortest and longest period. The window widens with each conversion, and readings of the pulse counter narrow it again.
/// Times are microseconds and numbers are conversions since the start. Both wrap, and are compared by their difference.
/// </summary>
internal sealed class Timetable(int now)
{
    /// <summary>The conversion that is awaited comes after <see cref="Earliest"/>, and by <see cref="Latest"/>.</summary>
    public int Number = 1;

    public int Earliest = now;
    public int Latest = now + Unknown;
    public int Shortest = FastestPeriod;
    public int Longest = SlowestPeriod;

    // A little beyond the oscillator's limits of 2.5 % either way.
    private const int FastestPeriod = 3890;
    private const int SlowestPeriod = 4110;
    private const int Unknown = 1_000_000_000;

    // The period is measured over ever longer runs, up to 4 s, and may wander by 0.025 % from one run to the next.
    private const int FirstRun = 4;
    private const int LongestRun = 1000;
    private const int Wander = 1;

    // The conversion that began this run, and the run's length; zero until one has begun.
    private int _runNumber;
    private int _runEarliest;
    private int _runLatest;
    private int _runLength;

    /// <summary>For much of each period the clock alone tells how many conversions there have been.</summary>
    public bool IsNarrow => Latest - Earliest < FastestPeriod / 2;

    /// <summary>For some of it.</summary>
    public bool HasGaps => Latest - Earliest < FastestPeriod;

    /// <summary>Awaits a later conversion, or an earlier one again.</summary>
    /// <returns>The width of its window.</returns>
    public int Move(int conversions)
    {
        Number += conversions;
        return (Latest += conversions * Longest) - (Earliest += conversions * Shortest);
    }

    public int ConversionsToWidenBy(int microseconds) => 1 + (microseconds / (Longest - Shortest));

    /// <summary>The last conversion that has surely come by this time.</summary>
    public int FewestBy(int time) => Number + Floor(time - Latest, Longest);

    /// <summary>The last that may have.</summary>
    public int MostBy(int time) => Number + Floor(time - Earliest, Shortest);

    public int LikeliestBy(int time) => Number + Floor(time - Earliest - ((Latest - Earliest) / 2), (Shortest + Longest) / 2);

    /// <summary>Learns that this was the newest conversion at some moment between two times, and awaits the next.</summary>
    public void Narrow(int newest, int from, int to)
    {
        Move(newest + 1 - Number);
        if (from - Earliest > 0)
            Earliest = from;
        if (to + Longest - Latest < 0)
            Latest = to + Longest;
        if (IsNarrow && (_runLength == 0 || Number - _runNumber >= _runLength))
            EndRun();
    }

    /// <summary>Forgets all but that the conversion after this one had not come by a time.</summary>
    public void Forget(int newest, int time)
    {
        Number = newest + 1;
        Earliest = time;
        Latest = time + Unknown;
        Shortest = FastestPeriod;
        Longest = SlowestPeriod;
        _runLength = 0;
    }

    private static int Floor(int time, int period) => (time < 0 ? time - period + 1 : time) / period;

    private void EndRun()
    {
        int conversions = Number - _runNumber;
        if (_runLength != 0)
        {
            int shortest = ((Earliest - _runLatest) / conversions) - Wander;
            int longest = ((Latest - _runEarliest) / conversions) + 1 + Wander;
            Shortest = shortest > FastestPeriod ? shortest : FastestPeriod;
            Longest = longest < SlowestPeriod ? longest : SlowestPeriod;
        }

        _runLength = _runLength == 0 ? FirstRun : conversions < LongestRun / 2 ? 2 * conversions : LongestRun;
        _runNumber = Number;
        _runEarliest = Earliest;
        _runLatest = Latest;
    }
}
