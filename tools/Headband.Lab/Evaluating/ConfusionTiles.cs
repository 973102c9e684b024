using Headband.Lab.Numerics;
using Headband.Lab.Reporting;

namespace Headband.Lab.Evaluating;

/// <summary>Confusion matrices side by side, each cell shaded by its share of the row.</summary>
internal static class ConfusionTiles
{
    public static void Add(Html page, string explanation, string[] classes, IEnumerable<(string Name, Confusion Confusion)> all)
    {
        page.AddHeading("Confusion matrices", $"A row is the true class and a column the answer. {explanation}");
        page.Add($"<div class=\"tiles\">");
        foreach ((string name, Confusion confusion) in all)
        {
            page.Add($"<figure><figcaption><b>{name}</b></figcaption>");
            page.AddTable(name, ["Truth", .. classes], confusion.Counts.Select((row, truth) => row
                .Select((count, answer) =>
                    new Cell($"{count}", Shade: (answer == truth ? 1 : -1) * Series.Ratio(count, row.Sum())))
                .Prepend(classes[truth]).ToArray()));
            page.Add($"</figure>");
        }

        page.Add($"</div>\n");
    }
}
