using System.Globalization;
using System.Net;
using System.Text;
using Headband.Recordings;

namespace Headband.Lab.Reporting;

/// <summary>A cell of a table. A shade from -1 to 1 colours it as a loss or a gain.</summary>
internal readonly record struct Cell(string Text, bool Bold = false, double? Shade = null)
{
    public static implicit operator Cell(string text) => new(text);

    /// <summary>Adding zero turns a rounded -0 into 0.</summary>
    public static string Number(double? value, int decimals = 3) =>
        value is { } known ? (Math.Round(known, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture) : "–";
}

/// <summary>
/// A page under construction, which needs no other file, no script and no network. Every value in a hole is escaped, so no
/// name from a file can become markup.
/// </summary>
internal sealed class Html
{
    private readonly StringBuilder _page = new();

    public Html(string title)
    {
        Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title>
            """);
        using StreamReader sheet = new(typeof(Html).Assembly.GetManifestResourceStream("Report.css")!);
        _page.Append("<style>").Append(sheet.ReadToEnd()).Append("</style>");
        Add($"</head><body><main><h1>{title}</h1>");
    }

    public void Add(FormattableString markup) => _page.AppendFormat(
        CultureInfo.InvariantCulture,
        markup.Format,
        Array.ConvertAll(markup.GetArguments(),
            value => value is IFormattable ? value : WebUtility.HtmlEncode(PlainText.OneLine($"{value}"))));

    public void AddHeading(string caption, string explanation = "")
    {
        Add($"<h3>{caption}</h3>");
        if (explanation.Length > 0)
            Add($"<p>{explanation}</p>");
    }

    /// <summary>Leaves out an empty list.</summary>
    public void AddList(string caption, IEnumerable<(string Subject, string Text)> entries)
    {
        (string Subject, string Text)[] all = [.. entries];
        if (all.Length == 0)
            return;
        Add($"<h3>{caption}</h3><ul>");
        foreach ((string subject, string text) in all)
            Add($"<li><b>{subject}</b>: {text}</li>");
        Add($"</ul>\n");
    }

    /// <summary>The first cell of each row heads it. The name is for screen readers.</summary>
    public void AddTable(string name, IEnumerable<string> headings, IEnumerable<Cell[]> rows)
    {
        Add($"<div class=\"scroll\" tabindex=\"0\" role=\"region\" aria-label=\"{name}\"><table><thead><tr>");
        foreach (string heading in headings)
            Add($"<th scope=\"col\">{heading}</th>");
        Add($"</tr></thead><tbody>\n");
        foreach (Cell[] row in rows)
        {
            Add($"<tr><th scope=\"row\">{row[0].Text}</th>");
            foreach (Cell cell in row.Skip(1))
            {
                Add($"<td class=\"{(cell.Bold ? "best" : "")}\"");
                if (cell.Shade is { } shade)
                    Add($" style=\"--hue:var(--{(shade < 0 ? "loss" : "gain")});--shade:{Math.Min(1, Math.Abs(shade)):0.00}\"");
                Add($">{cell.Text}</td>");
            }

            Add($"</tr>\n");
        }

        Add($"</tbody></table></div>\n");
    }

    public void WriteTo(Stream stream) => stream.Write(Encoding.UTF8.GetBytes($"{_page}</main></body></html>\n"));
}
