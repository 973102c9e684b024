namespace Headband.Recordings;

/// <summary>
/// A recording's samples as they were measured: a BDF beside it, under its name with <c>.raw</c> added. Its extension keeps it
/// out of searches for recordings, and one such file serves every format, even those that round.
/// </summary>
internal static class RawCopy
{
    public static string PathFor(string recording) => recording + ".raw";

    /// <summary>Only a BDF of the measured samples needs no copy.</summary>
    public static bool IsNeeded(string recording, Provenance provenance) => provenance.Content == Provenance.Cleaned
        || !Path.GetExtension(recording).Equals(".bdf", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file that holds a recording's measured samples: its copy, or else itself.</summary>
    /// <exception cref="InvalidDataException">There is none.</exception>
    public static string Find(string recording, RecordingInfo info)
    {
        string copy = PathFor(recording);
        if (File.Exists(copy))
        {
            using RecordingReader reader = RecordingReader.Open(copy, new ReadOptions { AnySignal = true });
            if (IsCopy(reader.Info, info))
                return copy;
        }

        bool isRounded = info.Format.StartsWith("EDF", StringComparison.Ordinal);
        if (info.Provenance.Content is Provenance.Raw or Provenance.TestSignal && !isRounded)
            return recording;
        string why = File.Exists(copy) ? $"{copy} belongs to another recording" : $"{copy} is missing";
        const string Cure = "Give that name to the .raw file that was recorded with it.";
        throw new InvalidDataException(info.Provenance.Content switch
        {
            null => $"{recording} does not say whether it was cleaned, and {why}. Leave out --raw to take it as it is.",
            Provenance.Cleaned => $"{recording} is cleaned, and {why}. {Cure} If 'clean' made it, use that command's input.",
            _ => $"{recording} is rounded to 16 bits, and {why}. {Cure}",
        });
    }

    // A recorder that was killed may have written more to the copy: the next second, or all of a gap.
    private static bool IsCopy(RecordingInfo copy, RecordingInfo of) =>
        copy.Provenance.Content != Provenance.Cleaned
        && copy.Provenance.SerialNumber == of.Provenance.SerialNumber
        && (copy.Provenance.Start ?? copy.Start) == (of.Provenance.Start ?? of.Start)
        && copy.Channels.Count == of.Channels.Count
        && copy.Samples >= of.Samples - copy.RateHz;
}
