namespace Headband.Recordings.Text;

/// <summary>Settles a table's rate and its lost samples from the options, the header, the time column and the counter.</summary>
internal sealed class TableTiming
{
    /// <summary>
    /// A measured rate less certain than this is not used, and one further than this from the stated rate is reported.
    /// </summary>
    private const double MostDoubt = 0.05;
    private const double WallClockError = 0.012;
    private const double DeviceRateError = 0.1;

    private static readonly double[] UsualRates =
        [100, 125, 128, 160, 200, 220, 250, 256, 300, 400, 500, 512, 600, 1000, 1024, 1200, 2000, 2048, 2500, 4000, 4096, 5000,
            8000, 8192, 16000];

    public TableTiming(
        TableLayout layout, TimeStamps? stamps, Func<IEnumerable<(long Row, double Seconds)>> readStamps, CounterGaps counter,
        ReadOptions options, ICollection<string> notes)
    {
        double? given = options.RateHz ?? layout.StatedRateHz;
        if (stamps?.BackwardLine is { } line)
        {
            if (given is null)
            {
                throw new OptionException($"its time runs backwards at line {line}. "
                    + "Sort the rows by time, or give --rate HZ to take them as they stand.");
            }

            notes.Add($"Time runs backwards at line {line}, so the time column is ignored and the rows are taken as they stand.");
            stamps = null;
        }

        LostSamples losses = new(counter, stamps, notes);
        long lost = losses.AddCounted(
            given is { } known ? [known] : layout.Device?.Rates is [_, ..] rates ? rates : UsualRates, readStamps);
        (double RateHz, double Doubt)? measured = stamps?.Measure(stamps.IsEven ? 0 : lost);
        if (stamps is { HasKnownUnit: true } && measured is { RateHz: < Limits.LowestEegRateHz } slow
            && layout.StatedRateHz is null && !options.AnySignal)
        {
            throw RecordingReader.TooSlow(slow.RateHz);
        }

        RateHz = given ?? Estimate(layout, stamps, measured, options, notes);
        if (options.RateHz is not null && layout.StatedRateHz is { } stated && stated != RateHz)
        {
            notes.Add($"The header gives {stated:G7} Hz; it is read at {RateHz:G7} Hz, as --rate says.");
        }
        else if (given is not null && measured is { Doubt: < MostDoubt } other && IsPlausible(other.RateHz)
            && Math.Abs((other.RateHz / RateHz) - 1) > MostDoubt + other.Doubt)
        {
            notes.Add($"The time stamps suggest {other.RateHz:G4} Hz, but it is read at {RateHz:G7} Hz. "
                + "If that is wrong, give --rate.");
        }

        if (stamps is not null && measured is { } own && (stamps.IsEven || IsPlausible(own.RateHz)))
            losses.AddTimed(stamps.IsEven ? own.RateHz : RateHz);
        Lost = losses.ByRow;
    }

    public double RateHz { get; }

    /// <summary>How many samples are missing before which rows, in order.</summary>
    public IReadOnlyDictionary<long, long> Lost { get; }

    private static bool IsPlausible(double rateHz) => rateHz is >= Limits.LowestEegRateHz and <= Limits.RateHz;

    private static double Estimate(TableLayout layout, TimeStamps? stamps, (double RateHz, double Doubt)? measured,
        ReadOptions options, ICollection<string> notes)
    {
        if (stamps is null || measured is not (double rate, double doubt))
            throw new OptionException("it does not give its sample rate, in a header or by time stamps. Give it with --rate HZ.");
        if (!stamps.HasKnownUnit && !IsPlausible(rate) && !(options.AnySignal && stamps.IsEven))
        {
            throw new OptionException(
                $"its time column steps by {1 / rate:G4} a row. As seconds, that is no usable EEG; "
                + "if the unit is another, give the rate"
                + (IsPlausible(1000 * rate) ? $": --rate {1000 * rate:G4} for milliseconds." : " with --rate HZ."));
        }

        double? Nearest(double[] rates, double within) =>
            rates.Where(usual => Math.Abs((usual / rate) - 1) <= within).OrderBy(usual => Math.Abs(usual - rate)).Cast<double?>()
                .FirstOrDefault();

        double? known = Nearest(layout.Device?.Rates ?? [], DeviceRateError + doubt);
        if (known is null && doubt > MostDoubt && !stamps.IsEven)
        {
            throw new OptionException(
                "its time stamps are too few or too uneven to give the sample rate. Give it with --rate HZ.");
        }

        double chosen = known
            ?? Nearest(UsualRates, stamps.IsWallClock || !stamps.IsEven ? Math.Max(doubt, WallClockError) : doubt)
            ?? Enumerable.Range(0, 7).Select(decimals => Math.Round(rate, decimals))
                .FirstOrDefault(round => Math.Abs((round / rate) - 1) <= doubt, rate);
        if (Math.Abs((chosen / rate) - 1) > (known is null ? 0.001 : WallClockError))
            notes.Add($"The time stamps suggest {rate:G5} Hz, which is taken for {chosen:G7} Hz. If that is wrong, give --rate.");
        return chosen;
    }
}
