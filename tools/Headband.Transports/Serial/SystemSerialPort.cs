using System.IO.Ports;

namespace Headband.Transports;

/// <summary>An existing serial port, 8N1 without flow control.</summary>
internal sealed class SystemSerialPort : IBytePort
{
    private const int WriteTimeoutMs = 1000;

    // A pseudo-terminal has no pace, but macOS refuses it any rate beyond POSIX's list.
    private const int TerminalBaud = 115_200;

    private readonly IDisposable? _claim;
    private readonly SerialPort _port;

    public SystemSerialPort(string name, int baud)
    {
        string device = OperatingSystem.IsWindows() ? name : DeviceOf(name);
        bool isTerminal = IsPseudoTerminal(device);
        _claim = LinkClaim.Take(device, $"The serial port {name}");
        _port = new SerialPort { BaudRate = isTerminal ? TerminalBaud : baud, WriteTimeout = WriteTimeoutMs };
        try
        {
            _port.PortName = name;
            if (isTerminal || OperatingSystem.IsWindows() || !TryOpenWithoutReset())
                _port.Open();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Dispose();
            throw new IOException($"Cannot open the serial port {name}: {WhyNot(name, device, failure)}", failure);
        }
    }

    /// <summary>Linux's /dev/pts/3, or macOS's /dev/ttys003.</summary>
    public static bool IsPseudoTerminal(string device) =>
        device.StartsWith("/dev/pts/", StringComparison.Ordinal) || device.StartsWith("/dev/ttys0", StringComparison.Ordinal);

    public int Read(byte[] buffer, TimeSpan timeout) => Guarded(0, () =>
    {
        _port.ReadTimeout = (int)timeout.TotalMilliseconds;
        return _port.Read(buffer, 0, buffer.Length);
    });

    public bool TryWrite(ReadOnlySpan<byte> bytes)
    {
        byte[] copy = bytes.ToArray();
        return Guarded(false, () =>
        {
            _port.Write(copy, 0, copy.Length);
            return true;
        });
    }

    public void DiscardUnread() => Guarded(false, () =>
    {
        _port.DiscardOutBuffer();
        return true;
    });

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (IOException)
        {
            // Closing flushes, which fails on a port that was unplugged. It is closed all the same.
        }

        _claim?.Dispose();
    }

    /// <summary>
    /// Unix raises DTR and RTS on opening, and .NET then sets DTR first. RTS without DTR resets an ESP32 board, so DTR stays up
    /// until RTS is down. False for a port that has no such lines.
    /// </summary>
    private bool TryOpenWithoutReset()
    {
        _port.DtrEnable = true;
        try
        {
            _port.Open();
        }
        catch (IOException)
        {
            // If more is wrong than that, the next try says so.
        }

        _port.DtrEnable = false;
        return _port.IsOpen;
    }

    // System.IO.Ports reports an unplugged or closed port in a different way on each system.
    private T Guarded<T>(T onTimeout, Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (TimeoutException)
        {
            return onTimeout;
        }
        catch (Exception failure) when (
            failure is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException)
        {
            throw new IOException($"The serial port {_port.PortName} has gone. Check the cable.", failure);
        }
    }

    private static string WhyNot(string name, string device, Exception failure)
    {
        string[] ports = SerialPort.GetPortNames();
        if (!ports.Contains(name, StringComparer.OrdinalIgnoreCase) && !Path.Exists(name))
        {
            return "there is no such port. "
                + (ports.Length == 0 ? "Plug the cable in." : $"Try {string.Join(" or ", ports.Take(4))}.");
        }

        return failure is UnauthorizedAccessException
            && (OperatingSystem.IsWindows() || device.StartsWith("/dev/", StringComparison.Ordinal))
            ? "it is in use or not yours. Close other programs that use it; on Linux, join the dialout group."
            : "it does not behave as one. Check the name.";
    }

    private static string DeviceOf(string path) =>
        Path.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path) : path;
}
