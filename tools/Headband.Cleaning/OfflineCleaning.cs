using Headband.Recordings;

namespace Headband.Cleaning;

/// <summary>
/// A whole recording cleaned by an offline method. If the method spliced it, <paramref name="Before"/> is spliced too.
/// </summary>
internal sealed record OfflineCleaning(
    Recording Before, Recording After, IReadOnlyList<Blink> Blinks, IReadOnlyList<string> Notes)
{
    /// <summary>
    /// Gives the method the EEG at the frontal pair's rate, with gaps bridged, and puts the rest back around its result.
    /// </summary>
    public static OfflineCleaning Run(
        Recording recording, FrontalPair? frontal, IOfflineMethod method, IReadOnlyDictionary<string, string> options,
        IReadOnlyList<string> filesInUse, IProgress<double>? progress, CancellationToken cancellation)
    {
        IReadOnlyList<Channel> channels = recording.Info.Channels;
        double rateHz = frontal is null ? recording.Info.RateHz : channels[frontal.Value.Left].RateHz;
        List<int> eeg = [.. recording.Info.EegChannels.Where(c => channels[c].RateHz == rateHz)];
        FrontalPair pair = new(eeg.IndexOf(frontal?.Left ?? -1), eeg.IndexOf(frontal?.Right ?? -1));
        if (frontal is not null && pair.Right < 0)
        {
            throw new OptionException(
                $"The {method.Name} method needs the frontal pair at one rate. Choose another pair with --frontal.");
        }

        double[][] bridged = (recording with { Samples = [.. eeg.Select(c => recording.Samples[c])] }).WithGapsFilled().Samples;
        OfflineInput input = new(bridged, [.. eeg.Select(c => channels[c].Name)], rateHz, pair, options)
        {
            Progress = progress,
            FilesInUse = filesInUse,
        };
        OfflineResult result = method.Clean(input, cancellation);
        if (!result.Eeg.All(channel => channel.All(double.IsFinite)))
        {
            throw new InvalidDataException(
                $"The {method.Name} method gave no finite result on this recording. Try another method.");
        }

        double[][] samples = [.. recording.Samples];
        foreach ((int c, double[] cleaned) in eeg.Zip(result.Eeg))
        {
            samples[c] = [.. samples[c]
                .Zip(cleaned, (before, after) => Lane.Subtract(before, before - after, channels[c].Scale))];
        }

        List<Annotation> annotations = [.. recording.Annotations, .. result.Annotations];
        List<Blink> blinks = Annotate(
            [.. eeg.Select(c => (recording.Samples[c], samples[c]))], rateHz, result.Blinks, annotations);
        Recording after = new(recording.Info.AsCleaned(), samples, annotations);
        string[] passed = [.. recording.Info.EegChannels.Except(eeg).Select(c => channels[c].Name)];
        IReadOnlyList<string> notes = passed.Length == 0 ? result.Notes
            : [.. result.Notes, $"These are not at {rateHz:G7} Hz and pass through uncleaned: {PlainText.List(passed)}."];
        if (result.Cuts.Count == 0)
            return new OfflineCleaning(recording, after, blinks, notes);

        Splice splice = new(result.Cuts, rateHz);
        return new OfflineCleaning(splice.Apply(recording), splice.Apply(after), [.. blinks.Select(splice.Apply)], notes);
    }

    /// <summary>Adds the annotations over what was changed, and gives the blinks as they are annotated.</summary>
    private static List<Blink> Annotate(
        (double[] Before, double[] After)[] channels, double rateHz, IEnumerable<Blink> found, List<Annotation> annotations)
    {
        ChangeAnnotator changes = new(channels[0].Before.Length / rateHz);
        List<Blink> blinks = [];
        changes.BlinkSettled += blinks.Add;
        foreach (Blink blink in found)
            changes.AddBlink(blink);
        for (int i = 0; i < channels[0].Before.Length; i++)
        {
            if (Array.Exists(channels, channel => !channel.Before[i].Equals(channel.After[i])))
                changes.AddChange(i, rateHz);
        }

        changes.Finish(annotations);
        return blinks;
    }
}
