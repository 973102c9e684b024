namespace Headband.Hal;

/// <summary>
/// Says when polling may fetch a frame, and which one that will be. A DRDY that falls inside a transfer is cut too short for the
/// pulse counter, and leaves it unknown which frame was read. So the bus is used only between two windows of the
/// <see cref="Timetable"/>, and the clock numbers the frames. The counter is dear and makes garbage, so it is read only some ten
/// times a second, to keep the window narrow.
/// </summary>
internal sealed class Pacer(IWordBus bus, IClock clock, Timetable times)
{
    /// <summary>So many frames may be fetched, from the one that the timetable awaits.</summary>
    public int Granted;

    /// <summary>A count is wanted from so long before one of their windows ends, until so long before.</summary>
    public int CountFrom;
    public int CountUntil;

    /// <summary>The conversions since the last frame fetched, the first of those included.</summary>
    public int Passed;

    /// <summary>So many of the newest frames fetched have not been seen by the counter.</summary>
    public int Uncounted;

    /// <summary>No conversion has come yet, or none when one was due. Nothing is granted until the counter moves.</summary>
    public bool IsStopped = true;

    /// <summary>The clock and the counter have disagreed, or could not settle a count between them.</summary>
    public bool InDoubt;

    // The counter is read when the window has grown by this much beyond what one count can resolve.
    private const int SlackMicroseconds = 250;

    // A grant ends when its window has grown by this much, so that the plan stays true.
    private const int GrantMicroseconds = 100;

    // Between the counter's value and its time stamp.
    private const int StampMicroseconds = 10;

    // A pulse too many makes every count in a window say that DRDY has fallen, and so drags the window ahead of the truth. After
    // so many such answers in a row, a count is taken this long before the window, where that answer is a contradiction.
    private const int MostEarlyAnswers = 8;
    private const int ProbeMicroseconds = 300;

    private const int CounterOverflow = 32_767;

    // The counter at conversion zero, less the pulses that it has missed; and the transfers that may have hidden one since.
    private int _pulsesAtStart = bus.CountPulses();
    private int _risks;

    private int _fetched;
    private int _counted;
    private int _checked;
    private int _earlyAnswers;

    // The last count, between which times it was taken, and the risks until then. Settling it is slow, so a fetch may come first.
    private bool _hasCount;
    private int _count;
    private int _countedAfter;
    private int _countedBy;
    private int _countRisks;

    // From deciding on a count until it is taken.
    private int _countLead;

    /// <summary>A transfer has been made without regard to the timetable.</summary>
    public void NoteRisk() => _risks++;

    /// <summary>Settles the last count, takes one if it must, and grants the next frames.</summary>
    /// <param name="now">The time.</param>
    /// <param name="taken">How many frames of the last grant were fetched.</param>
    /// <param name="fetchMicroseconds">How long a fetch takes.</param>
    /// <param name="wantsProof">The counter should be asked whether the last of them were conversions at all.</param>
    public void Plan(int now, int taken, int fetchMicroseconds, bool wantsProof)
    {
        if (taken != 0)
            _fetched = times.Number + taken - 1;
        int width = Await(now + fetchMicroseconds, taken);

        // Just after a fetch the clock is sure of the count, so it can check the counter. A risk cannot wait long for that.
        bool checks = taken == 0 ? _risks != 0 && !times.IsNarrow
            : wantsProof || _risks != 0 || _fetched - _checked > Ads1299.RateHz;
        if (!_hasCount && (checks || width > times.Shortest))
        {
            _checked = _fetched;
            Count(now);
        }

        if (_hasCount)
        {
            Settle(checks);
            width = Await(now + fetchMicroseconds, 0);
        }

        int blur = _countedBy - _countedAfter, slack = width - blur;
        Granted = IsStopped ? 0 : _risks != 0 ? 1 : times.ConversionsToWidenBy(GrantMicroseconds);
        Passed = times.Number - _fetched;
        Uncounted = _fetched - _counted;

        // A count in the middle of the window narrows it well, whichever the answer.
        CountUntil = _countLead + blur + (slack / 8);
        CountFrom = slack < SlackMicroseconds ? 0
            : _countLead + blur + (_earlyAnswers < MostEarlyAnswers ? slack * 3 / 4 : width + ProbeMicroseconds);
    }

    public void Count(int now)
    {
        _count = bus.CountPulses() - _pulsesAtStart;
        _countRisks = _risks;
        _hasCount = true;

        // Without a stamp that can be believed, the count was taken at some moment of the call.
        int after = (int)clock.Microseconds(), stamp = bus.CountedAt;
        bool isStamped = stamp - now >= 0 && after - stamp >= 0;
        _countedAfter = isStamped ? stamp - StampMicroseconds : now;
        _countedBy = isStamped ? stamp + StampMicroseconds : after;
        if (after - now < times.Shortest)
            _countLead = _countedAfter - now;
    }

    /// <summary>Moves on by so many conversions, or to the first that a fetch ending at this time could get.</summary>
    private int Await(int time, int conversions)
    {
        int late = IsStopped ? 0 : (time - times.Earliest) / times.Shortest;
        return times.Move(late > conversions ? late : conversions);
    }

    /// <summary>The counter gives the fewest conversions, and with one more for each risk the most. So does the clock.</summary>
    private void Settle(bool isCheck)
    {
        int count = _count, sure = times.FewestBy(_countedAfter), fewest = Later(count, sure), most = times.MostBy(_countedBy);
        int choices = (most - count < _countRisks ? most : count + _countRisks) - fewest + 1;
        _hasCount = false;
        _earlyAnswers = count == most && most != sure ? _earlyAnswers + 1 : isCheck ? _earlyAnswers : 0;

        // The runtime adds the counter to its overflows without a lock, so a rare count is a whole overflow too high.
        if (count - most > CounterOverflow / 2 || (choices > 1 && times.HasGaps))
            return;

        int newest = _counted = choices <= 0 ? count : choices == 1 ? fewest : Likeliest(fewest, fewest + choices - 1);
        bool isLost = choices <= 0 || IsStopped;
        IsStopped = isLost && newest - _fetched <= 0;
        InDoubt |= (isLost || choices > 1) && !IsStopped && _fetched != 0;
        _risks -= _countRisks;
        if (IsStopped || choices <= 0)
            times.Forget(Later(newest, _fetched), _countedAfter);
        if (IsStopped)
            return;

        _pulsesAtStart -= newest - count;
        times.Narrow(newest, _countedAfter, _countedBy);
        times.Move(Later(newest, _fetched + 1) - times.Number);
    }

    private int Likeliest(int fewest, int most) => -Later(-Later(times.LikeliestBy(_countedAfter), fewest), -most);

    private static int Later(int a, int b) => a - b > 0 ? a : b;
}
