using System.Text.RegularExpressions;
using Headband.Recordings;

namespace Headband.Lab.Evaluating.Tasks;

/// <summary>
/// Tells whose each recording is. One person who is taken for two is in both training and test, and the score is then worthless,
/// so names that could be read two ways are refused.
/// </summary>
internal static partial class PersonNames
{
    private const string Placeholder = "PERSON";
    private const string RunWord = "(?:r|run|ses|session|trial|block|day|rec|part)[-_ ]?";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A name for each path. Those that differ only in case are one person, and get one spelling.</summary>
    /// <param name="paths">The recordings.</param>
    /// <param name="pattern">The value of <c>--person</c>, or null to go by the usual ways of naming.</param>
    public static string[] Of(IReadOnlyList<string> paths, string? pattern)
    {
        string[] people = pattern is null ? ByConvention(paths) : ByPattern(paths, pattern);
        return Array.ConvertAll(
            people, person => people.First(other => other.Equals(person, StringComparison.OrdinalIgnoreCase)));
    }

    private static string[] ByConvention(IReadOnlyList<string> paths)
    {
        string[] names = [.. paths.Select(path => Path.GetFileNameWithoutExtension(path))];
        string[]? By(Regex rule) => Array.ConvertAll(names, name => rule.Match(name).Groups["person"].Value) is var found
            && found.All(person => person.Length > 0 && !NoPerson().IsMatch(person)) ? found : null;

        if ((By(Bids()) ?? By(Numbered())) is { } stated)
            return stated;

        // A first word that all share, as in study_ann-1 and study_bob-1, is no second reading.
        string[]? byRun = By(BeforeRun()), byWord = By(FirstWord());
        string[]? rival = byRun ?? (byWord is not null && Groups(byWord).Any(first => first > 0) ? byWord : null);
        return (By(BeforeHyphen()) ?? byRun) is { } people && (rival is null || Groups(rival).SequenceEqual(Groups(people)))
            ? people
            : throw new OptionException(
                $"The names leave open whose each recording is: {PlainText.List(names.Select(PlainText.OneLine), 4)}. "
                + $"Name the files PERSON-RUN, or give a pattern, as in --person \"*_{Placeholder}_*\" or \"{Placeholder}/*\".");
    }

    private static string[] ByPattern(IReadOnlyList<string> paths, string pattern)
    {
        if (pattern.Split(Placeholder) is not [string before, string after])
            throw new OptionException($"--person takes a pattern with {Placeholder} in it once, as in \"{Placeholder}_*\".");
        static string Wild(string text) => Regex.Escape(text.Replace('\\', '/')).Replace(@"\*", "[^/]*?").Replace(@"\?", "[^/]");

        Regex rule = new($@"/{Wild(before)}(?<person>[^/]+?){Wild(after)}(?:\.\w+)?$", AnyCase | RegexOptions.NonBacktracking);
        return [.. paths.Select(path => rule.Match(Path.GetFullPath(path).Replace('\\', '/')) is { Success: true } match
            ? match.Groups["person"].Value
            : throw new OptionException(PlainText.OneLine(
                $"--person {pattern} does not fit {Path.GetFileName(path)}. Give a pattern that fits every recording.")))];
    }

    /// <summary>For each recording, the first that has the same person.</summary>
    private static IEnumerable<int> Groups(string[] people) =>
        people.Select(person => Array.FindIndex(people, other => other.Equals(person, StringComparison.OrdinalIgnoreCase)));

    // sub-01_ses-2_task-motor_eeg
    [GeneratedRegex("^(?<person>sub-[A-Z0-9]+)(?:_|$)", AnyCase)]
    private static partial Regex Bids();

    // PhysioNet's S001R03 and Subject00_1, p7-rest, or rest_participant_07.
    [GeneratedRegex(@"(?<person>(?:^[SP]|(?<![A-Z])(?:sub|subj|subject|participant|patient|person)[-_ ]?)\d+)", AnyCase)]
    private static partial Regex Numbered();

    // ann-1 and ann-rest. A bare word is a person too, but ann1 could be either a person or a run.
    [GeneratedRegex(@"^(?:(?<person>[^-]+)-|(?<person>[^-_ .\d]+)$)", AnyCase)]
    private static partial Regex BeforeHyphen();

    // ann_1, ann_run2 and chb01_03; but of ann_rest, either word could be the person.
    [GeneratedRegex($@"^(?:(?<person>[^-_ .]+)[-_ .](?:{RunWord})?\d|(?<person>[^-_ .\d]+)$)", AnyCase)]
    private static partial Regex BeforeRun();

    [GeneratedRegex("^(?<person>[^-_ .]+)")]
    private static partial Regex FirstWord();

    // A run, or the start of a date.
    [GeneratedRegex($@"^(?:{RunWord}\d+|(?:19|20)\d\d(?:\d\d\d\d)?)(?:$|[-_ .])", AnyCase)]
    private static partial Regex NoPerson();
}
