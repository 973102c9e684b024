namespace Headband.Recordings.Text;

/// <summary>
/// Decides where a table lacks samples. Where it has both a clock and a counter, neither adds time that the other denies.
/// </summary>
internal sealed class LostSamples(CounterGaps counter, TimeStamps? stamps, ICollection<string> notes)
{
    private const double StampJitterSeconds = 0.1;

    /// <summary>After a stall, what had been buffered comes first, so the counter may jump this long after the clock.</summary>
    private const double BufferSeconds = 2;

    /// <summary>How many samples are missing before which rows, in order.</summary>
    public SortedDictionary<long, long> ByRow { get; } = [];

    /// <summary>Takes the counter's jumps that hold up, and gives the samples they lose outside the clock's pauses.</summary>
    /// <param name="knownRates">The rates that the file may have.</param>
    /// <param name="readStamps">Goes through the time stamps again.</param>
    public long AddCounted(double[] knownRates, Func<IEnumerable<(long Row, double Seconds)>> readStamps)
    {
        HashSet<long> timed = [.. stamps?.Gaps.Select(gap => gap.Row) ?? []];
        (long Row, long Lost)[] jumps = [.. counter.Gaps], untimed = Array.FindAll(jumps, jump => !timed.Contains(jump.Row));
        if (untimed.Length == 0)
            return 0;
        double? rateHz = ClockRate(knownRates, untimed.Sum(jump => jump.Lost));
        HashSet<long> refuted = [.. (rateHz is null
            ? jumps.Where(jump => counter.MayRestartAt(jump.Row))
            : ClockCheck.Refuted(jumps, readStamps(), rateHz.Value)).Select(jump => jump.Row).Except(timed)];
        if (refuted.Count > 0)
        {
            notes.Add((rateHz is null ? "The sample counter starts again" : "The sample counter jumps further than the clock")
                + $" {Places(refuted)}. No time is added for that, but the signal may break there.");
        }

        foreach ((long row, long lost) in untimed.Where(jump => !refuted.Contains(jump.Row)))
            ByRow[row] = lost;
        return ByRow.Values.Sum();
    }

    public void AddTimed(double rateHz)
    {
        Predicate<long> counterRunsOn = counter.RunsOnWithin(stamps!.IsEven ? 0 : (long)(BufferSeconds * rateHz));
        double jitter = stamps.IsEven ? 0 : StampJitterSeconds * rateHz;
        List<long> denied = [];
        foreach ((long row, double seconds) in stamps.Gaps)
        {
            // A counter that jumps too, but far from the stamps, has been started again after a pause.
            long lost = (long)Math.Min(Math.Round(seconds * rateHz) - 1, Limits.Magnitude);
            if (counter.Nearest(row, lost) is long exact && Math.Abs(exact - lost) <= jitter)
            {
                lost = exact;
            }
            else if (lost > 0 && counterRunsOn(row))
            {
                denied.Add(row);
                continue;
            }

            if (lost > 0)
                ByRow[row] = lost;
        }

        if (denied.Count > 0)
            notes.Add($"The clock jumps {Places(denied)}, but the sample counter runs on. No time is added for that.");
    }

    private static string Places(ICollection<long> rows) =>
        $"after {rows.Min():N0} rows" + (rows.Count > 1 ? $", and in {rows.Count - 1:N0} more places" : "");

    /// <summary>The rate by which to turn rows into the clock's time, or null if there is no clock that can be trusted.</summary>
    private double? ClockRate(double[] knownRates, long countedLost)
    {
        const double MostError = 0.1;
        if (stamps?.Measure(0) is not (double least, double doubt) || stamps.Measure(countedLost) is not (double most, _))
            return null;
        return stamps.IsEven ? least : knownRates
            .Where(rate => rate >= least * (1 - MostError - doubt) && rate <= most * (1 + MostError + doubt))
            .OrderBy(rate => Math.Min(Math.Abs(rate - least), Math.Abs(rate - most))).Cast<double?>().FirstOrDefault();
    }
}
