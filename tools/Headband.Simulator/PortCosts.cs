namespace Headband.Simulator;

/// <summary>
/// How long each native call holds up the interpreter. All are zero unless set; time on the SPI wires comes on top.
/// </summary>
public sealed record PortCosts
{
    public TimeSpan SpiTransfer { get; init; }

    /// <summary>The driver's transfer of whole arrays of words, which polling uses for frames. If null, as above.</summary>
    internal TimeSpan? WordTransfer { get; init; }

    public TimeSpan CounterRead { get; init; }

    public TimeSpan RingRead { get; init; }

    public TimeSpan Notify { get; init; }

    /// <summary>The BLE library's managed side of a write. It runs between the loop's turns, and nothing is polled.</summary>
    internal TimeSpan RadioEvent { get; init; }

    public TimeSpan SerialCall { get; init; }

    public TimeSpan ClockRead { get; init; }

    /// <summary>Ending the thread's turn.</summary>
    public TimeSpan Yield { get; init; }

    /// <summary>Reading the battery or the button, or setting the LED.</summary>
    public TimeSpan Pin { get; init; }

    public TimeSpan StorageWrite { get; init; }
}
