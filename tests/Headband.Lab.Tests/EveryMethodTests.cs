using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Methods;
using Headband.Lab.Mixing;
using Headband.Lab.Numerics;
using Headband.Recordings;
using Headband.Simulator;

namespace Headband.Lab.Tests;

/// <summary>What holds for all methods alike.</summary>
public class EveryMethodTests
{
    private static readonly string[] OneChannelMethods = ["swt", "auto-threshold", "algebraic-dwt"];

    public static TheoryData<string> Methods => [.. LabMethods.All.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_takes_most_of_the_blinks_out_repeatably_and_leaves_its_input_alone(string method)
    {
        OfflineInput input = Made.Input(Made.Copy(Made.Wearer.Signal));

        OfflineResult result = input.Clean(method);

        Scores head = new Scorer(input.Eeg, Made.Wearer.BlinkFree, Made.Names, Made.Rate).Score(result).Head;
        Assert.InRange(head[Metric.Gain]!.Value, 3, 30);
        Assert.InRange(Made.Wearer.Blinks.Count(
            blink => result.Blinks.Any(found => Math.Abs(found.PeakSeconds - blink.PeakSeconds) < 0.1)), 4, 99);
        Assert.Equal(Made.Wearer.Signal, input.Eeg);
        Assert.Equal(result.Eeg, input.Clean(method).Eeg);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Flat_railed_and_copied_channels_pass_and_the_rest_is_still_cleaned(string method)
    {
        WearerRecording wearer = SyntheticWearer.Record(
            30, new WearerOptions
            {
                Seed = 3,
                OffsetMicrovolts = 100_000,
                DriftMicrovoltsPerSecond = 150,
                MainsHz = 60,
                MainsMicrovolts = 200
            });
        foreach (double[][] eeg in new[] { wearer.Signal, wearer.BlinkFree })
        {
            Array.Fill(eeg[4], 187_500);
            Array.Fill(eeg[5], -187_500, 2000, 1500);
            eeg[7] = eeg[6];
        }

        OfflineInput input = Made.Input([.. wearer.Signal, new double[wearer.Signal[0].Length]]);
        OfflineResult result = input.Clean(method);

        Assert.Equal(input.Eeg[4], result.Eeg[4]);
        Assert.Equal(input.Eeg[8], result.Eeg[8]);
        Assert.Equal(input.Eeg[5][2000..3500], result.Eeg[5][2000..3500]);
        Made.AssertClose(result.Eeg[6], result.Eeg[7], 1e-6);
        Assert.Contains("T7 is flat or railed and was left as it was.", result.Notes);
        Scores head = new Scorer(input.Eeg, [.. wearer.BlinkFree, input.Eeg[8]], input.Names, Made.Rate).Score(result).Head;
        Assert.InRange(head[Metric.Gain]!.Value, 2, 30);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_runs_at_any_sensible_rate_and_width(string method)
    {
        foreach ((double rate, int channels, int seconds) in new[] { (50, 2, 12), (173.61, 20, 4), (1000, 3, 8) })
        {
            Random random = new(1);
            double[][] eeg = [.. Enumerable.Range(0, channels)
                .Select(c => Resampler.Convert(Made.Wearer.Signal[c % 8][..((seconds * Made.Rate) + 5)], Made.Rate, rate))
                .Select(channel => Made.Sum(channel, random.Noise(channel.Length)))];

            OfflineResult result = Made.Input(eeg, rate).Clean(method, method == "wavelet-ica" ? ["epoch=4"] : []);

            Assert.All(eeg.Zip(result.Eeg), pair => Made.AssertClose(pair.First, pair.Second, 1000));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_refuses_with_a_reason_what_it_cannot_work_on(string method)
    {
        string Refusal(OfflineInput input) => Assert.Throws<InvalidDataException>(() => input.Clean(method)).Message;
        double[][] eeg = Rows.Slice(Made.Wearer.Signal, new Interval(0, 1500));

        Assert.Contains("4 s or more", Refusal(Made.Input(Rows.Slice(eeg, new Interval(0, 3)))));
        Assert.Contains("50 Hz or more", Refusal(Made.Input(eeg, rate: 1)));
        Assert.Contains("flat or railed", Refusal(Made.Input(Rows.Zeros(4, 2000))));
        Assert.Contains("--unit", Refusal(Made.Input([Series.Scaled(eeg[0], 1e200), eeg[1]])));
        if (OneChannelMethods.Contains(method))
            Assert.Single(Made.Input([eeg[0]]).Clean(method).Eeg);
        else
            Assert.Contains("two or more working channels", Refusal(Made.Input([eeg[0]])));

        OfflineInput eyeless = Made.Input(eeg) with { Frontal = new FrontalPair(-1, -1) };
        if (method is "fast-cca" or "fast-emd-cca" or "ssp" or "fast-ica" or "fixed-threshold" or "emd-cca")
            Assert.Contains("--frontal", Refusal(eyeless));
        else
            Assert.Empty(eyeless.Clean(method).Blinks);
    }

    [Theory]
    [InlineData("swt", "depth=3", "It takes wavelet, cutoff, threshold, highpass, lowpass.")]
    [InlineData("fast-emd-cca", "envelope=linear", "must be akima, cubic or hermite")]
    [InlineData("fast-cca", "correlation=NaN", "a number from 0 to 1")]
    [InlineData("sobi", "remove=0", "numbers such as 1,3")]
    [InlineData("sobi", "lowpass=0.2", "above highpass")]
    [InlineData("ssp", "calibration=9-3", "such as 60-120")]
    [InlineData("wavelet-ica", "clusters=2,2", "five such")]
    [InlineData("wavelet-ica", "remove=D9.1", "such as A4.2")]
    [InlineData("infomax", "plot=eeg.bdf", "ends in .png")]
    public void A_wrong_option_is_named_with_what_it_takes(string method, string option, string cure) =>
        Assert.Contains(cure, Assert.Throws<OptionException>(() => Made.Input(Made.Wearer.Signal).Clean(method, option)).Message);

    [Fact]
    public void The_manual_gives_every_option_with_its_default()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/using/lab-methods.md"));
        foreach (Setting setting in LabMethods.Catalogue.SelectMany(method => method.Settings)
            .Where(setting => !setting.Name.EndsWith("pass", StringComparison.Ordinal)))
        {
            Assert.Contains($"`{setting.Name}={setting.Default}", manual);
        }
    }

    [Fact]
    public void Cancelling_stops_a_fit() =>
        Assert.Throws<OperationCanceledException>(
            () => new LabMethod(new InfomaxMethod()).Clean(Made.Input(Made.Wearer.Signal), new CancellationToken(true)));
}
