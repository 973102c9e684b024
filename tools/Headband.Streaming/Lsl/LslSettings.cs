using System.Globalization;
using System.Net;

namespace Headband.Streaming.Lsl;

/// <summary>What an outlet must agree on with its inlets. A lab that changes these does so in liblsl's lsl_api.cfg.</summary>
internal sealed record LslSettings(string Session = "default", int QueryPort = 16571, int BasePort = 16572, int PortRange = 32)
{
    /// <summary>Where outlets listen, and where inlets look for those on a known peer.</summary>
    public IEnumerable<int> Ports => Enumerable.Range(BasePort, Math.Min(PortRange, IPEndPoint.MaxPort + 1 - BasePort));

    /// <summary>Reads the file that liblsl would. Nothing in it can open an outlet to the network.</summary>
    public static LslSettings Load()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string?[] places =
        [
            Environment.GetEnvironmentVariable("LSLAPICFG"),
            "lsl_api.cfg",
            Path.Combine(home, "lsl_api", "lsl_api.cfg"),
            "/etc/lsl_api/lsl_api.cfg",
        ];
        return places.FirstOrDefault(File.Exists) is string path ? Read(path) : new LslSettings();
    }

    public static LslSettings Read(string path)
    {
        int Port(string key, string text) =>
            ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort port) && port > 0
                ? port
                : throw new InvalidDataException($"{key} in {path} is no number from 1 to {IPEndPoint.MaxPort}. Correct it.");

        (LslSettings settings, string section) = (new(), "");
        foreach (string line in File.ReadLines(path))
        {
            string[] entry = line.Split('=', 2, StringSplitOptions.TrimEntries);
            section = entry[0].StartsWith('[') ? entry[0] : section;
            settings = (section, entry) switch
            {
                ("[lab]", ["SessionID", string session]) => settings with { Session = session },
                ("[ports]", ["MulticastPort", string port]) => settings with { QueryPort = Port(entry[0], port) },
                ("[ports]", ["BasePort", string port]) => settings with { BasePort = Port(entry[0], port) },
                ("[ports]", ["PortRange", string count]) => settings with { PortRange = Port(entry[0], count) },
                _ => settings,
            };
        }

        return settings;
    }
}
