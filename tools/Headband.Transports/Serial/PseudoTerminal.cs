using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Headband.Transports;

/// <summary>The device's end of a serial line whose other end any program can open at <see cref="Path"/>.</summary>
internal sealed class PseudoTerminal : IBytePort
{
    private const int MaxNameBytes = 128;
    private const int UnusedBaud = 300;

    private readonly SafeFileHandle _master;

    // Held open so that the line stays up, and raw, while programs come and go.
    private readonly SafeFileHandle _farEnd;

    // The rest of a write that filled the terminal's buffer. It goes first, so that nothing arrives cut.
    private byte[] _unwritten = [];

    public PseudoTerminal()
    {
        _master = Open("/dev/ptmx");
        Span<byte> name = stackalloc byte[MaxNameBytes];
        Check(Libc.Grant(_master));
        Check(Libc.Unlock(_master));
        Check(Libc.GetName(_master, name, name.Length));
        Path = Encoding.UTF8.GetString(name[..name.IndexOf((byte)0)]);

        _farEnd = Open(Path);
        Span<byte> termios = stackalloc byte[Libc.TermiosBytes];
        Check(Libc.GetAttributes(_farEnd, termios));
        Libc.MakeRaw(termios);
        Check(Libc.SetAttributes(_farEnd, Libc.SetNow, termios));
    }

    public string Path { get; }

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        Libc.PollRequest request = new() { File = (int)_master.DangerousGetHandle(), Events = Libc.PollIn };
        return Count(Libc.Poll(ref request, 1, (int)timeout.TotalMilliseconds)) == 0
            ? 0
            : Count(Libc.Read(_master, buffer, buffer.Length));
    }

    public bool TryWrite(ReadOnlySpan<byte> bytes)
    {
        if (_unwritten.Length > 0)
            _unwritten = _unwritten[Write(_unwritten)..];
        if (_unwritten.Length > 0)
            return false;

        _unwritten = bytes[Write(bytes)..].ToArray();
        return true;
    }

    /// <summary>
    /// Whether a program has opened the far end since the last call. Opening leaves no trace but the baud rate that the program
    /// sets, which means nothing here; so the rate is put back to one that nobody asks for.
    /// </summary>
    public bool WasOpened()
    {
        Span<byte> termios = stackalloc byte[Libc.TermiosBytes];
        Check(Libc.GetAttributes(_farEnd, termios));
        uint found = Libc.GetSpeed(termios);
        Check(Libc.SetSpeed(termios, UnusedBaud));
        if (found == Libc.GetSpeed(termios))
            return false;
        Check(Libc.SetAttributes(_farEnd, Libc.SetNow, termios));
        return true;
    }

    public void DiscardUnread()
    {
        _unwritten = [];
        Check(Libc.Flush(_farEnd, Libc.FlushInput));
    }

    public void Dispose()
    {
        _farEnd.Dispose();
        _master.Dispose();
    }

    private int Write(ReadOnlySpan<byte> bytes) => Count(Libc.Write(_master, bytes, bytes.Length));

    private static SafeFileHandle Open(string path)
    {
        int file = Libc.Open(path, Libc.TerminalFlags);
        return file < 0 ? throw Failure() : new SafeFileHandle(file, ownsHandle: true);
    }

    private static int Count(nint result) =>
        result >= 0 ? (int)result
        : Marshal.GetLastPInvokeError() is int error && (error == Libc.WouldBlock || error == Libc.Interrupted) ? 0
        : throw Failure();

    private static void Check(int result)
    {
        if (result != 0)
            throw Failure();
    }

    private static IOException Failure() =>
        new($"The pseudo-terminal failed: {Marshal.GetLastPInvokeErrorMessage()}. Check that /dev/ptmx and /dev/pts exist.");
}
