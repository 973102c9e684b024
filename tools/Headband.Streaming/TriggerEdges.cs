using Headband.Client;

namespace Headband.Streaming;

/// <summary>Turns the trigger levels that come with a stream's frames into a marker for each change.</summary>
internal sealed class TriggerEdges
{
    private const int Inputs = 4;

    private int? _levels;
    private long _nextIndex;

    /// <summary>
    /// A change that shows on the first frame after a gap came at some time in the gap, and is called uncertain.
    /// </summary>
    public IReadOnlyList<(long Index, string Text)> In(EegBlock block)
    {
        List<(long, string)> edges = [];
        for (int frame = 0; block.HasTrigger && frame < block.FrameCount; frame++)
        {
            long index = block.FirstIndex + frame;
            int levels = block.TriggerLevels(frame), changed = levels ^ (_levels ?? levels);
            string doubt = index == _nextIndex ? "" : " uncertain";
            for (int input = 0; input < Inputs; input++)
            {
                if ((changed >> input & 1) != 0)
                    edges.Add((index, $"trigger {input + 1} {((levels >> input & 1) != 0 ? "high" : "low")}{doubt}"));
            }

            (_levels, _nextIndex) = (levels, index + 1);
        }

        return edges;
    }
}
