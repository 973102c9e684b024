using Headband.Simulator;

namespace Headband.Budget;

/// <summary>A stream to simulate in time, over BLE with <see cref="BleOptions"/>' defaults.</summary>
internal sealed record TimingScenario(Signal Signal, CaptureKind Capture, double OperationsPerSecond)
{
    public const double UsualSyncSeconds = Client.SyncSchedule.RequestSeconds;

    /// <summary>How long the radio stalls in the middle of each <see cref="BoardModel.StallPeriod"/>.</summary>
    public TimeSpan Stall { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>0.01 is a converter that runs 1 % fast.</summary>
    public double ClockError { get; init; } = BoardModel.MostClockError;

    /// <summary>How often the client syncs its clock.</summary>
    public double SyncSeconds { get; init; } = UsualSyncSeconds;

    /// <inheritdoc cref="SimulatedBus.MissedShortPulses"/>
    public double MissedShortPulses { get; init; } = SimulatedBus.UsualMissedShortPulses;

    /// <inheritdoc cref="SimulatedBus.StampsCounts"/>
    public bool StampsCounts { get; init; } = true;

    /// <summary>A recording to write what the client received to.</summary>
    public string? Output { get; init; }

    /// <summary>A table to write the blinks that it was told of to.</summary>
    public string? Events { get; init; }
}

/// <summary>What the client got. Latency runs from the electrode to the client, over the frames that arrived.</summary>
internal sealed record TimingResult
{
    public required TimingScenario Scenario { get; init; }

    /// <summary>From the first frame to the stream's end index.</summary>
    public long Frames { get; init; }

    /// <summary>As the firmware reported it.</summary>
    public long LostInCapture { get; init; }

    /// <summary>As the firmware reported it.</summary>
    public long LostOnLink { get; init; }

    public long Received { get; init; }

    /// <summary>
    /// Frames that came out of order, or whose raw samples are not those of the conversion that their index names.
    /// </summary>
    public long Misplaced { get; init; }

    /// <summary>How often the firmware took the converter, which never fails here, for dead and restarted it.</summary>
    public int Interruptions { get; init; }

    /// <summary>The client's clock syncs, and the replies to them.</summary>
    public int Commands { get; init; }

    public int Answers { get; init; }

    /// <summary>Whether a status said that a count of frames may be wrong.</summary>
    public bool InDoubt { get; init; }

    /// <summary>The share of status packets that said so.</summary>
    public double CleaningPaused { get; init; }

    public int MedianMilliseconds { get; init; }

    public int P95Milliseconds { get; init; }

    public int MaxMilliseconds { get; init; }

    /// <summary>The share of all frames, lost ones too, that arrived within <see cref="Marks.LatencyMilliseconds"/>.</summary>
    public double InTime { get; init; }

    /// <summary>The mean of what the firmware measured on the virtual clock and put in its status packets.</summary>
    public double ReportedLoadPercent { get; init; }

    public long Collections { get; init; }

    public long CounterReads { get; init; }

    public int Stalls { get; init; }

    public long Lost => LostInCapture + LostOnLink;

    public bool LossesAreExact => Misplaced == 0 && Interruptions == 0 && Received + Lost == Frames;

    public static TimingResult[] Measure(IReadOnlyList<TimingScenario> scenarios, Action<double> progress)
    {
        CountingSandbox sandbox = new();
        TimingResult Simulate(TimingScenario scenario, int done) =>
            sandbox.Run(scenario, part => progress((done + part) / scenarios.Count), TimedStream.Run);
        return [.. scenarios.Select(Simulate)];
    }
}
