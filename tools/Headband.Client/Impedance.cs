namespace Headband.Client;

/// <summary>
/// What an electrode's impedance means, to the tools, the rig and the phone app alike. The limits suit dry electrodes.
/// </summary>
internal static class Impedance
{
    public const double GoodOhms = 200_000;
    public const double UsableOhms = 500_000;
}
