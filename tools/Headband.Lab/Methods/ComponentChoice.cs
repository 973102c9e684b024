namespace Headband.Lab.Methods;

/// <summary>
/// Which components to remove: by their <see cref="ComponentShape"/>, by spectrum (du Toit 2021, section 3.7.4), by likeness
/// to Fp1, or as the user lists them.
/// </summary>
internal sealed class ComponentChoice
{
    private const string Remove = "remove";
    private const string ByShape = "auto";
    private const string BySpectrum = "spectrum";
    private const string ByFrontal = "frontal";
    private const string None = "none";

    private static readonly Setting<double> SlowRatio =
        Setting.Number(
            "slow-ratio", 4000, 1, 1e12, "By spectrum, a component that peaks at 2-4 Hz goes if its ratio is above this");

    private static readonly Setting<double> FastRatio =
        Setting.Number(
            "fast-ratio", 4, 1, 1e12, "By spectrum, a component that peaks at 15-49 Hz goes if its ratio is above this");

    private readonly Setting<Rule> _remove;

    private ComponentChoice(string fallback) =>
        _remove = new(
            Remove, fallback, $"{ByShape}, {BySpectrum}, {ByFrontal}, {None} or numbers such as 1,3",
            "The components to remove", Parse);

    private delegate IEnumerable<ComponentTraits> Rule(ComponentTraits[] components, Job job);

    public static ComponentChoice Automatic { get; } = new(ByShape);

    public static ComponentChoice Frontal { get; } = new(ByFrontal);

    public IReadOnlyList<Setting> Settings => [_remove, SlowRatio, FastRatio];

    public int[] Choose(ComponentTraits[] components, Job job) =>
        [.. job.Get(_remove)(components, job).Select(component => component.Index)];

    private static Rule Parse(string text) => text switch
    {
        ByShape => Shaped,
        BySpectrum => WithoutAlphaPeak,
        ByFrontal => MostFrontal,
        None => (_, _) => [],
        _ => Listed([.. text.Split(',').Select(number => Setting.ParseWhole(number, 1, int.MaxValue)).Distinct()]),
    };

    /// <summary>Whoever sets a ratio and names no rule means the rule that has ratios.</summary>
    private static IEnumerable<ComponentTraits> Shaped(ComponentTraits[] components, Job job) =>
        !job.Options.ContainsKey(Remove) && (job.Options.ContainsKey(SlowRatio.Name) || job.Options.ContainsKey(FastRatio.Name))
            ? WithoutAlphaPeak(components, job)
            : components.Where(component => component.Artifact is not null);

    private static IEnumerable<ComponentTraits> WithoutAlphaPeak(ComponentTraits[] components, Job job) =>
        components.Where(component =>
            component.Peak != Peak.Alpha && component.Ratio > job.Get(component.Peak == Peak.Slow ? SlowRatio : FastRatio));

    private static IEnumerable<ComponentTraits> MostFrontal(ComponentTraits[] components, Job job)
    {
        job.Eeg.RequireFrontal();
        return [components.MaxBy(component => component.FrontalCorrelation)!];
    }

    private static Rule Listed(int[] numbers) => (components, _) => numbers.Max() <= components.Length
        ? numbers.Select(number => components[number - 1])
        : throw new InvalidDataException(
            $"There is no component {numbers.Max()}. Choose from 1 to {components.Length}; plot=FILE.png draws them.");
}
