using System.Globalization;
using System.Text;

namespace Headband.Recordings.Edf;

/// <summary>The header of an EDF or BDF file: 256 bytes, and 256 more for each signal, a field at a time.</summary>
internal sealed record EdfHeader(
    EdfFlavour Flavour, string Patient, string Recording, DateTime? Start, string Reserved, long Records, double RecordSeconds,
    IReadOnlyList<EdfSignal> Signals)
{
    public const int RecordCountOffset = 236;
    public const int LabelWidth = 16;
    public const int TextWidth = 80;

    private const int PartBytes = 256;
    private const int NumberWidth = EdfNumber.Width;

    public int Bytes => PartBytes * (Signals.Count + 1);

    public long RecordBytes => Signals.Sum(signal => (long)signal.SamplesPerRecord) * Flavour.SampleBytes;

    public int AnnotationBytes =>
        Signals.Where(signal => signal.IsAnnotations).Sum(signal => signal.SamplesPerRecord) * Flavour.SampleBytes;

    public bool IsDiscontinuous => Reserved is [_, 'D', 'F', '+', 'D', ..];

    /// <summary>Whether the file's first bytes say EDF or BDF, or its name does and it is no text.</summary>
    public static bool IsMeantFor(FileStream file)
    {
        byte[] start = new byte[PartBytes];
        int length = RandomAccess.Read(file.SafeFileHandle, start, 0);
        return StatesOwnSize(start) || (!start.AsSpan().ContainsAny("\r\n"u8)
            && ((length == PartBytes && FlavourOf(Encoding.Latin1.GetString(start, 0, NumberWidth)) is not null)
                || Path.GetExtension(file.Name).ToUpperInvariant() is ".EDF" or ".BDF"));
    }

    public static EdfHeader Read(Stream file, EdfText coding, ICollection<string> notes)
    {
        Fields fields = new(file, PartBytes);
        string version = fields.Text(NumberWidth);
        if (FlavourOf(version) is null && !StatesOwnSize(fields.Bytes))
            throw new InvalidDataException("it does not start as an EDF or BDF file does. Export or copy the file again.");
        string patient = fields.Text(TextWidth, coding), recording = fields.Text(TextWidth, coding);
        DateTime? start = EdfStart.Parse(fields.Text(NumberWidth), fields.Text(NumberWidth), recording, notes);
        int bytes = fields.Whole("header size");
        string reserved = fields.Text(44);
        int records = fields.Whole("record count");
        double recordSeconds = fields.Number("record length");
        int count = fields.Whole("signal count", 4);
        if (count is < 1 or > Limits.Channels)
        {
            throw new InvalidDataException($"its header claims {count} signals; the limit is 1 to {Limits.Channels}. "
                + "Export it again, with fewer if need be.");
        }

        if (bytes != PartBytes * (count + 1))
            throw Damaged($"it claims {bytes} bytes, but {count} signals take {PartBytes * (count + 1)}");
        EdfHeader header = new(
            FlavourOf(version) ?? EdfFlavour.Edf, patient, recording, start, reserved, records, recordSeconds,
            ReadSignals(file, count, coding));
        return FlavourOf(version) is null ? header.WithLikelyFlavour(version, file.Length, notes) : header;
    }

    public static InvalidDataException Damaged(string how) =>
        new($"its header is damaged: {how}. Export or copy the file again.");

    /// <summary>A field's bytes: printable ASCII, cut or padded to the width.</summary>
    public static byte[] Field(string text, int width) => [.. Ascii(text).PadRight(width).Take(width).Select(c => (byte)c)];

    public static string Ascii(string text) => string.Concat(text.Select(c => c switch
    {
        >= ' ' and <= '~' => c,
        '\u00B5' or '\u03BC' => 'u',
        _ => '_',
    }));

    public byte[] ToBytes()
    {
        List<byte> bytes = [.. Encoding.Latin1.GetBytes(Flavour.Version)];
        void Text(string text, int width) => bytes.AddRange(Field(text, width));
        void Number(double value, int width = NumberWidth) => Text(EdfNumber.Exactly(value)!, width);
        void Each(Action<EdfSignal> write) => Signals.ToList().ForEach(write);

        Text(Patient, TextWidth);
        Text(Recording, TextWidth);
        Text((Start ?? EdfStart.Unknown).ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture), 2 * NumberWidth);
        Number(Bytes);
        Text(Reserved, 44);
        Number(Records);
        Number(RecordSeconds);
        Number(Signals.Count, 4);
        Each(signal => Text(signal.Label, LabelWidth));
        Each(signal => Text(signal.Transducer, TextWidth));
        Each(signal => Text(signal.Unit, NumberWidth));
        Each(signal => Number(signal.Scale.PhysicalMin));
        Each(signal => Number(signal.Scale.PhysicalMax));
        Each(signal => Number(signal.Scale.DigitalMin));
        Each(signal => Number(signal.Scale.DigitalMax));
        Each(signal => Text(signal.Prefilter, TextWidth));
        Each(signal => Number(signal.SamplesPerRecord));
        Each(_ => Text("", 32));
        return [.. bytes];
    }

    private static EdfFlavour? FlavourOf(string version) =>
        version.TrimEnd(' ', '\0') == "0" ? EdfFlavour.Edf : version == EdfFlavour.Bdf.Version ? EdfFlavour.Bdf : null;

    private static EdfSignal[] ReadSignals(Stream file, int count, EdfText coding)
    {
        Fields fields = new(file, count * PartBytes);
        T[] Each<T>(Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

        string[] labels = Each(() => fields.Text(LabelWidth, coding));
        string[] transducers = Each(() => fields.Text(TextWidth, coding));
        string[] units = Each(() => fields.Text(NumberWidth));
        double[] physicalMin = Each(() => fields.Number("physical minimum")),
            physicalMax = Each(() => fields.Number("physical maximum"));
        int[] digitalMin = Each(() => fields.Whole("digital minimum")), digitalMax = Each(() => fields.Whole("digital maximum"));
        string[] prefilters = Each(() => fields.Text(TextWidth));
        int[] samples = Each(() => fields.Whole("count of samples in a record"));
        if (samples.Min() < 1)
            throw Damaged($"a signal has {samples.Min()} samples in a record");
        return [.. labels.Select((label, s) => new EdfSignal(
            label, transducers[s], units[s], new SampleScale(physicalMin[s], physicalMax[s], digitalMin[s], digitalMax[s]),
            prefilters[s], samples[s]))];
    }

    /// <summary>The header's size and its count of signals agree, which no other kind of file does by chance.</summary>
    private static bool StatesOwnSize(ReadOnlySpan<byte> start) =>
        int.TryParse(start[184..192], CultureInfo.InvariantCulture, out int bytes)
            && int.TryParse(start[252..], CultureInfo.InvariantCulture, out int count) && bytes == PartBytes * (count + 1);

    /// <summary>Where the version field does not give the size of a sample, the file's length does, or else the codes'.</summary>
    private EdfHeader WithLikelyFlavour(string version, long fileBytes, ICollection<string> notes)
    {
        EdfHeader edf = this with { Flavour = EdfFlavour.Edf }, bdf = this with { Flavour = EdfFlavour.Bdf };
        EdfHeader likely = Array.Find([edf, bdf], header => Bytes + (Records * header.RecordBytes) == fileBytes)
            ?? (Signals.All(signal => edf.Flavour.Holds(signal.Scale.DigitalMax)) ? edf : bdf);
        notes.Add($"The header starts with {PlainText.Quote(version)} in place of a version. "
            + $"The rest of it is {likely.Flavour.Name}'s, and it is read as that.");
        return likely;
    }

    /// <summary>Takes fields from one part of the header in turn.</summary>
    private sealed class Fields
    {
        private readonly byte[] _bytes;
        private int _at;

        public Fields(Stream file, int length)
        {
            if (file.Length - file.Position < length)
            {
                throw new InvalidDataException(file.Length == 0
                    ? "it is empty. Export or copy the file again."
                    : "it ends inside its header. Export or copy the file again.");
            }

            _bytes = new byte[length];
            file.ReadExactly(_bytes);
        }

        public ReadOnlySpan<byte> Bytes => _bytes;

        public string Text(int width, EdfText? coding = null)
        {
            ReadOnlySpan<byte> field = _bytes.AsSpan((_at += width) - width, width);
            return (coding?.Decode(field) ?? EdfText.Plainly(field)).Trim(' ', '\0');
        }

        public double Number(string name, int width = NumberWidth)
        {
            // Some exporters write the decimal comma of their locale.
            string text = Text(width);
            return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && Math.Abs(value) <= Limits.Magnitude ? value : throw Damaged($"its {name} is {PlainText.Quote(text)}");
        }

        public int Whole(string name, int width = NumberWidth) =>
            Number(name, width) is double value
                && value == (int)value ? (int)value : throw Damaged($"its {name} is no whole number");
    }
}
