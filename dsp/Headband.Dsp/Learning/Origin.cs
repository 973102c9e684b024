namespace Headband.Dsp;

/// <summary>Where the other channels say that a rise comes from.</summary>
internal enum Origin
{
    Unknown,
    Eyes,
    Elsewhere,
}
