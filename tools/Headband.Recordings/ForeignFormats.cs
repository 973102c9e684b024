using System.Text;

namespace Headband.Recordings;

/// <summary>Knows other formats by their first bytes, so that a refusal can say what a file is and what to do.</summary>
internal static class ForeignFormats
{
    private const int SniffedBytes = 4096;
    private const string Unpack = "Unpack it, and open the recording inside.";

    /// <exception cref="InvalidDataException">The file is of a known format that is not read.</exception>
    public static void Refuse(FileStream file)
    {
        byte[] bytes = new byte[SniffedBytes];
        string start = Encoding.Latin1.GetString(bytes, 0, RandomAccess.Read(file.SafeFileHandle, bytes, 0));
        if (Describe(start.TrimStart('\u00EF', '\u00BB', '\u00BF'), file.Name) is { } description)
            throw new InvalidDataException($"it is {description}");
    }

    private static string? Describe(string start, string path)
    {
        bool Starts(params string[] marks) => marks.Any(mark => start.StartsWith(mark, StringComparison.Ordinal));
        bool OpensWith(params string[] marks) => marks.Any(mark =>
            string.Concat(start.Where(c => !char.IsWhiteSpace(c))).StartsWith(mark, StringComparison.OrdinalIgnoreCase));
        bool Holds(string mark) => start.Contains(mark, StringComparison.Ordinal);
        bool IsNamed(params string[] extensions) => extensions.Contains(Path.GetExtension(path).ToUpperInvariant());
        string Beside(string extension) => Path.ChangeExtension(path, extension);

        if (Starts("Brain Vision", "BrainVision"))
        {
            return start.Split('\n')[0].Contains("Marker", StringComparison.Ordinal)
                ? $"a BrainVision marker file. {ThroughMne("brainvision", Beside(".vhdr"))}"
                : $"a BrainVision header. {ThroughMne("brainvision", path)}";
        }

        // These two have no mark of their own.
        if (IsNamed(".EEG") && File.Exists(Beside(".vhdr")))
            return $"a BrainVision data file. {ThroughMne("brainvision", Beside(".vhdr"))}";
        if (IsNamed(".FDT"))
            return $"an EEGLAB data file. {ThroughMne("eeglab", Beside(".set"))}";

        if (Starts("MATLAB ") && Holds("MAT-file"))
        {
            return IsNamed(".SET")
                ? $"an EEGLAB data set. {ThroughMne("eeglab", path)}"
                : "a MATLAB file. Load it in MATLAB, and save the samples with writematrix(data, 'out.csv').";
        }

        if (Starts("PK\u0003\u0004", "PK\u0005\u0006"))
        {
            return IsNamed(".XLSX") || Holds("xl/workbook") || Holds("xl/worksheets") || Holds("xl/_rels")
                    ? $"an Excel workbook (xlsx). {ThroughSpreadsheet(path)}"
                : Holds("opendocument.spreadsheet") ? $"an OpenDocument workbook. {ThroughSpreadsheet(path)}"
                : $"a zip archive. {Unpack}";
        }

        return Starts("\0\0\0d\0\0\0\u001F") ? $"a FIF file. {ThroughMne("fif", path)}"
            : Starts("GDF 1", "GDF 2") ? $"a GDF file. {ThroughMne("gdf", path)}"
            : Starts("XDF:") ? "an XDF file. Convert its EEG stream with: python -c \"import sys, numpy, pyxdf; "
                + "s = pyxdf.load_xdf(sys.argv[1], select_streams=[{'type': 'EEG'}])[0][0]; "
                + $"numpy.savetxt('out.csv', numpy.c_[s['time_stamps'], s['time_series']], delimiter=',')\" {Typed(path)}"
            : Starts("\u0093NUMPY") ? "a NumPy array. Convert it with: python -c \"import sys, numpy; "
                + $"numpy.savetxt('out.csv', numpy.load(sys.argv[1]), delimiter=',')\" {Typed(path)}"
            : Starts("\u00D0\u00CF\u0011\u00E0") ? $"an Excel workbook (xls) or another Office file. {ThroughSpreadsheet(path)}"
            : Starts("\u001F\u008B") ? $"a gzip archive. {Unpack}"
            : Starts("7z\u00BC\u00AF", "Rar!\u001A", "\u00FD7zXZ") ? $"a compressed archive. {Unpack}"
            : Starts("\u0089HDF") ? "an HDF5 file. Export it as EDF, BDF or CSV from the program that wrote it."
            : Starts("SR_RESEARCH") ? "an EyeLink eye tracker's file, which shares only its extension with EDF. Open the EEG."
            : Starts("version https://git-lfs.") ? "a Git LFS pointer, not the recording. Fetch that with: git lfs pull"
            : Starts("/annex/objects/", "../", ".git/") && Holds("annex/objects/")
                ? $"a git-annex pointer, not the recording. Fetch that with: git annex get {Typed(path)}"
            : OpensWith("<!DOCTYPEHTML", "<HTML")
                ? "a web page, not the recording. Download the file itself, by the page's Raw or Download link."
            : OpensWith("{\"", "[{\"") ? "JSON. Save the samples as CSV, a row for each sample and a column for each channel."
            : null;
    }

    private static string ThroughMne(string format, string path) => "Convert it with: python -c \"import sys, mne; "
        + $"mne.io.read_raw_{format}(sys.argv[1], preload=True).export('out.edf')\" {Typed(path)}";

    private static string ThroughSpreadsheet(string path) =>
        $"Save the sheet as CSV, or run: soffice --headless --convert-to csv {Typed(path)}";

    /// <summary>The path for a line to paste into a shell, unless the shell could take part of it for a command.</summary>
    private static string Typed(string path)
    {
        string relative = Path.GetRelativePath(Environment.CurrentDirectory, path);
        string shown = relative.Length < path.Length && !relative.StartsWith('-') ? relative : path;
        return shown.All(c => char.IsLetterOrDigit(c) || " ._-+:/\\".Contains(c)) ? $"\"{shown}\"" : "FILE";
    }
}
