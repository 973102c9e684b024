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
    private const double FastestAmplifierHz = 40_000;

    /// <summary>Stamps given on arrival count the rows that came, which a bad radio makes this much fewer or more.</summary>
    private const double MostLossRatio = 1.6;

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

    private static bool IsPlausible(double rateHz) => rateHz is >= Limits.LowestEegRateHz and <= FastestAmplifierHz;

    /// <summary>Another unit is offered only if it gives a rate that EEG is recorded at.</summary>
    private static OptionException InOtherUnit(double rowsPerUnit)
    {
        string found = $"its time column steps by {1 / rowsPerUnit:0.#########} a row. "
            + $"In seconds that is {rowsPerUnit:0.####} Hz";
        foreach ((double perSecond, string unit) in new[] { (1e3, "milliseconds"), (1e6, "microseconds") })
        {
            double rate = rowsPerUnit * perSecond;
            if (rate is >= 100 and <= 2048 || UsualRates.Any(usual => Math.Abs((usual / rate) - 1) < WallClockError))
                return new($"{found}, which is no usable EEG. Give --rate {rate:0.#} for {unit}.");
        }

        return new($"{found}, too {(rowsPerUnit < Limits.LowestEegRateHz ? "slow" : "fast")} for EEG. "
            + "Record or export every sample, with its time in seconds.");
    }

    private static double Estimate(TableLayout layout, TimeStamps? stamps, (double RateHz, double Doubt)? measured,
        ReadOptions options, ICollection<string> notes)
    {
        if (stamps is null || measured is not (double rate, double doubt))
            throw new OptionException("it does not give its sample rate, in a header or by time stamps. Give it with --rate HZ.");
        if (!stamps.HasKnownUnit && !IsPlausible(rate) && !(options.AnySignal && stamps.IsEven))
            throw InOtherUnit(rate);

        double? Nearest(double[] rates, double within) =>
            rates.Where(usual => Math.Abs((usual / rate) - 1) <= within).OrderBy(usual => Math.Abs(usual - rate)).Cast<double?>()
                .FirstOrDefault();

        double Ratio(double other) => Math.Max(other / rate, rate / other);
        double? known = Nearest(layout.Device?.Rates ?? [], DeviceRateError + doubt) ?? layout.Device?.Rates
            .Where(own => !stamps.IsEven && Ratio(own) < MostLossRatio).OrderBy(Ratio).Cast<double?>().FirstOrDefault();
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
        {
            notes.Add(known > rate * (1 + DeviceRateError)
                ? $"The rows come at {rate:F0} a second, but a {layout.Device!.Name} runs at {chosen:G7} Hz. Some were lost, "
                    + "and the file does not show where. If the rate is wrong, give --rate."
                : $"The time stamps suggest {rate:G5} Hz, which is taken for {chosen:G7} Hz. If that is wrong, give --rate.");
        }

        return chosen;
    }
}
