using System;

namespace Headband.Protocol;

/// <summary>What a device can do beyond streaming.</summary>
[Flags]
public enum Capabilities
{
    None = 0,
    Cleaning = 1,

    /// <summary>The test signal and shorted inputs.</summary>
    SelfTest = 2,

    Impedance = 4,
    Injection = 8,
    BatteryGauge = 16,
    Trigger = 32,

    /// <summary>It is no board, but the simulator.</summary>
    Simulated = 64,

    /// <summary>The board is built to measure a cell, and finds none.</summary>
    BatteryMissing = 128,
}
