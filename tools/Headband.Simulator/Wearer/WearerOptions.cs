namespace Headband.Simulator;

/// <summary>Who wears the band, and where. Set a size or a rate to zero to leave that part out.</summary>
public sealed record WearerOptions
{
    public int Seed { get; init; } = 1;

    /// <summary>Names of the 10-20 system.</summary>
    public IReadOnlyList<string> ChannelNames { get; init; } = ["Fp1", "Fp2", "F7", "F8", "T7", "T8", "O1", "O2"];

    /// <summary>The RMS of the 1/f background on each channel.</summary>
    public double BackgroundMicrovolts { get; init; } = 10;

    /// <summary>
    /// The typical peak of alpha at the back of the head. It waxes to about twice this and wanes to almost nothing.
    /// </summary>
    public double AlphaMicrovolts { get; init; } = 20;

    /// <summary>Replaces the waxing and waning: from seconds to alpha's peak in microvolts.</summary>
    public Func<double, double>? AlphaEnvelope { get; init; }

    public double AlphaHz { get; init; } = 10;

    public double BlinksPerMinute { get; init; } = 16;

    /// <summary>The median blink at Fp1 and Fp2. Negative for negative blinks.</summary>
    public double BlinkMicrovolts { get; init; } = 170;

    /// <summary>Glances up and down, each held for 0.3 to 2 s. At most about 38 fit in a minute.</summary>
    public double GlancesPerMinute { get; init; }

    /// <summary>The median size of those glances at Fp1 and Fp2. Either sign is as likely.</summary>
    public double GlanceMicrovolts { get; init; } = 120;

    /// <summary>The typical peak, at Fp1 and Fp2, of waves of 0.1 to 0.35 Hz that the forehead mostly shares.</summary>
    public double SlowWaveMicrovolts { get; init; }

    /// <summary>The typical size, from peak to peak at Fp1 and Fp2, of theta bursts as in meditation and drowsiness.</summary>
    public double ThetaMicrovolts { get; init; }

    /// <summary>The same for the slow waves of sleep, of 0.6 to 2 Hz.</summary>
    public double SleepWaveMicrovolts { get; init; }

    /// <summary>The signed height of a heartbeat's R wave, on every channel.</summary>
    public double HeartMicrovolts { get; init; }

    public double ClenchesPerMinute { get; init; }

    /// <summary>Each electrode's offset lies within plus or minus this.</summary>
    public double OffsetMicrovolts { get; init; } = 20_000;

    /// <summary>The steepest drift at the start. Electrodes settle within a minute or so and then only wander.</summary>
    public double DriftMicrovoltsPerSecond { get; init; } = 15;

    public double MainsHz { get; init; } = 50.02;

    /// <summary>The typical peak of mains on a channel.</summary>
    public double MainsMicrovolts { get; init; } = 6;

    /// <summary>The typical peak on a channel at twice <see cref="MainsHz"/>.</summary>
    public double SecondHarmonicMicrovolts { get; init; }

    /// <summary>The typical peak on a channel at three times <see cref="MainsHz"/>, which sampling aliases.</summary>
    public double ThirdHarmonicMicrovolts { get; init; }
}
