using System.IO.Ports;
using System.Text;

namespace Headband.Benches;

/// <summary>A program that talks to a Cyton, with BrainFlow's limits.</summary>
internal sealed class CytonHost : IDisposable
{
    private const int MostReplyBytes = 500;

    private readonly SerialPort _port;

    public CytonHost(string path)
    {
        _port = new SerialPort(path, 115_200) { ReadTimeout = 60_000, Encoding = Encoding.Latin1 };
        _port.Open();
    }

    public void Send(string command) => _port.Write(command);

    /// <summary>Sends a command and reads its reply, less the closing <c>$$$</c>.</summary>
    public string Ask(string command)
    {
        Send(command);
        string reply = "";
        while (!reply.EndsWith("$$$", StringComparison.Ordinal))
        {
            reply += (char)_port.ReadByte();
            Assert.InRange(reply.Length, 1, MostReplyBytes);
        }

        return reply[..^3];
    }

    public void SkipThrough(string text) => _port.ReadTo(text);

    /// <summary>The next 33 bytes, which must be a packet.</summary>
    public (int Number, int[] Codes) ReadPacket()
    {
        byte[] packet = new byte[33];
        for (int filled = 0; filled < packet.Length;)
            filled += _port.Read(packet, filled, packet.Length - filled);
        Assert.Equal((0xA0, 0xC0), (packet[0], packet[32]));
        return (packet[1], [.. packet[2..26].Chunk(3).Select(bytes => ((sbyte)bytes[0] << 16) | (bytes[1] << 8) | bytes[2])]);
    }

    public void Dispose() => _port.Dispose();
}
