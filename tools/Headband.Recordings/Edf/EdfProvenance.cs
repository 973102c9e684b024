namespace Headband.Recordings.Edf;

/// <summary>
/// Keeps a <see cref="Provenance"/> in a header's free text. A headband's words follow the mark in the recording field, and go on
/// in the signals' transducer and prefilter fields. Another device's header keeps its text, and only gains the word
/// <c>cleaned</c> in the prefilter field of its EEG.
/// </summary>
internal static class EdfProvenance
{
    private const string Marked = " " + Provenance.Mark;

    // How the phone app's exports say it, for sessions that know nothing of their headband.
    private const string BlinksRemoved = "Blinks removed";

    /// <summary>Gives the header as it would be without the words, and the words.</summary>
    public static (EdfHeader, Provenance) Take(EdfHeader header)
    {
        int end = (header.Recording + " ").IndexOf(Marked + " ", StringComparison.Ordinal) + Marked.Length;
        if (end < Marked.Length)
            return (header, header.Signals.Any(IsCleaned) ? new([Provenance.Cleaned]) : Provenance.None);

        // Another program may have noted its filters in a signal's fields. Those are no words of ours.
        static bool IsOurs(string word) => word.Contains('=');
        static string Rest(string field) => string.Join(' ', WordsOf(field).Where(word => !IsOurs(word)));
        IEnumerable<string> more = header.Signals.SelectMany(signal => WordsOf($"{signal.Transducer} {signal.Prefilter}"));
        EdfSignal[] signals =
            [.. header.Signals.Select(old => old with { Transducer = Rest(old.Transducer), Prefilter = Rest(old.Prefilter) })];
        return (
            header with { Recording = header.Recording[..end], Signals = signals },
            new([.. WordsOf(header.Recording[end..]).Union(more.Where(IsOurs))]));
    }

    /// <summary>The header's last signal must be its annotations, whose fields stay empty.</summary>
    public static EdfHeader Put(EdfHeader header, RecordingInfo info)
    {
        EdfSignal[] signals = [.. header.Signals];
        if (!header.Recording.EndsWith(Marked, StringComparison.Ordinal))
        {
            bool cleaned = info.Provenance.Content == Provenance.Cleaned;
            foreach (int s in info.EegChannels.Where(s => cleaned && !IsCleaned(signals[s])))
                signals[s] = signals[s] with { Prefilter = Join(signals[s].Prefilter, Provenance.Cleaned) };
            return header with { Signals = signals };
        }

        string[] fields = [header.Recording, .. signals[..^1].SelectMany(old => new[] { old.Transducer, old.Prefilter })];
        foreach (string word in info.Provenance.Words)
        {
            if (Array.FindIndex(fields, field => Join(field, word).Length <= EdfHeader.TextWidth) is >= 0 and int roomy)
                fields[roomy] = Join(fields[roomy], word);
        }

        for (int s = 0; s < signals.Length - 1; s++)
            signals[s] = signals[s] with { Transducer = fields[(2 * s) + 1], Prefilter = fields[(2 * s) + 2] };
        return header with { Recording = fields[0], Signals = signals };
    }

    private static bool IsCleaned(EdfSignal signal) =>
        signal.Prefilter == BlinksRemoved || WordsOf(signal.Prefilter).Contains(Provenance.Cleaned);

    private static string Join(string field, string word) => $"{field} {word}".TrimStart();

    private static string[] WordsOf(string field) => PlainText.OneLine(field).Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
