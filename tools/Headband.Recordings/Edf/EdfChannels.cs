namespace Headband.Recordings.Edf;

/// <summary>Decides which of a header's signals are EEG, and brings those to microvolts.</summary>
internal static class EdfChannels
{
    public static Channel[] From(EdfHeader header, EdfRecords records, ReadOptions options, ICollection<string> notes)
    {
        EdfSignal[] signals = [.. header.Signals.Where(signal => !signal.IsAnnotations)];
        string[] names = ChannelNames.Unique(signals.Select(signal => signal.Label));
        bool anyVoltage = signals.Any(signal => Units.MicrovoltsIn(signal.Unit) is not null);
        Channel[] channels =
            [.. signals.Select((signal, c) => new Channel(names[c], Math.Round(signal.SamplesPerRecord / header.RecordSeconds, 9))
        {
            Kind = KindOf(signal, anyVoltage),
            Unit = signal.Unit,
            Scale = signal.Scale,
            Transducer = signal.Transducer,
            Prefilter = signal.Prefilter,
        })];
        if (options.Eeg is not null)
        {
            HashSet<int> chosen = ChannelNames.Chosen(channels, options.Eeg);
            channels = [.. channels.Select((channel, c) => chosen.Contains(c) ? channel with { Kind = ChannelKind.Eeg }
                : channel.Kind == ChannelKind.Eeg ? channel with { Kind = ChannelKind.Other } : channel)];
        }

        channels =
            [.. channels.Select(channel => header.Flavour.IgnoresScaleOf(channel) ? AsCodes(channel, header.Flavour) : channel)];
        string[] unscaled = [.. channels.Where(channel => !HasScale(channel, header.Flavour)).Select(channel => channel.Name)];
        if (unscaled.Length == channels.Length)
            throw EdfHeader.Damaged("no signal has a usable physical and digital range");
        if (unscaled.Length > 0)
        {
            notes.Add($"The header gives no usable range for {PlainText.List(unscaled)}; "
                + "their codes pass through and are not taken for EEG.");
        }

        channels =
            [.. channels.Select(channel => HasScale(channel, header.Flavour) ? channel : AsCodes(channel, header.Flavour))];

        if (options.Eeg is null)
        {
            HashSet<int> rejected = Rejects(channels, signals, records, notes);
            channels =
                [.. channels.Select((channel, c) => rejected.Contains(c) ? channel with { Kind = ChannelKind.Other } : channel)];
        }

        (Channel Channel, double Factor)[] sized = EegSize.Settle(
            [.. channels.Zip(records.Traits([.. channels.Select(channel => channel.Scale)]))],
            channels.Any(channel => channel.Scale.IsAds1299), options, notes);
        string[] unitless = [.. channels.Where((channel, c) =>
            sized[c].Channel is { Kind: ChannelKind.Eeg, Unit: Units.Microvolts } && Units.MicrovoltsIn(channel.Unit) is null)
            .Select(channel => channel.Name)];
        if (unitless.Length > 0 && options.Unit is null)
        {
            notes.Add($"The header gives no voltage unit for {PlainText.List(unitless)}; microvolts are assumed. "
                + "If that is wrong, give --unit.");
        }

        return [.. sized.Select(signal => signal.Channel with { Scale = signal.Channel.Scale.Times(signal.Factor) })];
    }

    /// <summary>
    /// Where the label does not say, a voltage is EEG, and so is a signal without a unit in a file without any.
    /// </summary>
    private static ChannelKind KindOf(EdfSignal signal, bool anyVoltage) => ChannelNames.KindOf(signal.Label)
        ?? (Units.MicrovoltsIn(signal.Unit) is not null
            || (!anyVoltage && (signal.Unit.Length == 0 || Units.IsUnscaled(signal.Unit)))
            ? ChannelKind.Eeg
            : ChannelKind.Other);

    /// <summary>Many programs give every signal microvolts, so where a label says nothing, the samples must.</summary>
    private static HashSet<int> Rejects(Channel[] channels, EdfSignal[] signals, EdfRecords records, ICollection<string> notes)
    {
        Claim[] claims = [.. EegJudge
            .Claims([.. signals.Select(signal => signal.Label)], c => channels[c].Kind == ChannelKind.Eeg)
            .Select((claim, c) => claim == Claim.Unknown && signals[c].Label.Length == 0 ? Claim.Certain : claim)];
        if (claims.All(claim => claim is Claim.None or Claim.Certain))
            return [];
        SignalTraits[] traits =
            records.Traits([.. channels.Select(channel => channel.Scale.Times(Units.MicrovoltsIn(channel.Unit) ?? 1))]);
        return EegJudge.Rejects([.. channels.Select((channel, c) => (channel.Name, claims[c], traits[c]))],
            allAreVoltages: true, notes);
    }

    private static bool HasScale(Channel channel, EdfFlavour flavour) =>
        double.IsNormal(channel.Scale.Step) && channel.Scale.DigitalMin >= 2 * flavour.MinCode
            && channel.Scale.DigitalMax <= -2 * flavour.MinCode;

    private static Channel AsCodes(Channel channel, EdfFlavour flavour) => channel with
    {
        Kind = channel.Kind == ChannelKind.Status ? ChannelKind.Status : ChannelKind.Other,
        Unit = "",
        Scale = flavour.Codes,
    };
}
