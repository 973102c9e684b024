namespace Headband.Hal;

/// <summary>
/// A polled bus with the stock SPI driver's cheap transfer, which takes whole arrays of words and makes no garbage.
/// </summary>
internal interface IWordBus : IPolledBus
{
    /// <summary>When the last <see cref="IPolledBus.CountPulses"/> took its count: the clock's low 32 bits.</summary>
    int CountedAt { get; }

    /// <summary>Exchanges two arrays of the same length. Each word's low byte is first on the wire.</summary>
    void TransferWords(ushort[] write, ushort[] read);
}
