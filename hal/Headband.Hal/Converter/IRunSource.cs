namespace Headband.Hal;

/// <summary>Hands over several frames for the price of one call.</summary>
internal interface IRunSource
{
    /// <summary>
    /// Takes ordinary frames, which have a good header and follow no loss, and lays their samples end to end. It stops before any
    /// other frame. A call is dear, so it takes none until as many wait as are asked for, or one that is not ordinary.
    /// </summary>
    /// <param name="frame">
    /// Gets the status word of the last one taken, as from <see cref="ICapture.Read"/>. The byte before that gets a bit for each
    /// channel whose top byte was 7F or 80 in any of them: native code finds these rails for nothing.
    /// </param>
    /// <param name="samples">Gets the samples.</param>
    /// <param name="offset">Where the first go.</param>
    /// <param name="frameBytes">How many bytes of samples to take from each.</param>
    /// <param name="frames">How many to take at most.</param>
    /// <returns>How many it took: 0 if too few wait, and -1 if the next is one for <see cref="ICapture.Read"/>.</returns>
    int ReadRun(byte[] frame, byte[] samples, int offset, int frameBytes, int frames);
}
