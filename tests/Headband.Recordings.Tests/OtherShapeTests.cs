using System.Text;
using static Headband.Recordings.Tests.Tables;

namespace Headband.Recordings.Tests;

/// <summary>Files that are no plain table with a row a sample: each is read the right way, or refused by its name.</summary>
public sealed class OtherShapeTests : FileTests
{
    private static readonly ReadOptions Rate = new() { RateHz = 250 };

    [Theory]
    [InlineData(",", "", 3, 80)]
    [InlineData("\t", "C#\t", 3, 20_000)]
    [InlineData("  ", "C# ", 3, 500)]
    [InlineData(", ", "[", 3, 500)]
    [InlineData(";", "", 128, 400)]
    public void A_table_with_a_row_for_each_channel_is_turned(string separator, string start, int channels, int samples)
    {
        double[][] values = NoiseChannels(channels, samples);
        string Line(IEnumerable<double> row) => string.Join(separator, row.Select(x => FormattableString.Invariant($"{x}")));
        string times = start.Contains('#') ? separator + Line(Enumerable.Range(0, samples).Select(i => 4.0 * i)) + "\r\n" : "";

        Recording read = ReadText("# sample rate: 250\r\n" + times + string.Concat(
            values.Select((row, c) => start.Replace("#", $"{c + 1}") + Line(row) + (start == "[" ? "]" : "") + "\r\n")));

        Assert.Equal(values, read.Samples);
        Assert.Equal(times.Length > 0 ? "C3" : "Ch3", EegNames(read)[2]);
        Assert.Contains("each is read as a channel", Notes);
    }

    [Fact]
    public void A_turned_table_may_have_a_title_and_made_up_names_and_its_faults_are_placed_by_column()
    {
        string text = $"Rest{new string(',', 399)}\n{string.Join(',', Enumerable.Range(1, 400).Select(i => $"V{i}"))}\n"
            + Table(null, c => $"{Noises(400, c)}", 2);

        Assert.Equal(Enumerable.Range(0, 400).Select(i => Noise(i, 1)), ReadText(text, Rate).Samples[1]);
        Assert.Contains(
            "column 400 ", Assert.Throws<InvalidDataException>(() => ReadText(text.TrimEnd() + "x\n", Rate)).Message);
    }

    [Theory]
    [InlineData("[", ", ", "]")]
    [InlineData("(", ", ", "),")]
    [InlineData("[ ", "  ", " ]")]
    [InlineData("#,[", ", ", "]")]
    public void Rows_printed_as_lists_keep_their_outer_values(string start, string separator, string end) => Assert.Equal(
        NoiseChannels(4, 300),
        ReadText(Table(null, i => $"{start.Replace("#", $"{i}")}{Noises(4, i, separator)}{end}"), Rate).Samples);

    [Fact]
    public void What_would_be_nonsense_is_refused_before_a_rate_is_asked_for()
    {
        (string Text, string Reason)[] cases =
        [
            (Table(null, i => $"{Noises(50, i)}", 4), "50 channels of 4 samples"),
            (Table("sample,site,value", i => $"{i / 2},Fp{1 + (i % 2)},{Noise(0, i)}"), "Pivot"),
            (Table("onset,duration,value", i => $"{2.5 * i},1,{i % 3}"), "only annotations"),
            ("[Amplifier]\nName=Demo\nKind=Wet\nMode=Fast\nGain 24\nRange 4\n", "mostly text"),
        ];

        Assert.All(
            cases, test => Assert.Contains(test.Reason, Assert.Throws<InvalidDataException>(() => ReadText(test.Text)).Message));
    }

    [Theory]
    [InlineData(8, "\n%Total time mS:\n000004B0\n%block, uS\n00000001,00000A00\n", 0)]
    [InlineData(16, "2C,00", 0xFF)]
    public void An_SD_card_log_is_read_up_to_where_the_board_stopped_writing(int channels, string end, byte erased)
    {
        int Code(int c, int i) => (int)(1000 * Noise(c, i));
        string Codes(int i) => string.Join(',', Enumerable.Range(0, channels).Select(c => $"{Code(c, i) & 0xFFFFFF:X6}"));
        string log = Table("%STOP AT\n0000ABCD", i => $"{i % 256:X2},{Codes(i)}{(i % 10 == 0 ? ",FFF0,0010,2000" : "")}") + end;

        Recording read = Read([.. Encoding.ASCII.GetBytes(log), .. Enumerable.Repeat(erased, 100_000)], "OBCI_01.TXT");

        Assert.Equal(("OpenBCI", 250), (read.Info.Format, read.Info.RateHz));
        AssertClose([.. Enumerable.Range(0, channels).Select(c => Enumerable.Range(0, 300)
            .Select(i => Code(c, i) * 187_500.0 / 8_388_607).ToArray())], read.Samples, 1e-6);
        Assert.Matches("SD card .* --rate", Notes);
        Assert.Contains("line 5 ", Assert.Throws<InvalidDataException>(() => ReadText(log.Replace("\n02,", "\n02;"))).Message);
    }

    [Theory]
    [InlineData("a.vhdr", "Brain Vision Data Exchange Header File Version 1.0\n1\n2\n", "BrainVision header.*raw_brainvision")]
    [InlineData("a.vmrk", "\u00EF\u00BB\u00BFBrainVision Data Exchange Marker File\n", @"BrainVision marker.*a\.vhdr")]
    [InlineData("a.set", "MATLAB 5.0 MAT-file", "EEGLAB.*raw_eeglab")]
    [InlineData("a.fdt", "1234", @"EEGLAB.*a\.set")]
    [InlineData("a.mat", "MATLAB 7.3 MAT-file", "MATLAB.*writematrix")]
    [InlineData("a.edf", "\0\0\0d\0\0\0\u001F\0\0\0\u0014", "FIF.*raw_fif")]
    [InlineData("a.csv", "XDF:\u0001", "XDF.*pyxdf")]
    [InlineData("a.bdf", "PK\u0003\u0004....rest.bdf", "zip archive")]
    [InlineData("a.csv", "PK\u0003\u0004....xl/workbook.xml", "xlsx.*convert-to csv")]
    [InlineData("a.bdf", "version https://git-lfs.github.com/spec/v1\n", "Git LFS.*git lfs pull")]
    [InlineData("a.edf", "../../.git/annex/objects/Xx", "git annex get")]
    [InlineData("a.edf", "\n\n<!DOCTYPE html>", "web page")]
    [InlineData("a.txt", "[\n  {\n    \"Fp1\": 1,\n", "JSON")]
    [InlineData("$(a).gdf", "GDF 2.10", "GDF.* FILE$")]
    public void Another_format_is_named_with_the_way_to_convert_it(string name, string start, string advice) => Assert.Matches(
        advice, Assert.Throws<InvalidDataException>(() => Read(Encoding.Latin1.GetBytes(start), name, Rate)).Message);

    [Fact]
    public void Text_is_read_as_text_under_any_name() => Assert.Equal(
        NoiseChannels(2, 300), Read(Encoding.ASCII.GetBytes(Table("Fp1,Fp2", i => $"{Noises(2, i)}")), "in.edf", Rate).Samples);
}
