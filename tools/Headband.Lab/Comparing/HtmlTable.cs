using Headband.Lab.Reporting;

namespace Headband.Lab.Comparing;

/// <summary>A column of figures, one for each method.</summary>
internal sealed record Column(string Heading, Metric Metric, double?[] Values);

/// <summary>A table with a row for each method.</summary>
internal static class HtmlTable
{
    /// <summary>A gain or loss of this many decibels gets the strongest shade.</summary>
    private const double FullShadeDb = 20;

    public static Column[] Columns(IReadOnlyList<Scores> rows, IEnumerable<Metric> metrics) =>
        [.. metrics.Select(metric => new Column(metric.Heading, metric, [.. rows.Select(scores => scores[metric])]))];

    /// <summary>Leaves out columns without a figure, and the table if none is left.</summary>
    public static void Add(
        Html page, string caption, string explanation, IReadOnlyList<string> methods, IEnumerable<Column> columns)
    {
        Column[] filled = [.. columns.Where(column => column.Values.Any(value => value is not null))];
        if (filled.Length == 0)
            return;
        page.AddHeading(caption, explanation);
        page.AddTable(caption, ["Method", .. filled.Select(column => column.Heading)],
            methods.Select(Cell[] (method, row) => [method, .. filled.Select(column => CellOf(column, row))]));
    }

    private static Cell CellOf(Column column, int row)
    {
        if (column.Values[row] is not { } value)
            return Cell.Number(null);
        Metric metric = column.Metric;
        double[] ranked = [.. column.Values.OfType<double>().OrderBy(other => metric.Better * other)];
        string text = metric.Format(value);
        bool best = metric.Better != 0 && text == metric.Format(ranked[^1]) && text != metric.Format(ranked[0]);
        return new Cell(text, best, metric == Metric.Gain ? value / FullShadeDb : null);
    }
}
