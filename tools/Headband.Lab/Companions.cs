namespace Headband.Lab;

/// <summary>
/// The files that <c>mix</c> writes beside a recording and that <c>compare</c> and <c>evaluate</c> look for there.
/// </summary>
internal static class Companions
{
    private const string Truth = ".truth";
    private const string Labels = ".labels";
    private const string Bands = ".bands";

    public static string TruthOf(string recording) => Path.ChangeExtension(recording, Truth + Path.GetExtension(recording));

    /// <summary>NAME.labels.csv, for NAME.bdf and for NAME.bands.csv alike.</summary>
    public static string LabelsOf(string recording) =>
        Path.ChangeExtension(IsBandTable(recording) ? Path.ChangeExtension(recording, null) : recording, Labels + ".csv");

    public static bool IsBandTable(string path) => path.EndsWith(Bands + ".csv", StringComparison.OrdinalIgnoreCase);

    public static bool IsCompanion(string path) => Path.GetExtension(Path.GetFileNameWithoutExtension(path)) is Truth or Labels;
}
