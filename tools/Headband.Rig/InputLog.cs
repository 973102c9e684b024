using Headband.Client;
using Sample = (long Index, double Microvolts);

namespace Headband.Rig;

/// <summary>What came through the electrodes in every second of a stream, in memory that does not grow with its length.</summary>
internal sealed class InputLog
{
    private const int WindowFrames = 250;

    private readonly List<Lead> _leads = [];
    private readonly Dictionary<(int, int), Trend> _apart = [];

    public IReadOnlyList<Lead> Leads => _leads;

    /// <summary>The first frame that was flagged so.</summary>
    public long? ReferenceOffAt { get; private set; }

    /// <summary>False if no second had enough frames in a row to be measured.</summary>
    public bool HasMeasures { get; private set; }

    /// <summary>The swing of the difference between two channels, in the EEG's bands.</summary>
    public Trend Apart(int one, int other) => _apart[(Math.Min(one, other), Math.Max(one, other))];

    public void Add(EegBlock block)
    {
        while (_leads.Count < block.ChannelCount)
        {
            for (int other = 0; other < _leads.Count; other++)
                _apart[(other, _leads.Count)] = new Trend();
            _leads.Add(new Lead());
        }

        ReferenceOffAt ??= block.ReferenceOff ? block.FirstIndex : null;
        foreach ((int channel, Lead lead) in _leads.Index())
        {
            lead.OffAt ??= block.HasBadContact(channel) ? block.FirstIndex : null;
            lead.Window.AddRange(block.RawMicrovolts[channel].Select((value, frame) => (block.FirstIndex + frame, value)));
        }

        if (_leads[0].Window.Count >= WindowFrames + InputMeasures.Overlap)
            Measure();
    }

    /// <summary>Measures the frames since the last whole second.</summary>
    public void Measure()
    {
        double[][] slow = [.. _leads.Select(lead => InputMeasures.Slow(lead.Window))];
        double[][] fast = [.. _leads.Select(lead => InputMeasures.Fast(lead.Window))];
        if (fast is [{ Length: > InputMeasures.Overlap }, ..])
        {
            HasMeasures = true;
            foreach ((int channel, Lead lead) in _leads.Index())
                lead.Measure(slow[channel], fast[channel]);
            foreach (((int one, int other), Trend apart) in _apart)
                apart.Add(InputMeasures.Swing([.. slow[one].Zip(slow[other], (a, b) => a - b)]));
        }

        foreach (Lead lead in _leads)
            lead.Window.RemoveRange(0, Math.Max(0, lead.Window.Count - InputMeasures.Overlap));
    }

    /// <summary>One channel's measures, in microvolts.</summary>
    internal sealed class Lead
    {
        /// <summary>The first frame that was flagged as off or at a rail.</summary>
        public long? OffAt { get; set; }

        public Trend Offset { get; } = new();

        public Trend Mains { get; } = new();

        public Trend Noise { get; } = new();

        /// <summary>From peak to peak in the EEG's bands.</summary>
        public Trend Signal { get; } = new();

        /// <summary>The same, or above those bands if that is more, as it is for a spike.</summary>
        public Trend Swing { get; } = new();

        public List<Sample> Window { get; } = [];

        public void Measure(double[] slow, double[] fast)
        {
            Offset.Add(InputMeasures.Offset(Window));
            Mains.Add(InputMeasures.Mains(Window));
            Noise.Add(InputMeasures.Noise(fast));
            Signal.Add(InputMeasures.Swing(slow));
            Swing.Add(Math.Max(InputMeasures.Swing(slow), InputMeasures.Swing(fast)));
        }
    }
}
