using BenchmarkDotNet.Attributes;
using Headband.Dsp;
using Headband.Simulator;

namespace Headband.Benchmarks;

/// <summary>The device's cleaner on eight channels of the synthetic wearer, from 24-bit frames to 24-bit frames.</summary>
[MemoryDiagnoser]
public class CleanerBenchmarks
{
    private const int Seconds = 60;
    private const int FrameBytes = 3 * CleanerOptions.MaxChannels;
    private const double MicrovoltsPerCode = 4.5e6 / 24 / (1 << 23);

    private readonly CleanerOptions _options = new();
    private readonly BlinkCleaner _cleaner = new(new CleanerOptions());
    private readonly byte[] _input = new byte[Seconds * CleanerOptions.RateHz * FrameBytes];
    private readonly byte[] _output = new byte[Seconds * CleanerOptions.RateHz * FrameBytes];

    /// <summary>An ordinary wearer, and one who hardly stops.</summary>
    [Params(16, 60)]
    public int BlinksPerMinute { get; set; }

    [GlobalSetup]
    public void Record()
    {
        double[][] signal = SyntheticWearer.Record(Seconds, new WearerOptions { BlinksPerMinute = BlinksPerMinute }).Signal;
        for (int sample = 0; sample < _input.Length / 3; sample++)
        {
            (int frame, int channel) = Math.DivRem(sample, signal.Length);
            int code = (int)Math.Round(signal[channel][frame] / MicrovoltsPerCode);
            _input[3 * sample] = (byte)(code >> 16);
            _input[3 * sample + 1] = (byte)(code >> 8);
            _input[3 * sample + 2] = (byte)code;
        }
    }

    [Benchmark]
    [SignalSeconds(Seconds)]
    public byte[] Clean()
    {
        _cleaner.Configure(_options);
        for (int offset = 0; offset < _input.Length; offset += FrameBytes)
        {
            _cleaner.Process(_input, offset);
            Array.Copy(_cleaner.Output, _cleaner.OutputOffset, _output, offset, FrameBytes);
        }

        return _output;
    }
}
