namespace Headband.Hal;

/// <summary>Capture that keeps frames in a ring, and so can hand over several for the price of one call.</summary>
internal interface IRunCapture : ICapture
{
    /// <summary>
    /// Takes ordinary frames, which have a good header and follow no loss, and lays their samples end to end. It stops before any
    /// other frame, and may stop before an ordinary one.
    /// </summary>
    /// <param name="frame">Gets the status word of the last one taken, as from <see cref="ICapture.Read"/>.</param>
    /// <param name="samples">Gets the samples.</param>
    /// <param name="offset">Where the first go.</param>
    /// <param name="frameBytes">How many bytes of samples to take from each.</param>
    /// <param name="frames">How many to take at most.</param>
    /// <returns>How many it took: 0 if the ring is empty, and -1 if the next is one for <see cref="ICapture.Read"/>.</returns>
    int ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames);
}
