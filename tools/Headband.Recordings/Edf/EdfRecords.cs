namespace Headband.Recordings.Edf;

/// <summary>The whole data records that a file really holds, whatever its header claims.</summary>
internal sealed class EdfRecords
{
    private readonly Stream _file;
    private readonly EdfHeader _header;
    private readonly EdfText _coding;
    private readonly int _headerBytes;
    private readonly byte[] _record;
    private readonly Range[] _data;
    private readonly Range[] _annotations;
    private int _damagedAnnotations;

    public EdfRecords(Stream file, EdfHeader header, EdfText coding, ICollection<string> notes)
    {
        (_file, _header, _coding, _headerBytes) = (file, header, coding, header.Bytes);
        (Count, long rest) = Math.DivRem(file.Length - header.Bytes, header.RecordBytes);
        if (Count == 0)
        {
            throw new InvalidDataException(rest == 0
                ? "it has only a header and no samples. Record or export it again."
                : $"it has no whole record: its header claims {header.RecordBytes:N0} bytes for each, and {rest:N0} follow. "
                    + "Export or copy the file again.");
        }

        if (header.RecordBytes > Limits.RecordBytes)
        {
            throw new InvalidDataException($"its records take {header.RecordBytes >> 20} MB each; "
                + $"the limit is {Limits.RecordBytes >> 20} MB. Export it with shorter records.");
        }

        if (header.Records >= 0 && header.Records != Count)
            notes.Add($"The header claims {header.Records} records, but the file holds {Count}; those are read.");
        if (rest > 0)
            notes.Add($"The last record is cut off; its {rest} bytes are left out.");

        _record = new byte[header.RecordBytes];
        int at = 0;
        ILookup<bool, Range> ranges = header.Signals.ToLookup(
            signal => signal.IsAnnotations, signal => at..(at += signal.SamplesPerRecord * header.Flavour.SampleBytes));
        (_data, _annotations) = ([.. ranges[false]], [.. ranges[true]]);
    }

    public long Count { get; }

    public int DamagedAnnotations => _damagedAnnotations;

    /// <summary>Makes a record the current one, adds its annotations, and gives its time if it states one.</summary>
    public double? Load(long index, List<Annotation> annotations)
    {
        _file.Position = _headerBytes + (index * _record.Length);
        _file.ReadExactly(_record);
        double? onset = null;
        foreach (Range range in _annotations)
        {
            double? stated = Tal.Parse(_record.AsSpan(range), _coding, annotations, ref _damagedAnnotations);
            onset ??= stated;
        }

        return onset;
    }

    /// <summary>How each channel moves, from stretches spread over the file.</summary>
    public SignalTraits[] Traits(IReadOnlyList<SampleScale> scales)
    {
        const int Stretches = 8, StretchSeconds = 2;
        SignalTraits[] traits = [.. scales.Select(_ => new SignalTraits())];
        long length = (long)Math.Clamp(Math.Ceiling(StretchSeconds / _header.RecordSeconds), 1, Math.Min(Count, 1000));
        SampleQueue samples = new();
        int damaged = _damagedAnnotations;
        for (long first = 0; first + length <= Count; first += Math.Max(length, Count / Stretches))
        {
            for (long r = first; r < first + length; r++)
            {
                Load(r, []);
                for (int c = 0; c < traits.Length; c++)
                {
                    Decode(c, scales[c], samples);
                    traits[c].Add(samples.Take(samples.Count));
                }
            }

            Array.ForEach(traits, channel => channel.Add(double.NaN));
        }

        _damagedAnnotations = damaged;
        return traits;
    }

    /// <summary>Adds one channel of the current record to a queue, as physical values.</summary>
    public void Decode(int channel, SampleScale scale, SampleQueue queue)
    {
        EdfFlavour flavour = _header.Flavour;
        ReadOnlySpan<byte> bytes = _record.AsSpan(_data[channel]);
        Span<double> samples = queue.Grow(bytes.Length / flavour.SampleBytes);
        for (int i = 0; i < samples.Length; i++)
            samples[i] = scale.ToPhysical(flavour.ReadCode(bytes, i * flavour.SampleBytes));
    }
}
