namespace Headband.Recordings;

/// <summary>Brings EEG to microvolts, and says so where it then has a size that no scalp makes.</summary>
internal static class EegSize
{
    /// <summary>From one sample to the next, EEG moves by some microvolts, and by some hundred counts of 24 bits.</summary>
    private const double LeastStep = 0.02, LeastStepOfCounts = 100, MostStep = 1000;
    private const double LeastSpan = 1;
    private const double LeastMiddleOfCounts = 100;

    /// <summary>Each channel with its kind and unit settled, and what to multiply the file's numbers by.</summary>
    /// <param name="signals">Each with the unit that the file states, and the traits of the file's own numbers.</param>
    /// <param name="mayBeAds1299">Whether the file may come straight from that converter.</param>
    /// <param name="options"><c>--unit</c> gives a missing unit, and overrules one that cannot be right.</param>
    /// <param name="notes">Takes the notes.</param>
    public static (Channel Channel, double Factor)[] Settle(
        IReadOnlyList<(Channel Channel, SignalTraits Traits)> signals, bool mayBeAds1299, ReadOptions options,
        ICollection<string> notes)
    {
        if (options.Eeg is null && signals.Any(signal => signal.Channel is { Kind: ChannelKind.Eeg, Unit: not Units.Arbitrary }))
            signals = [.. signals.Select(signal => (BesideEeg(signal.Channel), signal.Traits))];
        double? given = options.MicrovoltsPerUnit;
        (Channel Channel, SignalTraits Traits)[] live =
            [.. signals.Where(signal => signal.Channel.Kind == ChannelKind.Eeg && signal.Traits.MeanStep > 0)];
        Func<Channel, double?> factorOf = channel => Units.MicrovoltsIn(channel.Unit) ?? given;
        Doubt? doubt = options.AnySignal ? null : DoubtOf(live, factorOf, mayBeAds1299);
        if (doubt is not null && given is not null && DoubtOf(live, _ => given, mayBeAds1299) is null)
        {
            notes.Add($"The file's own unit cannot be right, so its EEG is read in {options.Unit}, as --unit says.");
            (factorOf, doubt) = (_ => given, null);
        }

        if (doubt is not null)
            notes.Add(doubt.Note);
        List<string> tooLarge = [];
        (Channel, double)[] settled = [.. signals.Select(signal => Settled(signal.Channel, signal.Traits))];
        if (tooLarge.Count > 0)
        {
            notes.Add("These stand at over a volt, as no electrode does, and pass through as other channels: "
                + $"{PlainText.List(tooLarge)}. If that is wrong, list the EEG channels with --eeg.");
        }

        return settled;

        (Channel, double) Settled(Channel channel, SignalTraits traits)
        {
            if (channel.Kind != ChannelKind.Eeg)
                return (channel, 1);
            double? factor = factorOf(channel);
            if (factor is null && (Units.IsUnscaled(channel.Unit) ? channel.Unit : doubt?.Unit) is { } unscaled)
                return (channel with { Unit = unscaled }, 1);
            if (doubt is null && options is { Eeg: null, AnySignal: false }
                && traits.Level * (factor ?? 1) > MostLevel(mayBeAds1299))
            {
                tooLarge.Add(channel.Name);
                return (channel with { Kind = ChannelKind.Other }, 1);
            }

            return (channel with { Unit = Units.Microvolts }, factor ?? 1);
        }
    }

    /// <summary>Whether EEG with these traits moves too little to be in microvolts.</summary>
    public static bool IsTooSmall(IEnumerable<SignalTraits> eeg, out double span) =>
        (span = eeg.Max(traits => (double?)traits.Range.Span) ?? 0) is > 0 and < LeastSpan;

    /// <summary>Beside EEG with a unit of its own, a signal in arbitrary units is another sensor's.</summary>
    private static Channel BesideEeg(Channel channel) =>
        channel is { Kind: ChannelKind.Eeg, Unit: Units.Arbitrary } ? channel with { Kind = ChannelKind.Other } : channel;

    /// <summary>An electrode's offset stays far below a volt, but an ADS1299 at gain 1 rails at 4.5.</summary>
    private static double MostLevel(bool mayBeAds1299) => mayBeAds1299 ? 4.6e6 : 1e6;

    /// <summary>A unit is the whole file's affair, so it is judged on the channel in the middle.</summary>
    private static Doubt? DoubtOf(
        (Channel Channel, SignalTraits Traits)[] live, Func<Channel, double?> factorOf, bool mayBeAds1299)
    {
        const string GiveCount = "Give the size of one count, as in --unit 0.02235uV for an ADS1299 at gain 24.";
        const string GiveUnit = "give the right one, as in --unit nV, mV or 0.5uV.";
        if (live.Length == 0)
            return null;
        double Middle(Func<SignalTraits, double> size) => live
            .Select(signal => size(signal.Traits) * (factorOf(signal.Channel) ?? 1)).Order().ElementAt(live.Length / 2);

        double level = Middle(traits => traits.Level), step = Middle(traits => traits.MeanStep);
        double most = MostLevel(mayBeAds1299);
        bool lacksUnit = live.All(signal => factorOf(signal.Channel) is null);
        if (lacksUnit && Array.Find(live, signal => Units.IsUnscaled(signal.Channel.Unit)).Channel is { } stated)
            return new(stated.Unit, $"The EEG is in {stated.Unit}, not microvolts. {GiveCount}");

        // A converter without a sign has its zero in the middle of its range.
        bool isMidRange = level > LeastMiddleOfCounts && live.All(signal => signal.Traits.Range.Low >= 0);
        if (lacksUnit && live.All(signal => signal.Traits.AreCodes) && (level > most || step > LeastStepOfCounts || isMidRange))
        {
            return new(Units.Counts, "The EEG has no unit, and its whole numbers look like a converter's counts, "
                + $"not microvolts. {GiveCount} If they are nanovolts or microvolts, give --unit nV or uV.");
        }

        if (level > most)
        {
            return new(lacksUnit ? Units.Arbitrary : null,
                $"In microvolts the EEG would stand at {level / 1e6:0.#} V, as no electrode does. The unit is wrong: {GiveUnit}");
        }

        // That converter's own files are in microvolts, whatever its loose leads picked up.
        if (step > LeastStep && (step < MostStep || (mayBeAds1299 && !lacksUnit)))
            return null;
        (string size, string cause) = step < MostStep ? ($"{step:G2}", "shorted") : ($"{step:N0}", "picking up interference");
        return new(null, $"The EEG moves by {size} uV from one sample to the next, which no scalp does. "
            + $"Either the electrodes were {cause}, or the unit is wrong: {GiveUnit}");
    }

    /// <param name="Unit">What to call EEG whose file gives no unit, or null if it may be in microvolts after all.</param>
    /// <param name="Note">The cause and the cure.</param>
    private sealed record Doubt(string? Unit, string Note);
}
