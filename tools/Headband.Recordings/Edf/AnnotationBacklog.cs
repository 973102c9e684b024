namespace Headband.Recordings.Edf;

/// <summary>Annotations that wait for room in a record. Each carries its own onset, so any record will do.</summary>
internal sealed class AnnotationBacklog(int roomBytes)
{
    private readonly Queue<byte[]> _waiting = [];

    // Kept apart so that they do not hold up the others.
    private readonly Queue<byte[]> _tooLong = [];

    public bool IsEmpty => _waiting.Count + _tooLong.Count == 0;

    public IEnumerable<byte[]> Waiting => _waiting.Concat(_tooLong);

    /// <summary>Of all that were ever added.</summary>
    public long TotalBytes { get; private set; }

    public int LongestBytes { get; private set; }

    public void Add(byte[] list)
    {
        if (_waiting.Count + _tooLong.Count >= Limits.Annotations)
        {
            throw new InvalidDataException($"More than {Limits.Annotations:N0} annotations are waiting to be written, which is "
                + "the limit. Write .csv instead.");
        }

        (list.Length > roomBytes ? _tooLong : _waiting).Enqueue(list);
        TotalBytes += list.Length;
        LongestBytes = Math.Max(LongestBytes, list.Length);
    }

    /// <summary>Moves as many as fit into the room, and clears the rest of it.</summary>
    public void Fill(Span<byte> room)
    {
        while (_waiting.TryPeek(out byte[]? list) && list.Length <= room.Length)
        {
            _waiting.Dequeue().CopyTo(room);
            room = room[list.Length..];
        }

        room.Clear();
    }
}
