using Headband.Simulator;

namespace Headband.Benches;

/// <summary>
/// The real driver on the simulated chip, without the firmware. Unless a board's capture is asked for,
/// frames are read by <see cref="PollingCapture"/>, which does nothing behind a test's back.
/// </summary>
internal sealed class Bench
{
    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(4);

    public Bench(ChipOptions? chip = null, ISignalSource? source = null, CaptureKind? capture = null)
    {
        Chip = new SimulatedAds1299(Clock, source ?? Numbered(), chip);
        Bus = new SimulatedBus(Clock, Chip);
        Capture = capture switch
        {
            CaptureKind.Ring => new SimulatedRing(Clock, Bus),
            CaptureKind.Polling => new PolledRing(Bus, Clock),
            _ => new PollingCapture(Bus),
        };
        Driver = new Ads1299(Capture);
    }

    public VirtualClock Clock { get; } = new();

    public SimulatedAds1299 Chip { get; }

    public SimulatedBus Bus { get; }

    public ICapture Capture { get; }

    public Ads1299 Driver { get; }

    public byte[] Frame { get; } = new byte[Ads1299.FrameLength];

    public bool HeaderIsGood => (Frame[Ads1299.StatusOffset] & Ads1299.HeaderMask) == Ads1299.Header;

    /// <summary>Every code names its own sample and channel, so a frame that is torn, repeated or misnumbered shows.</summary>
    public static int NumberedCode(long sample, int channel) => (int)(sample * 8 + channel);

    public static GeneratedSignal Numbered() => new(GeneratedSignal.Codes(NumberedCode));

    public static double Microvolts(double code, int gain = 24) => code * 4.5e6 / gain / (1 << 23);

    public ConverterFault PowerUp()
    {
        Driver.PowerUp();
        Clock.Sleep(Ads1299.PowerUpMilliseconds);
        return Driver.Reset();
    }

    public Bench Start(ConverterSettings? settings = null)
    {
        Assert.Equal(ConverterFault.None, PowerUp());
        Assert.Equal(ConverterFault.None, Driver.Configure(settings ?? new ConverterSettings()));
        Clock.Sleep(Ads1299.ReferenceMilliseconds);
        Driver.Start();
        return this;
    }

    /// <summary>Waits for DRDY and reads.</summary>
    public int Next()
    {
        Assert.True(Chip.IsConverting);
        Clock.AdvanceTo(Chip.NextDataReady);
        return Capture.Read(Frame);
    }

    public int Code(int channel)
    {
        int at = Ads1299.SamplesOffset + 3 * channel;
        return (Frame[at] << 24 | Frame[at + 1] << 16 | Frame[at + 2] << 8) >> 8;
    }

    public double[] Collect(int frames, int channel = 0, int gain = 24) =>
    [
        .. Enumerable.Range(0, frames).Select(_ =>
        {
            Assert.Equal(1, Next());
            return Microvolts(Code(channel), gain);
        }),
    ];

    public void AssertFrameIs(long sample)
    {
        Assert.True(HeaderIsGood);
        for (int channel = 0; channel < Driver.ChannelCount; channel++)
            Assert.Equal(NumberedCode(sample, channel), Code(channel));
    }

    public byte[] Registers() => [.. Enumerable.Range(0, 0x18).Select(Chip.Peek)];
}
