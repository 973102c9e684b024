namespace Headband.Client;

/// <summary>
/// Says when to ask for the device's time. The intervals are uneven on purpose: a request made just after a packet arrives has
/// just missed a connection event, and only requests at every phase find the link's shortest delay.
/// </summary>
internal sealed class SyncSchedule(double start)
{
    /// <summary>Packets keep the clocks in step, and a request can cost a slow board a frame, so most turns ask none.</summary>
    public const double RequestSeconds = TurnsPerRequest * LateInterval;

    private const int TurnsPerRequest = 5;
    private const double GoldenRatio = 0.618033988749895;
    private const int EarlyTurns = 4;
    private const double FirstInterval = 0.03;
    private const double EarlyInterval = 0.25;
    private const double LateInterval = 1;

    private int _turns;

    public double Due { get; private set; } = start + FirstInterval;

    /// <summary>Whether the turn that was last used asks for the time.</summary>
    public bool AsksForTime => _turns % TurnsPerRequest == 0;

    /// <summary>A sequence that spreads evenly over 0 to 1.</summary>
    public static double Scatter(int turn) => turn * GoldenRatio % 1;

    /// <summary>Uses up a turn. The early ones ask for a status instead, whose anchor shows the converter's rate.</summary>
    public bool NextIsStatus(double now)
    {
        bool early = _turns++ < EarlyTurns;
        Due = now + ((early ? EarlyInterval : LateInterval) * (0.75 + (Scatter(_turns) / 2)));
        return early;
    }
}
