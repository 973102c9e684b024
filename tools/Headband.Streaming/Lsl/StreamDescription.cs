using System.Net;
using System.Xml;
using System.Xml.Linq;

namespace Headband.Streaming.Lsl;

/// <summary>What a stream is. One with a rate has float channels; one without has one channel of text.</summary>
/// <param name="Name">What users choose it by.</param>
/// <param name="Type">Its content, as XDF names it.</param>
/// <param name="SourceId">The same on every run, so that an inlet finds the stream again after a restart.</param>
/// <param name="Channels">How many values a sample has.</param>
/// <param name="RateHz">The nominal rate, or 0.</param>
/// <param name="Details">The <c>desc</c> element.</param>
internal sealed record StreamDescription(string Name, string Type, string SourceId, int Channels, int RateHz, XElement Details)
{
    public bool IsText => RateHz == 0;

    /// <summary>Without what XML cannot hold.</summary>
    public static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    /// <summary>The stream's header. The addresses stay empty: an inlet takes the one that answered it.</summary>
    public XElement ToXml(string uid, string session, int dataPort, int servicePort) => new(
        "info",
        new XElement("name", Legal(Name)),
        new XElement("type", Type),
        new XElement("channel_count", Channels),
        new XElement("channel_format", IsText ? "string" : "float32"),
        new XElement("source_id", Legal(SourceId)),
        new XElement("nominal_srate", RateHz),
        new XElement("version", "1.10"),
        new XElement("created_at", LslClock.Now),
        new XElement("uid", uid),
        new XElement("session_id", Legal(session)),
        new XElement("hostname", Legal(Dns.GetHostName())),
        new XElement("v4address"),
        new XElement("v4data_port", dataPort),
        new XElement("v4service_port", servicePort),
        new XElement("v6address"),
        new XElement("v6data_port", 0),
        new XElement("v6service_port", 0),
        Details);
}
