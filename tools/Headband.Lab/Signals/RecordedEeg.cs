using Headband.Recordings;

namespace Headband.Lab.Signals;

/// <summary>The samples of a recording's <see cref="EegChannels"/>, with their gaps bridged.</summary>
internal sealed class RecordedEeg : EegChannels
{
    public RecordedEeg(Recording recording)
        : base(recording.Info)
    {
        double[][] filled = recording.WithGapsFilled().Samples;
        Samples = Array.ConvertAll(Indices, c => filled[c]);
        Analysable.Require(Samples, Rate);
    }

    public double[][] Samples { get; }

    public int Length => Samples[0].Length;
}
