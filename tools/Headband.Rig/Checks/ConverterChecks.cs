using Headband.Client;
using Headband.Protocol;

namespace Headband.Rig;

/// <summary>The converter on its own internal signals, which need nothing plugged in.</summary>
internal static class ConverterChecks
{
    private const double LeastNoise = 0.5;
    private const double MostNoise = 2;

    private const double SquareWaveMicrovolts = 3750;
    private const int SquareWaveFrames = 256;

    // The generator is good to 2 %, the gain to 0.5 % and the reference to 0.2 %.
    private const double AmplitudeTolerance = 0.03;

    // The oscillator is good to 0.5 % at 25 °C; this leaves as much again for a warm board and the measurement.
    private const double RateTolerance = 0.01;

    private static readonly TimeSpan NoiseLength = TimeSpan.FromSeconds(4);

    public static async Task<CheckResult> NoiseAsync(Station station)
    {
        Take take = await station.RecordAsync(StreamMode.Shorted, NoiseLength);
        double[] rms = [.. take.Channels.Select(channel => Deviation(take.Samples(channel)))];
        double typical = DatasheetNoise(take.Info.Gain);
        (double least, double most) = (LeastNoise * typical, MostNoise * typical);
        string? problem =
            take.Info.Where(channel => rms[channel] > most) is { } noisy
                ? $"Too much noise on {noisy}. Check the analog supply and the reference's capacitors, and run on the battery."
            : take.Info.Where(channel => rms[channel] < least) is { } quiet
                ? $"{quiet}: quieter than the converter can be, so not converting. Check the analog supply."
            : null;
        return CheckResult.Of($"{rms.Min():F2} to {rms.Max():F2} µV RMS", $"{least:F2} to {most:F2} µV", problem);
    }

    public static async Task<CheckResult> AmplitudeAsync(Station station)
    {
        Take take = await station.TestSignalAsync();
        double[] swings =
            [.. take.Channels.Select(channel => Levels(take.Samples(channel))).Select(level => level.High - level.Low)];
        string? wrong = take.Info.Where(channel => Math.Abs(swings[channel] / SquareWaveMicrovolts - 1) > AmplitudeTolerance);
        return CheckResult.Of(
            $"{swings.Min():F0} to {swings.Max():F0} µV",
            $"{SquareWaveMicrovolts} µV ± {100 * AmplitudeTolerance:F0} %",
            wrong is null
                ? null
                : $"The test signal has the wrong size on {wrong}. Check the analog supply and the 4.5 V reference.");
    }

    public static async Task<CheckResult> RateAsync(Station station)
    {
        Take take = await station.TestSignalAsync();
        long[] periods = Periods(take.Samples(0));
        StatusPacket[] anchors =
            [.. take.All<StatusReported>().Select(report => report.Status).Where(status => status.HasAnchor)];
        if (periods.Length == 0 || anchors.Length < 2)
            return CheckResult.Failed("Too little of the test signal arrived to time it. See the amplitude and loss checks.");

        (StatusPacket first, StatusPacket last) = (anchors[0], anchors[^1]);
        double rate = (last.AnchorIndex - first.AnchorIndex) * 1e6 / (last.AnchorMicroseconds - first.AnchorMicroseconds);

        // The wave and the frames share a clock, so any other period means miscounted frames. A gap can hide an edge.
        long period = periods.FirstOrDefault(frames => frames % SquareWaveFrames != 0, periods.Min());
        string? problem =
            period != SquareWaveFrames ? "The sample index gains or loses counts. Check the DRDY wire for ringing and bad joints."
            : !(Math.Abs(rate / take.Info.RateHz - 1) <= RateTolerance)
                ? "The converter's clock is off. Check CLKSEL and any external oscillator."
            : null;
        return CheckResult.Of(
            $"{rate:F1} Hz, period {period}", $"{take.Info.RateHz} Hz ± {100 * RateTolerance:F0} %, {SquareWaveFrames}", problem);
    }

    /// <summary>In µV RMS at 250 Hz.</summary>
    public static double DatasheetNoise(int gain) => gain switch
    {
        1 => 1.08,
        2 => 0.57,
        4 => 0.31,
        6 => 0.23,
        8 => 0.20,
        12 => 0.16,
        _ => 0.14,
    };

    private static double Deviation((long Index, double Microvolts)[] samples)
    {
        double mean = samples.Average(sample => sample.Microvolts);
        return Math.Sqrt(samples.Average(sample => Math.Pow(sample.Microvolts - mean, 2)));
    }

    /// <summary>A square wave's two levels. Its quartiles lie on them, clear of the edges.</summary>
    private static (double Low, double High) Levels((long Index, double Microvolts)[] samples)
    {
        double[] sorted = [.. samples.Select(sample => sample.Microvolts).Order()];
        return (sorted[sorted.Length / 4], sorted[3 * sorted.Length / 4]);
    }

    /// <summary>The frames from each rising edge to the next.</summary>
    private static long[] Periods((long Index, double Microvolts)[] samples)
    {
        (double low, double high) = Levels(samples);
        double middle = (low + high) / 2;
        long[] edges =
        [
            .. samples.Zip(samples.Skip(1))
                .Where(pair => pair.Second.Index == pair.First.Index + 1)
                .Where(pair => pair.First.Microvolts < middle && pair.Second.Microvolts >= middle)
                .Select(pair => pair.Second.Index),
        ];
        return [.. edges.Zip(edges.Skip(1), (first, second) => second - first)];
    }
}
