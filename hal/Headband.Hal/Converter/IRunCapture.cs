namespace Headband.Hal;

/// <summary>Capture that keeps frames in a ring.</summary>
internal interface IRunCapture : ICapture, IRunSource
{
    /// <summary>How many frames wait.</summary>
    int Backlog { get; }

    /// <summary>Straight after a run: gives the byte at <see cref="Ads1299.PinsOffset"/> of each of its frames.</summary>
    /// <param name="pins">A ring of <see cref="Ads1299.PinsKept"/> bytes.</param>
    /// <param name="first">Where the first goes, modulo that length.</param>
    /// <param name="frames">The length of the run.</param>
    void CopyPins(byte[] pins, int first, int frames);
}
