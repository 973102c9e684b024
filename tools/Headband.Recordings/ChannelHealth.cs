namespace Headband.Recordings;

/// <summary>
/// How much of a channel is missing, railed or flat. What its recorder marked counts too, since that saw the samples before they
/// were cleaned or rounded.
/// </summary>
internal sealed class ChannelHealth(Channel channel, Provenance provenance)
{
    /// <summary>A file whose range was fitted to its data touches both ends, so a few samples there are no rail.</summary>
    private const double RailedShare = 0.01;
    private const double FlatShare = 0.5;

    // The test signal stands still for half a second at a time.
    private readonly ContactJudge? _judge = channel.Kind == ChannelKind.Eeg && provenance.Content != Provenance.TestSignal
        ? new(channel.RateHz, provenance.Scale ?? channel.Scale)
        : null;

    private readonly string _railedText = Annotation.On(Annotation.Railed, channel.Name);
    private readonly string _flatText = Annotation.On(Annotation.Flat, channel.Name);
    private long _samples;
    private long _missing;
    private long _railed;
    private long _flat;
    private long _sinceFlat;
    private double _markedRailed;
    private double _markedFlat;

    public Channel Channel => channel;

    public ValueRange Range { get; } = new();

    public double Missing => Share(_missing);

    public double Railed => Share(Math.Max(_railed, _markedRailed));

    public double Flat => Share(Math.Max(_flat, _markedFlat));

    public bool IsRailed => Railed >= RailedShare && Railed * _samples > 2;

    public bool IsFlat => Flat >= FlatShare;

    public void Add(ReadOnlySpan<double> samples, IReadOnlyList<Annotation> annotations)
    {
        Range.Add(samples);
        _samples += samples.Length;
        foreach (double sample in samples)
        {
            if (double.IsNaN(sample))
                _missing++;
            else if (_judge is not null)
                Count(_judge.Next(sample), _judge.WindowSamples);
        }

        foreach (Annotation note in annotations)
        {
            _markedRailed += note.Text == _railedText ? note.DurationSeconds * channel.RateHz : 0;
            _markedFlat += note.Text == _flatText ? note.DurationSeconds * channel.RateHz : 0;
        }
    }

    private void Count(Contact contact, int windowSamples)
    {
        _railed += contact == Contact.Railed ? 1 : 0;
        _sinceFlat++;
        if (contact == Contact.Flat)
            (_flat, _sinceFlat) = (_flat + Math.Min(_sinceFlat, windowSamples), 0);
    }

    private double Share(double count) => Math.Min(1, count / Math.Max(1, _samples));
}
