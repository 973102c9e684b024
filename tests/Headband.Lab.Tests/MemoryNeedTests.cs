using Headband.Recordings;

namespace Headband.Lab.Tests;

public sealed class MemoryNeedTests
{
    [Fact]
    public void The_length_that_a_refusal_offers_is_the_longest_that_is_accepted()
    {
        const int Available = 256 << 20;
        RecordingInfo Lasting(int minutes) =>
            RecordingInfo.OfEeg(Enumerable.Range(1, 8).Select(c => $"C{c}"), 250) with { Samples = minutes * 60 * 250 };

        string refusal = Assert.Throws<InvalidDataException>(() => MemoryNeed.Require(Lasting(60), Available)).Message;

        Assert.Matches("about 620 MB .* 256 MB is available, enough for 23 minutes .* --method device", refusal);
        Assert.InRange(Available, MemoryNeed.Bytes(Lasting(23)), MemoryNeed.Bytes(Lasting(24)));
    }
}
