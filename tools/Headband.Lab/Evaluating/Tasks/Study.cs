using Headband.Lab.Network;
using Headband.Recordings;

namespace Headband.Lab.Evaluating.Tasks;

/// <summary>The people, classes and channels of a folder of recordings.</summary>
internal sealed class Study
{
    /// <summary>More kinds of annotation than this are comments or counters.</summary>
    private const int MostClasses = 20;

    private readonly Dictionary<Session, int[]> _channels;

    /// <param name="plan">The files.</param>
    /// <param name="classes">The value of <c>--classes</c>; null for every annotation that two people share.</param>
    public Study(Plan plan, IReadOnlyList<string>? classes)
    {
        Log log = Log;
        List<Session> sessions = plan.ForEachFile(log, path => new Session(path, plan, log));
        if (sessions.Count == 0)
            throw Log.Nothing(log.Failures[0]);
        Dictionary<Session, string> personOf =
            sessions.Zip(PersonNames.Of([.. sessions.Select(session => session.FilePath)], plan.Person)).ToDictionary();
        RequireTwoPeople([.. personOf.Values.Distinct()], log);
        Classes = ChooseClasses(personOf, classes, log);
        foreach (Session idle in sessions.Where(session => !session.Cues.Any(cue => Classes.Contains(cue.Text))).ToArray())
        {
            sessions.Remove(idle);
            log.Failures.Add((idle.Name, "It has no epoch of any class."));
        }

        People = [.. sessions.GroupBy(session => personOf[session])];
        Session first = sessions[0];
        Channels = Array.ConvertAll(first.Channels.Choose(plan.Channels, first.Name), c => first.Channels.Names[c]);
        _channels = sessions.ToDictionary(session => session, session => session.Channels.Choose(Channels, session.Name));
        if (sessions.Find(session => _channels[session].Length < Channels.Length) is { } fewer)
            throw new OptionException($"{fewer.Name} lacks some channel. Give --channels with names that every file has.");
        HasFrontal = sessions.TrueForAll(session => session.HasFrontal);
        if (sessions.Find(session => !session.HasFrontal) is { } eyeless)
            log.Notes.Add((eyeless.Name, "It has no frontal pair, so none is tried alone. Name one with --frontal LEFT,RIGHT."));
    }

    /// <summary>What has been left out or noted so far.</summary>
    public Log Log { get; } = new();

    public IGrouping<string, Session>[] People { get; }

    /// <summary>A line for each person, with their recordings.</summary>
    public IEnumerable<string> Grouping =>
        People.Select(person => PlainText.OneLine($"{person.Key}: {PlainText.List(person.Select(session => session.Name), 4)}"));

    public string[] Classes { get; }

    public string[] Channels { get; }

    public bool HasFrontal { get; }

    /// <summary>Each person's epochs on the chosen channels, and on the frontal pair if there is one.</summary>
    public (List<Example> Chosen, List<Example> Frontal)[] Epochs(Cleaner cleaner, Action<double> progress)
    {
        int done = 0;
        return Array.ConvertAll(People, person =>
        {
            (List<Example> Chosen, List<Example> Frontal) epochs = ([], []);
            foreach (Session session in person)
            {
                (double[][] own, double[][] common) = session.Prepare(cleaner);
                epochs.Chosen.AddRange(session.Epochs(common, _channels[session], Classes));
                if (HasFrontal)
                    epochs.Frontal.AddRange(session.Epochs(own, [session.Frontal.Left, session.Frontal.Right], Classes));
                progress((double)++done / _channels.Count);
            }

            return epochs;
        });
    }

    private static void RequireTwoPeople(string[] people, Log log)
    {
        if (people.Length > 1)
            return;
        string unread = log.Failures is [var (file, why), ..] ? $" {file} was left out: {why}" : "";
        throw new InvalidDataException(PlainText.OneLine(
            $"Leaving one person out takes two or more, but there is only '{people[0]}'. "
            + $"Name the files PERSON-RUN, as in ann-1.bdf and bob-1.bdf, or give --person.{unread}"));
    }

    private static string[] ChooseClasses(Dictionary<Session, string> personOf, IReadOnlyList<string>? wanted, Log log)
    {
        ILookup<string, string> people = personOf
            .SelectMany(entry => entry.Key.Cues, (entry, cue) => (cue.Text, Person: entry.Value)).Distinct()
            .ToLookup(entry => entry.Text, entry => entry.Person);
        string[] texts = [.. people.Select(text => text.Key).Order(StringComparer.Ordinal)];
        string[] shared = Array.FindAll(texts, text => people[text].Count() > 1);
        if (wanted?.Except(shared).FirstOrDefault() is { } missing)
            throw new OptionException($"--classes names '{Listed([missing])}', but two people share only: {Listed(shared)}.");

        string[] classes = [.. wanted?.Distinct() ?? shared.Where(text => !IsBookkeeping(text))];
        if (classes.Length < 2 || (wanted is null && classes.Length > MostClasses))
        {
            throw new InvalidDataException(
                $"It takes 2 to {MostClasses} classes that two people share, and there are {classes.Length}. "
                + $"Choose with --classes among the annotations: {Listed(texts)}.");
        }

        if (wanted is null && texts.Except(classes).ToArray() is [_, ..] others)
            log.Notes.Add(("Annotations that are no class", $"{Listed(others)}. --classes chooses."));
        return classes;
    }

    /// <summary>What the headband's tools and MNE write of their own accord.</summary>
    private static bool IsBookkeeping(string text) => text is Annotation.Blink or Annotation.Correction
        || text.StartsWith("BAD_", StringComparison.OrdinalIgnoreCase) || text.EndsWith(" boundary", StringComparison.Ordinal);

    private static string Listed(string[] texts) =>
        PlainText.OneLine(string.Join(", ", texts.Take(MostClasses)) + (texts.Length > MostClasses ? " and more" : ""));
}
