using System.Text;

namespace Headband.Recordings.Tests;

/// <summary>What is odd in a header or an annotation is kept as far as it can be, and noted.</summary>
public sealed class EdfMetadataTests : FileTests
{
    private const int RecordingField = 88;
    private const int StartField = 168;

    [Theory]
    [InlineData("02.03.2104.05.61", "02-MAR-2021", "2021-03-02T04:06:01", true)]
    [InlineData("02.03.2124.00.00", "X          ", "2021-03-03T00:00:00", true)]
    [InlineData("02.03.21--.--.--", "X          ", "2021-03-02T00:00:00", true)]
    [InlineData("02.03.yy04.05.06", "02-MAR-2091", "2091-03-02T04:05:06", true)]
    [InlineData("02.03.7504.05.06", "02-MAR-1975", "1975-03-02T04:05:06", false)]
    [InlineData("31.02.2104.05.06", "X          ", null, true)]
    [InlineData("01.01.8500.00.00", "X          ", null, false)]
    public void A_start_out_of_range_keeps_its_date(string start, string longDate, string? expected, bool noted)
    {
        byte[] file = EdfFile.Pair.ToBytes();
        Encoding.ASCII.GetBytes(start).CopyTo(file, StartField);
        Encoding.ASCII.GetBytes("Startdate " + longDate).CopyTo(file, RecordingField);

        Assert.Equal(expected, Read(file).Info.Start?.ToString("s"));
        Assert.Equal(noted, Notes.Contains("start", StringComparison.Ordinal));
    }

    [Fact]
    public void What_a_written_header_cannot_hold_is_noted()
    {
        byte[] file = EdfFile.Pair.ToBytes();
        Encoding.UTF8.GetBytes("X X X Zo\u00EB").CopyTo(file, 8);
        Recording read = Read(file);

        Through(read with { Info = read.Info with { Start = new DateTime(1975, 1, 2) } }, ".bdf");

        Assert.Matches("(?s)1975 is lost.*patient", Notes);
    }

    [Theory]
    [InlineData("gbk", "\u7741\u773C")]
    [InlineData("shift_jis", "\u958B\u773C")]
    [InlineData("windows-1251", "\u0444\u043E\u043D\u044B")]
    public void Annotations_in_a_code_page_are_noted_and_can_be_decoded(string codePage, string text)
    {
        byte[] file = (EdfFile.Pair with { Annotations = ["+0||$", "+1||$+1|????|$", "+2||$"] }).ToBytes();
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text).CopyTo(file, file.AsSpan().IndexOf("????"u8));

        Assert.Single(Read(file).Annotations);
        Assert.Contains("--encoding", Notes);
        Assert.Equal([new Annotation(1, 0, text)], Read(file, options: new() { Encoding = codePage }).Annotations);
        Assert.Empty(Notes);
    }

    [Theory]
    [InlineData(".edf")]
    [InlineData(".bdf")]
    public void A_wrong_version_field_is_noted(string extension)
    {
        Recording sound = Through(Read(EdfFile.Pair.ToBytes()), extension);
        byte[] file = File.ReadAllBytes(Folder.PathOf("out" + extension));
        "v1.2 abc"u8.CopyTo(file);

        Assert.Equal(sound.Samples, Read(file, "in.rec").Samples);
        Assert.Contains("'v1.2 abc' in place of a version", Notes);
    }
}
