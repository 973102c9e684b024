using Headband.Hal;

namespace Headband.Firmware;

/// <summary>The board, as the firmware sees it. Either link may be left out; every other port must be set.</summary>
public sealed class Ports
{
    public ICapture Capture = null!;
    public IRadio? Radio;
    public ISerialLink? Serial;
    public IClock Clock = null!;
    public IStorage Storage = null!;
    public IPower Power = null!;
    public IIndicator Indicator = null!;
    public IEntropy Entropy = null!;

    /// <summary>
    /// Whether capture keeps frames while the loop sleeps. If not, the loop polls without rest while it streams.
    /// </summary>
    public bool CaptureIsBuffered;

    /// <summary>The protection resistance in series with each electrode, which is taken off measured impedances.</summary>
    public int SeriesOhms;

    /// <summary>Whether the board is built to measure its cell, so that a reading of nothing is worth reporting.</summary>
    public bool HasBatteryGauge;

    /// <summary>Clients are told, so that their recordings and figures can say so.</summary>
    public bool IsSimulated;
}
