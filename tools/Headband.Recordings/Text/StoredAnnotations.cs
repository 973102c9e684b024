namespace Headband.Recordings.Text;

/// <summary>Reads back the <see cref="AnnotationTable"/> beside a table, if there is one.</summary>
internal sealed class StoredAnnotations : IDisposable
{
    private static readonly NumberStyle[] Styles = [new('.', IsGrouped: false), new(',', IsGrouped: false)];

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
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        TextEncoding encoding = TextEncoding.Of(file, options.Encoding);
        using LineReader lines = new TextSource(file, encoding).OpenLines();
        lines.TryRead(out ReadOnlySpan<char> heading);
        Cells cells = new(heading.Contains('\t') ? '\t' : heading.Contains(';') ? ';' : ',');
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            if (cells.Split(line).Width == 0)
                continue;
            double onset = Seconds(cells[0]), duration = cells[1].IsEmpty ? 0 : Seconds(cells[1]);
            if (double.IsNaN(onset) || !(duration >= 0) || cells.Width > AnnotationTable.Headings.Length)
            {
                throw new InvalidDataException($"line {lines.Number} of {Path.GetFileName(path)} is not an onset, a duration and "
                    + "a text. Repair or delete that line.");
            }

            yield return new Annotation(
                onset, duration, PlainText.Unguard(encoding.Certain(PlainText.OneLine(cells[2].ToString()), lines.Number)));
        }
    }

    private static double Seconds(ReadOnlySpan<char> cell) =>
        (Styles[0].TryParse(cell, out double value) || Styles[1].TryParse(cell, out value))
            && Math.Abs(value) <= Limits.Magnitude ? value : double.NaN;

    private static bool IsGap(Annotation annotation) => annotation.Text.StartsWith(Annotation.Gap, StringComparison.Ordinal);

    private long StartOf(Annotation annotation) => (long)Math.Round(annotation.OnsetSeconds * _rateHz);
}
