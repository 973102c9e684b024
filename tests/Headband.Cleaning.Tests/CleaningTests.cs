using Headband.Dsp;
using Headband.Recordings;

namespace Headband.Cleaning.Tests;

public sealed class CleaningTests
{
    [Fact]
    public void At_250_Hz_the_output_is_the_devices_code_for_code()
    {
        Recording input = ThroughBdf(Wearer.Record(250, 5));
        BlinkCleaner device = new(new CleanerOptions { ChannelCount = 5 });
        List<int> expected = [];
        for (int i = 0; i < input.Info.Samples + CleanerOptions.DefaultDelayFrames; i++)
        {
            byte[] frame = i >= input.Info.Samples
                ? []
                : [.. input.Samples.Select(channel => SampleScale.Gain24.ToCode(channel[i]))
                .SelectMany(code => new[] { (byte)(code >> 16), (byte)(code >> 8), (byte)code })];
            if (!(frame.Length == 0 ? device.Skip() : device.Process(frame, 0)).HasFlag(FrameTraits.Empty))
            {
                expected.AddRange(device.Output.Skip(device.OutputOffset).Take(15).Chunk(3)
                    .Select(b => ((sbyte)b[0] << 16) | (b[1] << 8) | b[2]));
            }
        }

        Recording output = ThroughBdf(Clean(input, out _));
        Assert.NotEqual(input.Samples, output.Samples);
        Assert.Equal(expected, Enumerable.Range(0, (int)output.Info.Samples)
            .SelectMany(i => output.Samples.Select(channel => SampleScale.Gain24.ToCode(channel[i]))));
    }

    [Theory]
    [InlineData(100, 2, 20_000)]
    [InlineData(127.5, 4, -150_000)]
    [InlineData(256, 19, 0)]
    [InlineData(500, 3, -240_000)]
    [InlineData(2048, 3, 20_000)]
    [InlineData(250, 128, 20_000)]
    public void Blinks_go_at_any_rate_channel_count_and_offset_and_the_rest_stays(double rateHz, int channels, double offset)
    {
        Recording input = Wearer.Record(rateHz, channels, offset), output = Clean(input, out List<Blink> blinks);

        Assert.Equal(Wearer.BlinkSeconds, blinks.Select(blink => blink.PeakSeconds), (a, b) => Math.Abs(a - b) < 0.06);
        Assert.Equal(blinks.Select(blink => blink.ToAnnotation()),
            output.Annotations.Where(annotation => annotation.Text == Annotation.Blink));
        for (int c = 0; c < channels; c++)
            AssertCleaned(input.Samples[c], output.Samples[c], c, rateHz);
    }

    [Theory]
    [InlineData(230_000)]
    [InlineData(-600_000)]
    public void A_wider_amplifier_that_drifts_past_the_converters_range_is_still_cleaned(double offset)
    {
        Recording input = Wearer.Record(250, 4, offset: 0);
        Channel[] channels =
            [.. input.Info.Channels.Select(channel => channel with { Scale = new(-1e6, 1e6, -8388608, 8388607) })];
        double[][] drifted = [.. input.Samples
            .Select(channel => channel.Select((value, i) => value + (offset * Math.Min(1, i / 250.0))).ToArray())];

        Clean(new Recording(new(channels), drifted, []), out List<Blink> blinks);

        Assert.Equal(Wearer.BlinkSeconds, blinks.Select(blink => blink.PeakSeconds), (a, b) => Math.Abs(a - b) < 0.06);
    }

    [Fact]
    public void Each_EEG_channel_is_cleaned_at_its_own_rate_and_the_others_pass_through()
    {
        Channel[] channels =
        [
            new("Fp1", 500), new("Fp2", 500), new("Fz", 128), new("Slow", 50), new("EOG", 500) { Kind = ChannelKind.Other },
            new("Status", 1) { Kind = ChannelKind.Status },
        ];
        Recording input = new(
            new(channels), [.. channels.Select((channel, c) => Wearer.Channel(c, channel.RateHz, 0))], [new(2, 0, "kept")]);
        Recording output = Clean(input, out _);

        AssertCleaned(input.Samples[2], output.Samples[2], 2, 128);
        Assert.Equal(input.Samples[3..], output.Samples[3..]);
        Assert.Contains(input.Annotations[0], output.Annotations);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(512)]
    public void Gaps_stay_gaps_and_are_no_blinks(int rateHz)
    {
        Recording input = Wearer.Record(rateHz, 4, 50_000);
        Array.ForEach(input.Samples, channel => Array.Fill(channel, double.NaN, (int)(10.2 * rateHz), rateHz / 2));
        input.Samples[0][17 * rateHz] = input.Samples[3][24 * rateHz] = double.NaN;
        Recording output = Clean(input, out List<Blink> blinks);

        Assert.Equal(input.Samples.SelectMany(channel => channel).Select(double.IsNaN),
            output.Samples.SelectMany(channel => channel).Select(double.IsNaN));
        Assert.All(blinks, blink => Assert.Contains(Wearer.BlinkSeconds, peak => Math.Abs(peak - blink.PeakSeconds) < 0.1));
        Assert.Contains(blinks, blink => blink.PeakSeconds > 27);
    }

    [Theory]
    [InlineData(250, 1)]
    [InlineData(250, 39)]
    [InlineData(100, 1)]
    [InlineData(2048, 1)]
    [InlineData(2048, 2049)]
    public void A_very_short_recording_comes_out_whole(double rateHz, int samples)
    {
        Recording input = Recording.OfEeg(["Fp1", "Fp2"], rateHz,
            [.. Wearer.Record(250, 2).Samples.Select(channel => channel[..samples].Select(value => value / 100).ToArray())]);

        Assert.Equal(input.Samples, Clean(input, out _).Samples);
    }

    [Theory]
    [InlineData(99, 2, "100 to 2048 Hz")]
    [InlineData(2049, 2, "100 to 2048 Hz")]
    [InlineData(250, 129, "at most 128")]
    [InlineData(250, 1, "only one")]
    public void What_the_cleaner_cannot_take_is_refused(double rateHz, int channels, string reason)
    {
        Recording input = Recording.OfEeg(
            Enumerable.Range(1, channels).Select(c => $"Fp{c}"), rateHz, [.. Enumerable.Repeat(new double[9], channels)]);

        Assert.Contains(reason, Assert.Throws<InvalidDataException>(() => Clean(input, out _)).Message);
    }

    [Theory]
    [InlineData(100, 12, 1)]
    [InlineData(256, 60, 1)]
    [InlineData(2048, 60, 1)]
    [InlineData(2048, 245, 0)]
    public void Resampling_delays_nothing_folds_nothing_and_carries_an_offset(double rateHz, double toneHz, double gain)
    {
        double Signal(double seconds, double height) => 150_000 + (height * Math.Sin(2 * Math.PI * toneHz * seconds));
        Resampler resampler = new(rateHz);
        foreach (int[] block in Enumerable.Range(0, (int)(2 * rateHz)).Chunk(7))
            resampler.Add([.. block.Select(i => Signal(i / rateHz, 100))]);
        double[] frames = [.. Enumerable.Range(0, 450).Select(_ => resampler.Take())];

        Assert.All(Enumerable.Range(50, 400), k => Assert.Equal(Signal(k / 250.0, 100 * gain), frames[k], 0.2));
    }

    [Fact]
    public void An_offline_method_sees_no_gaps_and_its_cuts_move_every_channel_and_time()
    {
        double[] Ramp(int count) => [.. Enumerable.Range(0, count).Select(i => (double)i)];
        SampleScale whole = new(-1000, 1000, -1000, 1000);
        Channel[] channels = [new("Temp", 1) { Kind = ChannelKind.Other }, new("Cz", 100) { Scale = whole }];
        Recording input = new(new(channels), [Ramp(5), Ramp(500)], [new(4, 0.5, "late")]);
        input.Samples[1][10] = double.NaN;
        OfflineCleaning result = OfflineCleaning.Run(
            input, null, new NegateAndCut(), new Dictionary<string, string>(), [], null, default);

        Assert.Equal([0, 3, 4], result.After.Samples[0]);
        Assert.Equal(result.Before.Samples[1].Select(value => -value), result.After.Samples[1]);
        Assert.Equal([double.NaN, -99, -300], new[] { 10, 99, 100 }.Select(i => result.After.Samples[1][i]));
        Assert.Equal(
            [new(2, 0.5, "late"), new(0.008, 2.992, Annotation.Correction), new Annotation(1, 0, "EDGE boundary")],
            result.After.Annotations);
    }

    private static Recording ThroughBdf(Recording recording)
    {
        using TempFolder folder = new();
        recording.Save(folder.PathOf("out.bdf"));
        return Recording.Load(folder.PathOf("out.bdf"));
    }

    private static Recording Clean(Recording input, out List<Blink> blinks)
    {
        using RecordingReader source = input.OpenReader();
        using CleaningReader cleaning = new(source, FrontalPair.Find(input.Info));
        cleaning.BlinkFound += (blinks = []).Add;
        return Recording.ReadAll(cleaning);
    }

    /// <summary>
    /// Once the pattern is learned at least 80 % of the blinks is gone, and a second from any blink nothing has changed.
    /// </summary>
    private static void AssertCleaned(double[] input, double[] output, int channel, double rateHz)
    {
        Assert.Equal(input.Length, output.Length);
        double before = 0, after = 0;
        for (int i = 0; i < input.Length; i++)
        {
            double seconds = i / rateHz, blink = seconds < 14 ? 0 : Wearer.Blink(channel, seconds);
            if (input[i] != output[i] && !Array.Exists(Wearer.BlinkSeconds, peak => Math.Abs(seconds - peak) < 1))
                Assert.Fail($"Channel {channel} changed at {seconds} s.");
            before += blink * blink;
            after += seconds < 14 ? 0 : Math.Pow(output[i] - input[i] + blink, 2);
        }

        Assert.InRange(Math.Sqrt(after / before), 0, 0.2);
    }

    private sealed class NegateAndCut : IOfflineMethod
    {
        public string Name => "negate";

        public string Summary => "";

        public OfflineResult Clean(OfflineInput input, CancellationToken cancellation) =>
            new([.. input.Eeg.Select(channel => channel.Select(value => -value).ToArray())]) { Cuts = [(150, 150), (100, 100)] };
    }
}
