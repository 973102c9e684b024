using System.Runtime.InteropServices;

namespace Headband.Transports;

/// <summary>The POSIX calls behind a pseudo-terminal, with Linux's and macOS's constants.</summary>
internal static partial class Libc
{
    public const int Interrupted = 4;
    public const short PollIn = 1;
    public const int SetNow = 0;

    /// <summary>More than any system's struct termios, which is only ever handed back to libc.</summary>
    public const int TermiosBytes = 256;

    private const string Library = "libc";

    /// <summary>O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.</summary>
    public static int TerminalFlags { get; } = OperatingSystem.IsLinux()
        ? 0x2 | 0x100 | 0x800 | 0x80000
        : 0x2 | 0x20000 | 0x4 | 0x1000000;

    public static int WouldBlock { get; } = OperatingSystem.IsLinux() ? 11 : 35;

    public static int FlushInput { get; } = OperatingSystem.IsLinux() ? 0 : 1;

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "grantpt", SetLastError = true)]
    public static partial int Grant(SafeHandle master);

    [LibraryImport(Library, EntryPoint = "unlockpt", SetLastError = true)]
    public static partial int Unlock(SafeHandle master);

    [LibraryImport(Library, EntryPoint = "ptsname_r", SetLastError = true)]
    public static partial int GetName(SafeHandle master, Span<byte> name, nint length);

    [LibraryImport(Library, EntryPoint = "tcgetattr", SetLastError = true)]
    public static partial int GetAttributes(SafeHandle terminal, Span<byte> termios);

    [LibraryImport(Library, EntryPoint = "cfmakeraw")]
    public static partial void MakeRaw(Span<byte> termios);

    [LibraryImport(Library, EntryPoint = "cfgetospeed")]
    public static partial uint GetSpeed(ReadOnlySpan<byte> termios);

    [LibraryImport(Library, EntryPoint = "cfsetspeed", SetLastError = true)]
    public static partial int SetSpeed(Span<byte> termios, nuint baud);

    [LibraryImport(Library, EntryPoint = "tcsetattr", SetLastError = true)]
    public static partial int SetAttributes(SafeHandle terminal, int when, ReadOnlySpan<byte> termios);

    [LibraryImport(Library, EntryPoint = "tcflush", SetLastError = true)]
    public static partial int Flush(SafeHandle terminal, int queue);

    [LibraryImport(Library, EntryPoint = "poll", SetLastError = true)]
    public static partial int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeHandle file, Span<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeHandle file, ReadOnlySpan<byte> buffer, nint count);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollRequest
    {
        public int File;
        public short Events;
        public short Happened;
    }
}
