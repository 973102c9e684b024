using Headband.Hal;

namespace Headband.Firmware;

/// <summary>
/// Keeps each frame's GPIO levels while its samples wait in the cleaner. It stands in for capture, and asks it for the levels
/// after each run, so a stream without a trigger pays for none of this.
/// </summary>
internal sealed class TriggerPins(Intake intake, IRunCapture? capture) : IRunSource
{
    private readonly byte[] _levels = new byte[Ads1299.PinsKept];

    public int ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames)
    {
        int taken = capture!.ReadRun(frame, samples, offset, frameBytes, frames);
        if (taken > 0)
            capture.CopyPins(_levels, intake.NextIndex, taken);
        return taken;
    }

    /// <summary>For a frame that came alone.</summary>
    public void Keep(int index, byte[] frame) => _levels[index & (Ads1299.PinsKept - 1)] = frame[Ads1299.PinsOffset];

    public void CopyTo(byte[] packet, int at, int index, int frames)
    {
        byte[] levels = _levels;
        for (int end = at + frames; at != end; at++)
            packet[at] = (byte)(levels[index++ & (Ads1299.PinsKept - 1)] & Ads1299.PinsMask);
    }
}
