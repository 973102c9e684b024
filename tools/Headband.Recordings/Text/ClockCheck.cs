namespace Headband.Recordings.Text;

/// <summary>
/// Tests a counter's jumps against the time stamps. A row's stamp lags its place in the file by the link's delay and by all the
/// time lost so far. The least lag in a stretch is nearly free of that delay, so its rise across a jump is the time lost there.
/// </summary>
internal static class ClockCheck
{
    private const double StretchSeconds = 2;

    /// <summary>How well two whole stretches fix that rise, however the rows arrive in bursts.</summary>
    private const double WholeStretchErrorSeconds = 0.05;

    /// <summary>The jumps, in the order of their rows, for which the clock shows too little time.</summary>
    public static IEnumerable<(long Row, long Lost)> Refuted(
        (long Row, long Lost)[] jumps, IEnumerable<(long Row, double Seconds)> stamps, double rateHz)
    {
        long stretch = (long)(StretchSeconds * rateHz);
        ValueRange[] before = [.. jumps.Select(_ => new ValueRange())], after = [.. jumps.Select(_ => new ValueRange())];
        int next = 0;
        long rows = 0;
        foreach ((long row, double seconds) in stamps)
        {
            while (next < jumps.Length && jumps[next].Row <= row)
                next++;
            if (next < jumps.Length && jumps[next].Row - row <= stretch)
                before[next].Add(seconds - (row / rateHz));
            if (next > 0 && row - jumps[next - 1].Row < stretch)
                after[next - 1].Add(seconds - (row / rateHz));
            rows = row + 1;
        }

        long RowOf(int j) => j < 0 ? 0 : j < jumps.Length ? jumps[j].Row : rows;
        double burst = before.Concat(after).Max(lags => lags.Span);
        return jumps.Where((jump, j) =>
        {
            bool whole = 2 * Math.Min(jump.Row - RowOf(j - 1), RowOf(j + 1) - jump.Row) >= stretch;
            double error = whole ? Math.Min(WholeStretchErrorSeconds, Math.Max(before[j].Span, after[j].Span)) : burst;
            return !before[j].IsEmpty && !after[j].IsEmpty && after[j].Low - before[j].Low + error < (jump.Lost - 0.5) / rateHz;
        });
    }
}
