namespace Headband.Simulator;

/// <summary>
/// A seeded person under the band: 1/f background, alpha that waxes and wanes, frontal rhythms, blinks, glances, jaw clenches,
/// a heartbeat, electrode offsets, drift, slow waves and mains. Each part draws its own random numbers, so leaving one out
/// changes no other. Time passes only as samples are read.
/// </summary>
public sealed class SyntheticWearer : ISignalSource
{
    public const int RateHz = 250;

    private readonly double _mainsHz;
    private readonly Cortex _cortex;
    private readonly Eyelids _eyelids;
    private readonly Jaw _jaw;
    private readonly Surroundings[] _surroundings;
    private readonly MainsHarmonics _harmonics;
    private readonly SlowWaves _slowWaves;
    private readonly Gaze _gaze;
    private readonly FrontalRhythms _rhythms;
    private readonly Heart _heart;
    private readonly double[] _brain;
    private readonly double[] _eyeFree;
    private readonly double[] _blinkFree;

    public SyntheticWearer(WearerOptions? options = null)
    {
        options ??= new WearerOptions();
        ChannelNames = [.. options.ChannelNames];
        ScalpSite[] sites = [.. ChannelNames.Select(ScalpSite.Named)];
        Noise noise = new(options.Seed);
        _mainsHz = options.MainsHz;
        _cortex = new Cortex(options, sites, noise.Fork());
        _eyelids = new Eyelids(options, sites, noise.Fork());
        _jaw = new Jaw(options, sites, noise.Fork());
        _surroundings = [.. sites.Select(_ => new Surroundings(options, noise.Fork()))];
        _harmonics = new MainsHarmonics(options, sites.Length, noise.Fork());
        _slowWaves = new SlowWaves(options, sites, noise.Fork());
        _gaze = new Gaze(options, _eyelids.Pattern(), noise.Fork());
        _rhythms = new FrontalRhythms(options, sites, noise.Fork());
        _heart = new Heart(options, sites.Length, noise.Fork());
        _brain = new double[sites.Length];
        _eyeFree = new double[sites.Length];
        _blinkFree = new double[sites.Length];
    }

    public IReadOnlyList<string> ChannelNames { get; }

    public bool IsRecorded => false;

    /// <summary>The wearer's time at the next sample.</summary>
    public double Seconds { get; private set; }

    /// <summary>Every blink begun so far.</summary>
    public IReadOnlyList<TrueBlink> Blinks => _eyelids.Blinks;

    /// <summary>Every glance begun so far.</summary>
    public IReadOnlyList<TrueGlance> Glances => _gaze.Glances;

    /// <summary>Alpha's peak at O1 and O2 in the last sample.</summary>
    public double AlphaMicrovolts => _cortex.AlphaMicrovolts;

    /// <summary>The last sample without its blink.</summary>
    public ReadOnlySpan<double> BlinkFree => _blinkFree;

    /// <summary>The last sample without its blink and its glance.</summary>
    public ReadOnlySpan<double> EyeFree => _eyeFree;

    /// <summary>The first <paramref name="seconds"/> of a new wearer.</summary>
    public static WearerRecording Record(double seconds, WearerOptions? options = null) =>
        Record(seconds, options, (_, _) => { });

    /// <summary>The same, with a script that is given the wearer and the sample's number before each sample.</summary>
    public static WearerRecording Record(double seconds, WearerOptions? options, Action<SyntheticWearer, int> script)
    {
        SyntheticWearer wearer = new(options);
        int length = (int)Math.Round(seconds * RateHz);
        double[][] Channels() => [.. wearer.ChannelNames.Select(_ => new double[length])];
        WearerRecording recording = new(
            wearer.ChannelNames, Channels(), Channels(), Channels(), new double[length], wearer.Blinks)
        {
            EyeFree = Channels(),
            Glances = wearer.Glances,
        };

        double[] sample = new double[wearer.ChannelNames.Count];
        for (int i = 0; i < length; i++)
        {
            script(wearer, i);
            wearer.Read(1.0 / RateHz, sample);
            recording.AlphaEnvelope[i] = wearer.AlphaMicrovolts;
            for (int channel = 0; channel < sample.Length; channel++)
            {
                recording.Signal[channel][i] = sample[channel];
                recording.BlinkFree[channel][i] = wearer._blinkFree[channel];
                recording.EyeFree[channel][i] = wearer._eyeFree[channel];
                recording.Brain[channel][i] = wearer._brain[channel];
            }
        }

        return recording;
    }

    /// <summary>Begins a blink with the next sample, in place of any that is under way.</summary>
    public void Blink(double microvolts) => _eyelids.Begin(Seconds, microvolts);

    /// <summary>Begins a glance with the next sample. It adds to any that is under way.</summary>
    /// <param name="microvolts">The signed step at Fp1 and Fp2.</param>
    /// <param name="holdSeconds">How long the eyes stay before they move back.</param>
    public void Glance(double microvolts, double holdSeconds)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(holdSeconds, 0);
        _gaze.Begin(new TrueGlance(Seconds, holdSeconds, microvolts));
    }

    /// <summary>Clenches the jaw from the next sample on.</summary>
    public void Clench(double seconds) => _jaw.Begin(Seconds, seconds);

    public bool Read(double seconds, Span<double> microvolts)
    {
        _cortex.Next(Seconds, seconds, _brain);
        _rhythms.Add(Seconds, _brain);
        (double, double) mains = Math.SinCos(Math.Tau * (_mainsHz * Seconds % 1));
        for (int channel = 0; channel < _brain.Length; channel++)
            _eyeFree[channel] = _brain[channel] + _surroundings[channel].Next(seconds, mains);
        _jaw.Add(Seconds, seconds, _eyeFree);
        _heart.Add(Seconds, _eyeFree);
        _harmonics.Add(mains, _eyeFree);
        _slowWaves.Add(seconds, _eyeFree);

        _eyeFree.CopyTo(_blinkFree, 0);
        _gaze.Add(Seconds, _blinkFree);
        _blinkFree.CopyTo(microvolts);
        _eyelids.Add(Seconds, microvolts);
        Seconds += seconds;
        return true;
    }
}
