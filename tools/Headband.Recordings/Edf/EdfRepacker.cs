namespace Headband.Recordings.Edf;

/// <summary>
/// Copies a written file with an annotation signal that is just wide enough. The samples' bytes stay as they are.
/// </summary>
/// <param name="file">The file as it is.</param>
/// <param name="header">Its header, with the number of records.</param>
/// <param name="backlog">The annotations that found no room in it, and the sizes of all.</param>
internal sealed class EdfRepacker(FileStream file, EdfHeader header, AnnotationBacklog backlog)
{
    private readonly int _sampleBytes = (int)header.RecordBytes - header.AnnotationBytes;
    private readonly long _share = (backlog.TotalBytes + header.Records - 1) / header.Records;

    /// <summary>With this much, a record that has no room for the next annotation already holds its share.</summary>
    public int NeededBytes => (int)_share + backlog.LongestBytes + Tal.LongestRecordTimeBytes;

    /// <summary>An annotation goes into its own record, or the next with room; an earlier one only if it must.</summary>
    public void CopyTo(Stream copy, int annotationBytes)
    {
        EdfHeader packed = header with
        {
            Signals = [.. header.Signals.SkipLast(1), EdfSignal.Annotations(header.Flavour, annotationBytes)],
        };
        copy.Write(packed.ToBytes());
        byte[] record = new byte[packed.RecordBytes];
        using IEnumerator<(long Record, byte[] List)> lists = Lists().GetEnumerator();
        bool any = lists.MoveNext();
        for (long r = 0, left = backlog.TotalBytes; r < header.Records; r++)
        {
            Read(r, 0, record.AsSpan(0, _sampleBytes + Tal.LongestRecordTimeBytes));
            Span<byte> room = record.AsSpan(Array.IndexOf(record, (byte)0, _sampleBytes) + 1);
            for (; any && lists.Current.List.Length <= room.Length; any = lists.MoveNext())
            {
                if (lists.Current.Record > r && left <= (header.Records - r - 1) * _share)
                    break;
                lists.Current.List.CopyTo(room);
                room = room[lists.Current.List.Length..];
                left -= lists.Current.List.Length;
            }

            room.Clear();
            copy.Write(record);
        }
    }

    /// <summary>Every annotation's bytes, with the record that holds it now. Each record's first list is only its time.</summary>
    private IEnumerable<(long, byte[])> Lists()
    {
        byte[] signal = new byte[header.AnnotationBytes];
        for (long r = 0; r < header.Records; r++)
        {
            Read(r, _sampleBytes, signal);
            for (int at = Array.IndexOf(signal, (byte)0) + 1; at < signal.Length && signal[at] != 0;)
                yield return (r, signal[at..(at = Array.IndexOf(signal, (byte)0, at) + 1)]);
        }

        foreach (byte[] list in backlog.Waiting)
            yield return (header.Records, list);
    }

    private void Read(long record, int offset, Span<byte> bytes) =>
        RandomAccess.Read(file.SafeFileHandle, bytes, header.Bytes + (record * (_sampleBytes + header.AnnotationBytes)) + offset);
}
