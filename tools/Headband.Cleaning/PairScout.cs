using Headband.Dsp;
using Headband.Recordings;

namespace Headband.Cleaning;

/// <summary>
/// Looks for a pair that shows blinks where the chosen one does not, as TP9 and TP10 do on a Muse, whose reference lies between
/// AF7 and AF8. Each pair is given to a cleaner of its own that corrects nothing. The chosen pair is too, since alone it
/// shows what the other channels made the cleaner refuse.
/// </summary>
internal sealed class PairScout
{
    /// <summary>A pair clearly shows blinks if it has so many, and so many times the chosen pair's.</summary>
    private const int LeastBlinks = 3;
    private const int LeastRatio = 4;

    /// <summary>People blink some 15 times a minute. Electrode pops can pass for one now and then.</summary>
    private const int LeastBlinksPerMinute = 2;

    /// <summary>Bounds the cost on a long recording without blinks, such as a night's.</summary>
    private const int MostFrames = 10 * 60 * CleanerOptions.RateHz;
    private const int MostChannelsForEveryPair = 4;

    private static readonly string[] MuseSites = ["TP9", "AF7", "AF8", "TP10"];

    private readonly RecordingInfo _info;
    private readonly FrontalPair _chosen;
    private readonly List<Candidate> _candidates;
    private int _frames;
    private int _chosenBlinks;

    public PairScout(RecordingInfo info, FrontalPair chosen, Lane?[] laneOfChannel, CleaningSettings settings)
    {
        (_info, _chosen) = (info, chosen);
        _candidates = [..
            from pair in Pairs(info, [.. info.EegChannels.Where(c => laneOfChannel[c] is not null)]).Prepend(chosen).Distinct()
            where pair != new FrontalPair(chosen.Right, chosen.Left)
            let left = laneOfChannel[pair.Left]
            let right = laneOfChannel[pair.Right]
            select new Candidate(pair, left, right, settings)];
    }

    /// <summary>Looks at the lanes' current frame, until the chosen pair has proved itself.</summary>
    public void Step(bool chosenFoundBlink)
    {
        if (chosenFoundBlink && ++_chosenBlinks >= LeastBlinks && !_candidates.Exists(IsClearlyBetter))
            _candidates.Clear();
        if (_frames == MostFrames)
            return;
        _frames++;
        foreach (Candidate candidate in _candidates)
            candidate.Step();
    }

    /// <summary>The note that names a better pair, if there is one. Of several, it is the one with the tallest blinks.</summary>
    public string? Advice()
    {
        double minutes = _frames / (60.0 * CleanerOptions.RateHz);
        List<Candidate> better = _candidates.FindAll(candidate =>
            IsClearlyBetter(candidate) && !candidate.IsPulse && candidate.Blinks >= LeastBlinksPerMinute * minutes);
        if (better.MaxBy(candidate => candidate.TotalHeight) is not { } best)
            return _chosenBlinks == 0 ? MuseAdvice() : null;
        if (better.Exists(candidate => candidate.Pair == _chosen && 2 * candidate.TotalHeight > best.TotalHeight))
        {
            return $"{Name(_chosen.Left)} and {Name(_chosen.Right)} show pulses like blinks, but so do the other channels, "
                + $"so they were left. If they are blinks, clean that pair alone with {OptionFor(_chosen, "--eeg")}.";
        }

        return $"{Name(_chosen.Left)} and {Name(_chosen.Right)} show {(_chosenBlinks == 0 ? "no" : "few")} blinks, but "
            + $"{Name(best.Pair.Left)} and {Name(best.Pair.Right)} show {best.Blinks / minutes:F0} a minute. "
            + $"To remove those, give {OptionFor(best.Pair)}.";
    }

    /// <summary>
    /// Electrodes and their mirror images. Where the names give none: every pair of a few channels, or neighbours among many.
    /// </summary>
    private static IEnumerable<FrontalPair> Pairs(RecordingInfo info, int[] channels)
    {
        string?[] sites = [.. info.Channels.Select(channel => ChannelNames.Electrode(channel.Name))];
        FrontalPair[] all = [.. from left in channels from right in channels select new FrontalPair(left, right)];
        FrontalPair[] mirrored = Array.FindAll(all, pair => sites[pair.Right] is { } site && RightOf(sites[pair.Left]) == site);
        return mirrored.Length > 0 ? mirrored
            : channels.Length <= MostChannelsForEveryPair ? all.Where(pair => pair.Left < pair.Right)
            : channels.Zip(channels.Skip(1), (left, right) => new FrontalPair(left, right));
    }

    /// <summary>Odd numbers lie on the left, and the next even one opposite.</summary>
    private static string? RightOf(string? site) =>
        site?[^1] is '1' or '3' or '5' or '7' or '9' ? $"{site[..^1]}{site[^1] - '0' + 1}" : null;

    /// <summary>On a Muse the better pair is known, however few blinks the recording holds.</summary>
    private string? MuseAdvice()
    {
        int[] muse = [.. MuseSites.Select(site => ChannelNames.IndexOf(_info.Channels, site))];
        return _info.EegChannels.SequenceEqual(muse.Order()) && _chosen == new FrontalPair(muse[1], muse[2])
            ? $"{Name(muse[1])} and {Name(muse[2])} show no blinks. A Muse shows them behind the ears: "
                + $"give {OptionFor(new FrontalPair(muse[0], muse[3]))}."
            : null;
    }

    private string Name(int channel) => _info.Channels[channel].Name;

    /// <summary>A name that a shell would split is given by its number.</summary>
    private string OptionFor(FrontalPair pair, string option = "--frontal") =>
        option + " " + string.Join(',', new[] { pair.Left, pair.Right }
            .Select(channel => Name(channel).All(char.IsAsciiLetterOrDigit) ? Name(channel) : $"{channel + 1}"));

    private bool IsClearlyBetter(Candidate candidate) => candidate.Blinks >= Math.Max(LeastBlinks, LeastRatio * _chosenBlinks);

    private sealed class Candidate(FrontalPair pair, Lane left, Lane right, CleaningSettings settings)
    {
        private readonly ChannelGroup _group = new([left, right], left, right, ownsFrontal: false, settings);
        private readonly BeatWatch _watch = new();
        private int _beats;

        public bool IsPulse => 3 * _beats > 2 * Blinks;

        public FrontalPair Pair => pair;

        public int Blinks { get; private set; }

        public long TotalHeight { get; private set; }

        public void Step()
        {
            _watch.Add(left.Code + right.Code);
            if (!_group.Step().HasFlag(FrameTraits.BlinkFound))
                return;
            Blinks++;
            _beats += _watch.IsBeat ? 1 : 0;
            TotalHeight += Math.Abs(_group.Cleaner.Blink.AmplitudeCodes);
        }
    }
}
