using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Numerics;
using Headband.Lab.Signals;
using Headband.Recordings;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>
/// Cleans a recording and takes a Welch spectrum of each 30 s. Eight hours of eight channels are half a gigabyte, and an
/// offline method makes many copies, so it is given a stretch at a time. The device's cleaner streams the whole night.
/// </summary>
internal static class NightSpectra
{
    /// <summary>A stretch is at most ten minutes, and shorter if it would have more samples than this.</summary>
    private const int MostEpochs = 20, MostSamples = 1_500_000;

    /// <summary>One of Welch's segments fits in this at any rate.</summary>
    private const double ShortestRunSeconds = 3;

    /// <summary>Less than this in a band, in µV², is a flat or railed channel.</summary>
    private const double LeastPower = 1e-9;

    public static BandPowers[] Of(string path, Plan plan, Contender contender, Log log, Action<double> progress)
    {
        using RecordingReader file = RecordingReader.Open(path, plan.Reading, null, plan.Cancellation);
        EegChannels eeg = new(file.Info);
        FrontalPair frontal = eeg.Frontal(plan.Frontal);
        contender.RequireFrontal(frontal);
        using RecordingReader? device =
            contender.Method is DeviceMethod ? new CleaningReader(file, FrontalPair.Find(file.Info, plan.Frontal)) : null;
        Cleaner? cleaner = contender.Method is DeviceMethod or NoCleaning ? null : new Cleaner(contender);

        int[] chosen = eeg.Choose(plan.Channels, Path.GetFileName(path));
        int[] bands =
            [.. Enumerable.Range(0, BandPowers.Known.Length).Where(b => BandPowers.Known[b].Band.LowHz < 0.4 * eeg.Rate)];
        int count = (int)(file.Info.Seconds / BandPowers.EpochSeconds);
        BandPowers[] powers = Array.ConvertAll(chosen, c => new BandPowers(eeg.Names[c], bands, new double[count][]));
        long Edge(int epoch) => Math.Min(file.Info.Samples, (long)Math.Round(epoch * BandPowers.EpochSeconds * eeg.Rate));

        List<double>[] pending = Array.ConvertAll(eeg.Indices, _ => new List<double>());
        int size = (int)Math.Clamp(MostSamples / (Edge(1) * pending.Length), 1, MostEpochs);
        foreach (Interval stretch in Interval.Split(count, size))
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            double[][] samples = Take(device ?? file, eeg, pending, (int)(Edge(stretch.End) - Edge(stretch.Start)));
            if (cleaner is not null)
                samples = Clean(cleaner, samples, eeg, frontal, plan.Cancellation);
            for (int e = stretch.Start; e < stretch.End; e++)
            {
                Range epoch = (int)(Edge(e) - Edge(stretch.Start))..(int)(Edge(e + 1) - Edge(stretch.Start));
                foreach ((BandPowers channel, int c) in powers.Zip(chosen))
                    channel.Epochs[e] = LogPowers(samples[c][epoch], eeg.Rate, bands);
            }

            progress((double)stretch.End / count);
        }

        log.Notes.AddRange(cleaner?.Conclude($"stretches of {Path.GetFileName(path)}") ?? []);
        return powers;
    }

    /// <summary>
    /// The mean over the runs between gaps and rejected spans; null if there is no run long enough, or no signal.
    /// </summary>
    public static double[]? LogPowers(double[] epoch, double rate, int[] bands)
    {
        Interval[] runs =
            [.. Interval.Runs(Array.ConvertAll(epoch, double.IsFinite)).Where(run => run.Length >= ShortestRunSeconds * rate)];
        double[] powers = new double[bands.Length];
        foreach (Interval run in runs)
        {
            Spectrum spectrum = new(epoch[run.Start..run.End], rate);
            Series.AddScaled(powers, (double)run.Length / runs.Sum(each => each.Length),
                Array.ConvertAll(bands, b => spectrum.Powers(BandPowers.Known[b].Band).Sum()));
        }

        return powers.Min() > LeastPower ? Array.ConvertAll(powers, Math.Log) : null;
    }

    private static double[][] Take(RecordingReader reader, EegChannels eeg, List<double>[] pending, int length)
    {
        while (pending.Any(channel => channel.Count < length))
        {
            SampleBlock block = reader.Read()
                ?? throw new InvalidDataException("The recording ends before its header says. Convert it first.");
            foreach ((List<double> channel, int c) in pending.Zip(eeg.Indices))
                channel.AddRange(block.Samples[c]);
        }

        double[][] taken = Array.ConvertAll(pending, channel => channel.Take(length).ToArray());
        Array.ForEach(pending, channel => channel.RemoveRange(0, length));
        return taken;
    }

    /// <summary>The method sees gaps bridged, and they are gaps again afterwards.</summary>
    private static double[][] Clean(
        Cleaner cleaner, double[][] raw, EegChannels eeg, FrontalPair frontal, CancellationToken cancellation)
    {
        double[][] bridged = Recording.OfEeg(eeg.Names, eeg.Rate, raw).WithGapsFilled().Samples;
        OfflineInput input = new(bridged, eeg.Names, eeg.Rate, frontal, new Dictionary<string, string>());
        double[][] cleaned = cleaner.Clean(input, cancellation);
        foreach ((double[] before, double[] after) in raw.Zip(cleaned))
        {
            for (int i = 0; i < before.Length; i++)
                after[i] = double.IsNaN(before[i]) ? double.NaN : after[i];
        }

        return cleaned;
    }
}
