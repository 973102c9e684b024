namespace Headband.Recordings;

/// <summary>A note on a moment or a span, in seconds from the first sample.</summary>
public sealed record Annotation(double OnsetSeconds, double DurationSeconds, string Text)
{
    public const string Blink = "blink";

    /// <summary>Samples that cleaning changed outside any <see cref="Blink"/>.</summary>
    public const string Correction = "correction";

    /// <summary>Samples that were never recorded. MNE leaves spans that start with BAD out of its analyses.</summary>
    public const string Gap = "BAD_gap";

    /// <summary>Samples added to fill the last record of an EDF or BDF file.</summary>
    public const string Padding = "BAD_padding";

    /// <summary>Followed by a channel's name: a gap in that channel alone, in MNE's notation.</summary>
    internal const string ChannelGap = Gap + "@@";

    internal const string Railed = "BAD_railed";
    internal const string Flat = "BAD_flat";

    /// <summary>The text for one channel alone, in MNE's notation.</summary>
    internal static string On(string kind, string channel) => $"{kind}@@{channel}";
}
