namespace Headband.Recordings.Text;

/// <summary>Reads back the <see cref="AnnotationTable"/> beside a table, if there is one.</summary>
internal sealed class StoredAnnotations : IDisposable
{
    private readonly IEnumerator<Annotation> _annotations = Enumerable.Empty<Annotation>().GetEnumerator();
    private readonly HashSet<long> _gapStarts = [];
    private readonly double _rateHz;
    private bool _any;

    public StoredAnnotations(string? path, double rateHz, ReadOptions options, ICollection<string> notes)
    {
        _rateHz = rateHz;
        if (path is null || !File.Exists(path))
            return;
        if (!AnnotationTable.IsAnnotationTable(path))
        {
            notes.Add(
                $"{Path.GetFileName(path)} does not start with {string.Join(',', AnnotationTable.Headings)} and is not read.");
            return;
        }

        _gapStarts = [.. Read(path, options).Where(IsGap).Select(StartOf)];
        _annotations = Read(path, options).GetEnumerator();
        _any = _annotations.MoveNext();
    }

    /// <summary>Adds the stored annotations up to a time, and drops the gaps found in the table that they already name.</summary>
    public void Merge(List<Annotation> found, double untilSeconds)
    {
        found.RemoveAll(annotation => IsGap(annotation) && _gapStarts.Contains(StartOf(annotation)));
        for (; _any && _annotations.Current.OnsetSeconds < untilSeconds; _any = _annotations.MoveNext())
            found.Add(_annotations.Current);
    }

    public void Dispose() => _annotations.Dispose();

    private static IEnumerable<Annotation> Read(string path, ReadOptions options)
    {
        using SideTable table = new(path, AnnotationTable.Headings[..1], options);
        foreach ((long line, string[] cells) in table.Rows())
        {
            double onset = table.Number(cells[0]), duration = cells is [_] or [_, "", ..] ? 0 : table.Number(cells[1]);
            if (!(Math.Abs(onset) <= Limits.Magnitude && duration is >= 0 and <= Limits.Magnitude)
                || cells.Length > AnnotationTable.Headings.Length)
            {
                throw new InvalidDataException($"line {line} of {Path.GetFileName(path)} is not an onset, a duration and "
                    + "a text. Repair or delete that line.");
            }

            yield return new Annotation(onset, duration, table.Text(cells.ElementAtOrDefault(2), line));
        }
    }

    private static bool IsGap(Annotation annotation) => annotation.Text.StartsWith(Annotation.Gap, StringComparison.Ordinal);

    private long StartOf(Annotation annotation) => (long)Math.Round(annotation.OnsetSeconds * _rateHz);
}
