using Headband.Lab.Numerics;
using Headband.Lab.Separation;
using Headband.Lab.Signals;

namespace Headband.Lab.Methods;

/// <summary>Where a component's spectrum is highest: eyes and pulse are slow, the brain has alpha, muscle is fast.</summary>
internal enum Peak
{
    Slow,
    Alpha,
    Fast,
}

/// <summary>What is known about a component when it is kept or removed.</summary>
/// <param name="Index">Its place among the components, from zero.</param>
/// <param name="Channel">The channel on which it is strongest.</param>
/// <param name="Peak">The highest of du Toit's bands of the amplitude spectrum to the fourth power.</param>
/// <param name="Ratio">That band over the lowest one.</param>
/// <param name="FrontalCorrelation">The size of its correlation with Fp1, if there is one.</param>
/// <param name="Shape">What the automatic choice goes by.</param>
internal sealed record ComponentTraits(
    int Index, string Channel, Peak Peak, double Ratio, double? FrontalCorrelation, ComponentShape Shape)
{
    private static readonly Band[] Bands = [new(2, 4), new(8, 11), new(15, 49)];

    /// <summary>Users count from one.</summary>
    public int Number => Index + 1;

    public string? Artifact => Shape.Artifact(FrontalCorrelation);

    public static ComponentTraits[] Of(Components components, double[][] data, Eeg eeg) =>
        [.. components.Sources(data).Select((source, i) =>
        {
            Spectrum spectrum = new(source, eeg.Rate);
            double[] levels =
                Array.ConvertAll(Bands, band => spectrum.Powers(band).DefaultIfEmpty().Average(power => power * power));
            return new ComponentTraits(
                i,
                eeg.Names[components.StrongestChannel(i)],
                (Peak)Array.IndexOf(levels, levels.Max()),
                Series.Ratio(levels.Max(), levels.Min()),
                eeg.HasFrontal ? Math.Abs(Series.Correlation(source, data[eeg.Frontal])) : null,
                ComponentShape.Of(source, spectrum, components.Mixing.Column(i).ToArray()));
        })];

    public override string ToString()
    {
        Band band = Bands[(int)Peak];
        string frontal = FrontalCorrelation is { } value
            ? FormattableString.Invariant($", frontal correlation {value:0.00}")
            : "";
        string like = Artifact is null ? "" : $", like {Artifact}";
        return FormattableString.Invariant(
            $"strongest at {Channel}, peak at {band.LowHz}-{band.HighHz} Hz, ratio {Ratio:0}{frontal}{like}");
    }
}
