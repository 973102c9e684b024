using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static Headband.Recordings.Tests.Tables;

namespace Headband.Recordings.Tests;

public sealed class TextReadingTests : FileTests
{
    private const int Rows = 300;

    private static readonly double[][] Values = [.. new[] { 0, 12_000, -1_500 }.Select((offset, c) =>
        Enumerable.Range(0, Rows).Select(i => Math.Round(offset + (40 * Math.Sin((i * i) + c + 1)), 2)).ToArray())];

    private static readonly string Plain = Table("time,Fp1,Fp2,Cz", i => $"{i / 250.0:F3},{Eeg(i)}");

    private static readonly Dictionary<string, Func<string, string>> Respellings = new()
    {
        ["CRLF"] = text => text.Replace("\n", "\r\n"),
        ["CR"] = text => text.Replace('\n', '\r'),
        ["no last line end"] = text => text.TrimEnd(),
        ["DOS end mark"] = text => text + "\u001A",
        ["tabs"] = text => text.Replace(',', '\t'),
        ["blanks"] = text => text.Replace(",", "   "),
        ["semicolons"] = text => text.Replace(',', ';'),
        ["decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["quoted decimal commas"] = text => Regex.Replace(text, @"(-?\d+)\.(\d+)", "\"$1,$2\""),
        ["thousands"] = text => Regex.Replace(text.Replace(',', ';').Replace('.', ','), @"(\d)(\d{3},)", "$1.$2"),
        ["typeset minus"] = text => text.Replace('-', '\u2212'),
        ["all quoted"] = text => Regex.Replace(text, "[^,\n]+", "\"$0\""),
        ["spaces"] = text => text.Replace(",", " , "),
        ["capitals"] = text => text.ToUpperInvariant(),
        ["separator line"] = text => "sep=,\n" + text,
        ["title"] = text => "Session 3, resting\nSubject,12\n2024-03-01 10:00,,,\n\n" + text,
        ["empty rows"] = text => text.Replace("\n0.1", "\n\n,,,\n0.1") + ",,,\n\n",
        ["empty columns"] = text => text.Replace("\n", ",,\n"),
        ["footer"] = text => text + "Total,1,2,3\nExported by a program\n",
        ["cut-off row"] = text => text + "1.200,13.",
        ["units in the heading"] = text => text.Replace("time,Fp1,Fp2,Cz", "Time (s),Fp1 [\u00B5V],Fp2_uV,\"Cz\n(uV)\""),
        ["a row of units"] = text => text.Replace("Cz\n", "Cz\ns,uV,uV,uV\n"),
        ["a row of dashes"] = text => text.Replace("Cz\n", "Cz\n-,-,-,-\n"),
        ["heading as a comment"] = text => "# " + text,
        ["time in another language"] = text => text.Replace("time", "Temps"),
    };

    public static TheoryData<string> Respelled => [.. Respellings.Keys];

    [Theory]
    [MemberData(nameof(Respelled))]
    public void A_respelled_table_reads_as_the_clean_one(string how) => AssertIsPlain(ReadText(Respellings[how](Plain)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Any_encoding_reads_the_same(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);

        AssertIsPlain(Read([.. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("S\u00E9ance\n" + Plain.Replace("Fp1", "Fp1 (\u00B5V)"))], "in.csv"));
    }

    [Fact]
    public void Kept_text_in_a_legacy_code_page_asks_which()
    {
        byte[] file = Encoding.Latin1.GetBytes(
            Table("time,Cz,marker", i => $"{i / 250.0},{Values[0][i]},{(i == 5 ? "d\u00E9but" : "")}"));

        Assert.Matches("line 7 .* --encoding", Assert.Throws<OptionException>(() => Read(file, "in.csv")).Message);
        Assert.Equal([new Annotation(0.02, 0, "d\u00E9but")], Read(file, "in.csv", new() { Encoding = "cp1252" }).Annotations);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        CultureInfo usual = CultureInfo.CurrentCulture, german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator,
            german.NumberFormat.NegativeSign) = (",", ".", "\u2212");
        string text = Plain;
        CultureInfo.CurrentCulture = german;
        try
        {
            Recording read = ReadText(text) with { Annotations = [new(0.5, 0.25, "half")] };
            AssertIsPlain(Through(read, ".csv"));
            AssertClose(Values, Through(read, ".edf").Samples, 0.02);
            Assert.Equal(read.Annotations, Through(read, ".bdf").Annotations);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Counters_accelerometers_and_time_stamps_are_not_EEG()
    {
        FormattableString Row(int i) => $"{i % 256},{Eeg(i)},0.0{i % 7},0.42,0.9,{Epoch + (i / 250.0):F3}";

        Recording headed = ReadText(Table("Sample Index,Fp1,Fp2,Cz,Accel X,acc_y,AccZ,Timestamp", Row));
        Assert.Equal(["Fp1", "Fp2", "Cz"], EegNames(headed));
        Assert.Equal(6, headed.Info.Channels.Count);
        Recording bare = ReadText(Table(null, Row));
        Assert.Equal(Values, bare.Samples);
        Assert.Equal(250, bare.Info.RateHz);
    }

    [Theory]
    [InlineData("time_ms", 1000, 0, 4, 500)]
    [InlineData("t", 1, 0, 3, 256)]
    [InlineData("t", 1, 0, 3, 512)]
    [InlineData("seconds", 1, 0, 6, 127.5)]
    [InlineData("timestamp", 1000, Epoch, 0, 128)]
    [InlineData("timestamp", 1e6, Epoch, 0, 2048)]
    public void The_rate_comes_from_the_time_column(string heading, double perSecond, double start, int decimals, double rate)
    {
        Recording read = ReadText(
            Table(heading + ",Fp1,Fp2,Cz", i => $"{Math.Round((start + (i / rate)) * perSecond, decimals):0.######},{Eeg(i)}"));

        Assert.Equal(rate, read.Info.RateHz);
        Assert.Equal(Values, read.Samples);
    }

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss.fff")]
    [InlineData("dd/MM/yyyy hh:mm:ss.fff tt")]
    [InlineData("HH:mm:ss.fff")]
    public void Times_of_day_run_on_past_midnight(string format)
    {
        DateTime start = new(2024, 2, 1, 23, 59, 59);

        AssertIsPlain(ReadText(Table(
            "time,Fp1,Fp2,Cz", i => $"{start.AddMilliseconds(4 * i).ToString(format, CultureInfo.InvariantCulture)},{Eeg(i)}")));
    }

    [Theory]
    [InlineData(12, 0)]
    [InlineData(125, 0)]
    [InlineData(250, 0)]
    [InlineData(1, 0.0015)]
    public void Bursts_and_jitter_are_no_loss(int burst, double jitter)
    {
        Recording read = ReadText(Table("timestamp,Cz",
            i => $"{Epoch + (i / burst * burst / 250.0) + (jitter * Math.Sin(i * i)):F4},{Values[0][i % Rows]}", 30_000));

        Assert.Equal((250, 30_000), (read.Info.RateHz, read.Info.Samples));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(65_536)]
    public void Lost_samples_become_a_gap_of_the_exact_length(int lost)
    {
        int Sample(int row) => row < 100 ? row : row + lost;
        string even = Table("time,Fp1,Fp2,Cz", i => $"{Sample(i) / 250.0},{Eeg(i)}");
        string openBci = Table("%OpenBCI Raw EEG Data\n%Sample Rate = 250 Hz", i =>
            $"{Sample(i) % 256}, {Eeg(i)},{Eeg(i)},1,2, 0.1,0.2,0.3, {(1000 * Epoch) + (Sample(i) / 3 * 12)}");

        foreach (Recording read in new[] { ReadText(even), ReadText(openBci) })
        {
            Assert.Equal([new Annotation(0.4, lost / 250.0, Annotation.Gap)], read.Annotations);
            Assert.Equal(Values[0][100..], read.Samples[0][(100 + lost)..]);
        }
    }

    [Fact]
    public void An_empty_cell_is_a_marked_gap()
    {
        Recording read = ReadText(Table("time,Fp1,Fp2",
            i => $"{i / 250.0},{(i is 10 or 11 ? "NaN" : Values[0][i])},{(i is 10 or 11 or 50 ? "" : Values[1][i])}"));
        Annotation[] gaps = [new(0.04, 0.008, "BAD_gap"), new(0.2, 0.004, "BAD_gap@@Fp2")];

        Assert.Equal(gaps, read.Annotations);
        Assert.Equal([10, 11, 50], Enumerable.Range(0, Rows).Where(i => double.IsNaN(read.Samples[1][i])));
        Assert.Equal(gaps, Through(read, ".csv").Annotations);
        AssertClose(read.Samples, Through(read, ".bdf").Samples, 0.012);
    }

    [Fact]
    public void A_first_row_of_zeros_is_left_out_only_before_an_offset()
    {
        ReadOptions rate = new() { RateHz = 250 };

        Assert.Equal(Values, ReadText("0,0,0\n" + Table(null, i => $"{Eeg(i)}"), rate).Samples);
        Assert.Equal(Rows, ReadText(Table(null, i => $"{20 * Math.Sin(i)},{30 * Math.Sin(2 * i)}"), rate).Info.Samples);
    }

    [Fact]
    public void The_OpenBCI_GUI_under_a_decimal_comma_locale_is_read()
    {
        string text = Table("%OpenBCI Raw EEG Data\n%Sample Rate = 200.0 Hz",
            i => $"{i % 201}|{Values[0][i]:F2}|{Values[1][i]:F2}|{Values[2][i]:F2}|1.00|0.10|0.20|0.30");
        Recording read = ReadText(text.Replace('.', ',').Replace("|", ", "));

        Assert.Equal(["Ch1", "Ch2", "Ch3", "Ch4"], Names(read));
        Assert.Equal(200, read.Info.RateHz);
        Assert.Equal(Values, read.Samples[..3]);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("pandas")]
    [InlineData("pandas with its index")]
    public void A_BrainFlow_board_is_known_by_its_columns(string saved)
    {
        string index = saved.EndsWith("index", StringComparison.Ordinal) ? "," : "";
        string? heading = saved == "plain" ? null : index + string.Join(',', Enumerable.Range(0, 32));
        string zeros = string.Join(',', Enumerable.Repeat("0.0", 26));
        Recording read = ReadText(Table(heading, i =>
            $"{(index.Length > 0 ? i + index : "")}{2 * i % 256}.0,{Eeg(i)},{zeros},{Epoch + (i / 125.0)},{(i == 25 ? 7 : 0)}.0"));

        Assert.Equal(("BrainFlow", 125, 16), (read.Info.Format, read.Info.RateHz, read.Samples.Length));
        Assert.Equal(Values, read.Samples[..3]);
        Assert.Equal([new Annotation(0.2, 0, "7")], read.Annotations);
    }

    [Fact]
    public void Mind_Monitor_gives_its_raw_columns_and_its_events()
    {
        const string Event = "\n2020-06-14 10:19:10.240,,,,,,,,,/muse/elements/blink";
        string text = Table(
            "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,AUX_RIGHT,Accelerometer_X,Battery,Elements", i =>
            $"2020-06-14 10:19:{10 + (i / 12 * 12 / 256.0):F3},0.5,{Eeg(i)},800,790,0.1,55{(i == 63 ? Event : "")}");
        Recording read = ReadText(text);

        Assert.Equal(["TP9", "AF7", "AF8", "TP10"], Names(read));
        Assert.Equal(("Mind Monitor", 256), (read.Info.Format, read.Info.RateHz));
        Assert.Equal(Values, read.Samples[..3]);
        Assert.Equal([new Annotation(0.25, 0, "/muse/elements/blink")], read.Annotations);
    }

    [Fact]
    public void What_is_ambiguous_names_the_option_that_settles_it()
    {
        (string Text, string Option, ReadOptions Cure, double First)[] cases =
        [
            (Table("Fp1,Fp2,Cz", i => $"{Eeg(i)}"), "--rate HZ", new() { RateHz = 250 }, Values[0][0]),
            (Table("time,Fp1,Fp2,Cz", i => $"{4 * i},{Eeg(i)}"), "--rate 250", new() { RateHz = 250 }, Values[0][0]),
            (Table("time,Fp1,Fp2,Cz", i => $"{(i < 200 ? 5 : 0) + (i / 250.0)},{Eeg(i)}"), "backwards at line 202",
                new() { RateHz = 250 }, Values[0][0]),
            (Table("time,Cz", i => $"{i / 250.0},{Values[0][i] / 1e6}"), "--unit", new() { Unit = "V" }, Values[0][0]),
            (Table("# fs = 250\nFp1\tFp2", i => $"12,{100 + i}\t13,{900 - i}"), "--decimal", new() { DecimalMark = '.' }, 12_100),
            (Table("# fs = 250\nCz", i => $"{10 + (i % 7)},{i % 9}5"), "--decimal comma", new() { DecimalMark = ',' }, 10.05),
            (Table(null, i => $"{i}\t{Values[0][i]}\t7\t{Epoch + (i / 250.0)}\t0"), "--eeg", new() { Eeg = ["2"] }, Values[0][0]),
        ];

        Assert.All(cases, test =>
        {
            Exception refusal = Record.Exception(() => ReadText(test.Text));
            Assert.True(refusal is OptionException or InvalidDataException, test.Option);
            Assert.Contains(test.Option, refusal.Message);
            Recording read = ReadText(test.Text, test.Cure);
            Assert.Equal(test.First, read.Samples[0][0], 6);
            Assert.Equal((250, Rows), (read.Info.RateHz, read.Info.Samples));
        });
    }

    [Fact]
    public void A_damaged_table_is_refused_with_the_line_and_the_reason()
    {
        (string Text, string Reason)[] cases =
        [
            ("", "empty"),
            ("time,Fp1,Fp2\n", "no rows of samples"),
            (Table("time_s,Cz", i => $"{i},{Values[0][i]}"), "1 Hz"),
            (Plain.Replace("0.400,", "0.400,oops"), "line 102 has 'oops"),
            (Plain.Replace("0.400,", "0.400,1,"), "line 102 has 5 cells"),
            (Plain.Replace("0.400,", "0.400,1\n"), "line 102 has 2 cells"),
            (Plain.Replace("0.400,", "time,Fp1,Fp2,Cz\n0.400,"), "line 102 starts with 'time'"),
            (Plain + "1.2,1e300,1,1\n", "the limit is 1e12"),
            (Plain + "999999,1,1,1\n", "the limit is 24 hours"),
            (Table(null, _ => $"{Zeros(1025)}", 1100), "the limit is 1024"),
            (new string('1', 70_000), "line 1 is longer"),
            ("\u0089PNG\r\n\u001A\n\0\0\0\rIHDR", "neither EDF, BDF nor text"),
        ];

        Assert.All(
            cases, test => Assert.Contains(test.Reason, Assert.Throws<InvalidDataException>(() => ReadText(test.Text)).Message));
    }

    private static FormattableString Eeg(int i) => $"{Values[0][i]},{Values[1][i]},{Values[2][i]}";

    private static void AssertIsPlain(Recording read)
    {
        Assert.Equal(["Fp1", "Fp2", "Cz"], EegNames(read), StringComparer.OrdinalIgnoreCase);
        Assert.Equal(250, read.Info.RateHz);
        Assert.Equal(Values, read.Samples);
    }
}
