#pragma warning disable CS0436 // Each assembly has its own Release, and sees those of its friends too.
[assembly: System.Reflection.AssemblyVersion(Headband.Release.Version)]

namespace Headband;

internal static class Release
{
    /// <summary>The version of the firmware, of every assembly and, through Directory.Build.props, of the packages.</summary>
    public const string Version = "1.1.0";

    /// <summary>The same from the low byte up, which C# cannot derive as a constant. A test holds the two together.</summary>
    public const int Packed = 1 | 1 << 8 | 0 << 16;
}
