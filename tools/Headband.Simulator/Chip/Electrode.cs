namespace Headband.Simulator;

/// <summary>One electrode's contact with the skin. Change it at any time.</summary>
public sealed class Electrode
{
    /// <summary>From the converter's pin to the body, protection resistor included. Infinite when it has come off.</summary>
    public double Ohms { get; set; } = 10_000;

    /// <summary>A half-cell potential on top of the signal: set it for a pop, or to drive the channel to a rail.</summary>
    public double OffsetMicrovolts { get; set; }

    /// <summary>The RMS of white noise that its lead adds.</summary>
    public double NoiseMicrovolts { get; set; }

    /// <summary>The peak of the 50 Hz that its lead picks up.</summary>
    public double MainsMicrovolts { get; set; }

    public bool IsOff => double.IsPositiveInfinity(Ohms);

    public void Detach() => Ohms = double.PositiveInfinity;
}
