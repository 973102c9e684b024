namespace Headband.Budget;

/// <summary>What the firmware must stay within on BLE, and the speeds that those limits come from.</summary>
internal static class Marks
{
    /// <summary>
    /// For a wearer who blinks as most do, so that up to <see cref="OrdinaryShare"/> of the frames are corrected.
    /// </summary>
    public const int MeanOperations = 640;

    public const double OrdinaryShare = 0.2;

    /// <summary>For any other, such as one who reads and glances about.</summary>
    public const int BusyMeanOperations = 750;

    public const int HeapBytes = 64 * 1024;
    public const int DelayMilliseconds = 160;
    public const int LatencyMilliseconds = 300;

    /// <summary>Operations a second, from published timings and a model of the caches. No board was measured.</summary>
    public const double Esp32Speed = 600_000;

    public const double Esp32S3Speed = 1_000_000;

    public static int MeanFor(double correctedShare) => correctedShare <= OrdinaryShare ? MeanOperations : BusyMeanOperations;

    public static double LoadPercent(double operationsPerFrame, double speed) =>
        100 * operationsPerFrame * Hal.Ads1299.RateHz / speed;
}
