#pragma warning disable CS0436 // This assembly's own Release is the one meant.
namespace Headband.Firmware;

/// <summary>The version that the device reports.</summary>
public static class FirmwareVersion
{
    public const string Text = Release.Version;
    internal const int Packed = Release.Packed;
}
