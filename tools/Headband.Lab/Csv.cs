using Microsoft.VisualBasic.FileIO;

namespace Headband.Lab;

/// <summary>Reads the lab's small tables.</summary>
internal static class Csv
{
    /// <summary>The cells of each row that has any, the headings first.</summary>
    /// <param name="path">The file.</param>
    /// <param name="malformed">Makes the error from what is wrong.</param>
    public static List<string[]> Rows(string path, Func<string, InvalidDataException> malformed)
    {
        string text = File.ReadAllText(path).ReplaceLineEndings("\n");
        using TextFieldParser parser = new(new StringReader(text));

        // One delimiter only, the headings' own: otherwise a decimal comma would split a number into two.
        parser.SetDelimiters(text.FirstOrDefault(",;\t".Contains, ',').ToString());
        List<string[]> rows = [];
        try
        {
            while (parser.ReadFields() is { } cells)
            {
                if (!cells.All(string.IsNullOrEmpty))
                    rows.Add(cells);
            }
        }
        catch (MalformedLineException broken)
        {
            throw malformed($"line {broken.LineNumber} has an unmatched quote");
        }

        return rows;
    }
}
