using System.Globalization;
using System.Text.RegularExpressions;

namespace Headband.Recordings.Edf;

/// <summary>Chooses the header for an output: the record length, and each signal's label, unit and scale.</summary>
internal static partial class EdfLayout
{
    /// <summary>Stands as the equipment in files that come from no headband and from no other EDF or BDF.</summary>
    private const string Equipment = "Headband-1";

    private const int LongestRecordSeconds = 10;

    private static readonly string[] VoltageUnits = [Units.Microvolts, "mV", "V", "nV"];

    /// <summary>The room for annotations in a record, at so many bytes a second.</summary>
    public static int AnnotationBytes(RecordingInfo info, int bytesPerSecond) =>
        (int)(bytesPerSecond * Math.Clamp(RecordSeconds(info), 0.5, 60));

    public static EdfHeader For(RecordingInfo info, EdfFlavour flavour, int annotationBytes)
    {
        double seconds = RecordSeconds(info);
        DateTime? start = info.Start?.Year is >= EdfStart.FirstYear and < EdfStart.FirstYear + 100 ? info.Start : null;
        string equipment = info.Provenance.SerialNumber is null ? Equipment : Provenance.Mark;
        EdfHeader header = new(
            flavour, Patient(info.Origin?.Patient ?? ""), Recording(info.Origin?.Recording, start, equipment), start,
            flavour.Name + "+C", 0, seconds,
            [.. info.Channels.Select(channel => Signal(channel, flavour, seconds)),
                EdfSignal.Annotations(flavour, annotationBytes)]);
        return EdfProvenance.Put(header, info);
    }

    /// <summary>The nearest rate that a header states exactly. A millionth off would be seven samples in a night.</summary>
    public static double StorableRate(double rateHz)
    {
        double stored = Math.Ceiling(rateHz) / OddRecordSeconds(rateHz);
        return Math.Ceiling(stored) == Math.Ceiling(rateHz) ? stored : Math.Round(stored);
    }

    /// <summary>The scale that a signal's codes have in the channel's own unit.</summary>
    public static SampleScale ScaleOf(EdfSignal signal, Channel channel) =>
        signal.Unit == channel.Unit ? signal.Scale : signal.Scale.Times(Units.MicrovoltsIn(signal.Unit)!.Value);

    private static double RecordSeconds(RecordingInfo info)
    {
        bool HoldsWholeSamples(double seconds, double tolerance) => info.Channels.Select(channel => channel.RateHz * seconds)
            .All(samples => samples > 0.5 && Math.Abs(samples - Math.Round(samples)) <= tolerance * samples);

        double[] exact = [info.Origin?.RecordSeconds
            ?? 1, .. Enumerable.Range(1, LongestRecordSeconds).Select(seconds => (double)seconds)];
        if (exact.FirstOrDefault(seconds => EdfNumber.Exactly(seconds) is not null
            && HoldsWholeSamples(seconds, 1e-8)) is > 0 and double found)
        {
            return found;
        }

        double nearest = OddRecordSeconds(info.Channels.Min(channel => channel.RateHz));
        return HoldsWholeSamples(nearest, 1e-6) ? nearest : throw new InvalidDataException(
            "No record length holds a whole number of samples of every channel. Write .csv instead.");
    }

    // About a second, to the six decimals that the header holds.
    private static double OddRecordSeconds(double rateHz) =>
        EdfNumber.Round(Math.Ceiling(rateHz) / rateHz, MidpointRounding.ToEven);

    private static EdfSignal Signal(Channel channel, EdfFlavour flavour, double recordSeconds)
    {
        (string unit, SampleScale scale) = Stated(channel, flavour);
        EdfSignal signal = new(Label(channel.Name), channel.Transducer, unit, scale, channel.Prefilter,
            (int)Math.Round(channel.RateHz * recordSeconds));
        return signal.IsAnnotations ? signal with { Label = signal.Label.Replace(' ', '_') } : signal;
    }

    /// <summary>The channel's own grid if some unit lets the header state it, else the finest one over the same range.</summary>
    private static (string Unit, SampleScale Scale) Stated(Channel channel, EdfFlavour flavour)
    {
        if (flavour.IgnoresScaleOf(channel))
            return (channel.Unit, flavour.Codes);
        IEnumerable<(string, SampleScale)> choices = channel.Unit != Units.Microvolts ? [(channel.Unit, channel.Scale)]
            : VoltageUnits.Select(unit => (unit, channel.Scale.Times(1 / Units.MicrovoltsIn(unit)!.Value)));
        foreach ((string unit, SampleScale scale) in choices)
        {
            if (flavour.Holds(channel) && EdfNumber.Exactly(scale.PhysicalMin) is not null
                && EdfNumber.Exactly(scale.PhysicalMax) is not null)
            {
                return (unit, scale);
            }
        }

        return (channel.Unit, EdfNumber.Around(channel.Scale.Low, channel.Scale.High, flavour));
    }

    /// <summary>A long name first loses the number that set it apart from its twin; readers add that again.</summary>
    private static string Label(string name) => name.Length > EdfHeader.LabelWidth ? TwinNumber().Replace(name, "") : name;

    // EDF+ prescribes subfields that plain EDF lacks. Free text is kept behind unknown ones.
    private static string Patient(string field) => PatientSubfields().IsMatch(field) ? field : $"X X X X {field}".TrimEnd();

    private static string Recording(string? field, DateTime? start, string equipment)
    {
        string date = start?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X";
        return field?.Split(' ') switch
        {
            ["Startdate", "X", _, _, _, ..] => field,
            ["Startdate", _, .. { Length: >= 3 } rest] => $"Startdate {date} {string.Join(' ', rest)}",
            _ => $"Startdate {date} X X {equipment} {field}".TrimEnd(),
        };
    }

    [GeneratedRegex(@"^\S+ [MFX] (X|\d\d-[A-Z]{3}-\d{4}) \S+")]
    private static partial Regex PatientSubfields();

    [GeneratedRegex(@"-\d+$")]
    private static partial Regex TwinNumber();
}
