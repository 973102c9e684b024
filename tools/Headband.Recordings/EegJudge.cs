using System.Text.RegularExpressions;

namespace Headband.Recordings;

/// <summary>How firmly a file says that a signal is EEG.</summary>
internal enum Claim
{
    /// <summary>It says that the signal is something else.</summary>
    None,

    /// <summary>The name says nothing.</summary>
    Unknown,

    /// <summary>A voltage unit in a heading, an <c>EEG</c> before another word, or a table without names.</summary>
    Likely,

    /// <summary>An electrode or a channel's number. It is EEG even if it is flat.</summary>
    Certain,
}

/// <summary>Where a name leaves it open whether a signal is EEG, decides by its contents and its company.</summary>
internal static partial class EegJudge
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const double LeastMicrovoltStep = 2;
    private const string Cure = "If that is wrong, list the EEG channels with --eeg.";

    /// <summary>What a name claims among the others. Beside <c>Fp1</c>, <c>Fp1 railed</c> is no second electrode.</summary>
    public static Claim[] Claims(IReadOnlyList<string> names, Predicate<int> mayBeEeg)
    {
        ILookup<string?, string> namesOfSite = names.Where((_, c) => mayBeEeg(c)).ToLookup(ChannelNames.Electrode);
        return [.. names.Select((name, c) =>
            !mayBeEeg(c) ? Claim.None
            : ChannelNames.Electrode(name) is { } site
                ? namesOfSite[site].Any(other => other.Length < name.Length) ? Claim.Likely : Claim.Certain
            : NumberedChannel().IsMatch(name) ? Claim.Certain
            : LikelyChannel().IsMatch(name) ? Claim.Likely
            : Claim.Unknown)];
    }

    /// <summary>The signals that are no EEG after all. What was in doubt, either way, is noted.</summary>
    /// <param name="signals">All of them, in the file's order. Those that claim nothing need no traits.</param>
    /// <param name="allAreVoltages">The file gives each a voltage unit. Unless some names say more, that stands.</param>
    /// <param name="notes">Takes the notes.</param>
    public static HashSet<int> Rejects(
        IReadOnlyList<(string Name, Claim Claim, SignalTraits Traits)> signals, bool allAreVoltages, ICollection<string> notes)
    {
        int[] claimed = [.. Enumerable.Range(0, signals.Count)
            .Where(s => signals[s].Claim != Claim.None && !signals[s].Traits.IsEmpty)];
        bool inMicrovolts = claimed.Any(s => signals[s].Traits is { IsMechanical: false, MeanStep: > LeastMicrovoltStep });
        int[] living = Array.FindAll(
            claimed, s => !signals[s].Traits.IsMechanical && !(inMicrovolts && signals[s].Traits.IsFraction));
        int[] named = Array.FindAll(living, s => signals[s].Claim >= Claim.Likely);
        SignalTraits[] models = Array.ConvertAll(named, s => signals[s].Traits);

        // Amplifiers put their other inputs after the EEG, so a stranger beyond one of those is another of them.
        bool StandsWithNamed(int s) => named.Any(n =>
            Enumerable.Range(Math.Min(s, n), Math.Abs(s - n)).All(between => signals[between].Claim != Claim.None));

        // Nothing else could be the EEG, or nothing speaks against the unit, or it is a dead electrode among live ones.
        bool MayBeEegAllTheSame(int s) => living.Length == 0 || (allAreVoltages && named.Length == 0)
            || (signals[s] is { Claim: Claim.Likely, Traits.IsConstant: true } && s > living[0] && s < living[^1]);

        List<int> rejected = [], doubted = [];
        foreach (int s in claimed.Where(s => signals[s] is { Claim: not Claim.Certain, Traits.IsRailed: false }))
        {
            if (!living.Contains(s))
                (MayBeEegAllTheSame(s) ? doubted : rejected).Add(s);
            else if (signals[s].Claim == Claim.Unknown && named.Length > 0)
                (StandsWithNamed(s) && signals[s].Traits.Resembles(models) ? doubted : rejected).Add(s);
        }

        string Names(List<int> some) => PlainText.List(some.Select(s => signals[s].Name));
        if (rejected.Count > 0)
            notes.Add($"These do not look like EEG, and pass through as other channels: {Names(rejected)}. {Cure}");
        if (doubted.Count > 0)
            notes.Add($"These may not be EEG, but are taken for it: {Names(doubted)}. {Cure}");
        return [.. rejected];
    }

    // Ch1, EEG Channel-1, E12, BioSemi's B7, or EEG alone.
    [GeneratedRegex(@"^(?:EEG|(?:(?:EEG|EXG|RAW)[ _.-]*)?(?:ch(?:an(?:nel)?)?|electrode|[A-H])?[ _.-]*\d+)$", AnyCase)]
    private static partial Regex NumberedChannel();

    // The second form is that of the 10-5 system's sites, such as FCC3h and AFp1.
    [GeneratedRegex(@"^(?:EEG|[ACFINOPT]{2,3}(?:\d\d?h?|z)(?![A-Z0-9]))", AnyCase)]
    private static partial Regex LikelyChannel();
}
