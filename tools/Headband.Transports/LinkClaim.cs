using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace Headband.Transports;

/// <summary>
/// Tells other programs built on these transports that a link is taken. On Linux it holds a name in the abstract socket
/// namespace, which all users share and the kernel frees when its holder dies. Elsewhere a serial port's own lock is enough.
/// </summary>
internal static class LinkClaim
{
    public static IOException InUse(string what) =>
        new($"{what} is in use by another program, which was left alone. End that program first.");

    /// <param name="link">The same text for the same link.</param>
    /// <param name="what">How an error names it.</param>
    /// <exception cref="IOException">It is taken.</exception>
    public static IDisposable? Take(string link, string what)
    {
        if (!OperatingSystem.IsLinux())
            return null;
        Socket name = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            string digest = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(link)));
            name.Bind(new UnixDomainSocketEndPoint($"\0headband-{digest}"));
            return name;
        }
        catch (SocketException failure)
        {
            name.Dispose();
            return failure.SocketErrorCode == SocketError.AddressAlreadyInUse ? throw InUse(what) : null;
        }
    }
}
