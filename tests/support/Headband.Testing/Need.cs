namespace Headband.Testing;

/// <summary>What a test can need beyond the .NET SDK.</summary>
[Flags]
public enum Need
{
    Shared = 1,
    Mne = 2,
    Gcc = 4,
    DBus = 8,
    Linux = 16,
    Git = 32,

    /// <summary>Chromium, Node, and the companion app with its packages installed and built.</summary>
    Browser = 64,
    Chromium = 128,
}
