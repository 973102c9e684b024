using static Headband.Recordings.Tests.Tables;

namespace Headband.Recordings.Tests;

/// <summary>Which columns of a table are EEG, which are events, and which are neither.</summary>
public sealed class ColumnTests : FileTests
{
    private const int Rows = 2000;

    private static readonly Dictionary<string, Func<int, double>> NotEeg = new()
    {
        ["constant"] = _ => 3.3,
        ["counter by four"] = i => 4 * i % 1024,
        ["epoch number"] = i => i / 8,
        ["restless flag"] = i => i * i % 7 % 2,
        ["class label"] = i => 1 + (i / 300 % 3),
        ["slow figure"] = i => 50 + Noise(9, i / 125),
        ["small figure"] = i => 0.9 + (Noise(9, i) / 1000),
        ["pulse wave"] = i => Math.Round(900 * Math.Sin(i / 33.0), 2),
    };

    public static TheoryData<string> Impostors => [.. NotEeg.Keys];

    [Theory]
    [InlineData("Trigger", "", "7")]
    [InlineData("Reiz", "", "7")]
    [InlineData("Reiz", "", "0")]
    [InlineData("Reiz", "NaN", "2.5")]
    [InlineData("Reiz", "0", "7")]
    [InlineData("Reiz", "0", "go")]
    [InlineData("Reiz", "-1", "0")]
    [InlineData("Reiz", "False", "True")]
    [InlineData("cue time", "", "12:00:01")]
    [InlineData("Response", "", "left")]
    [InlineData("Sound", "", "1")]
    [InlineData("S1", "", "3")]
    [InlineData("P1", "", "3")]
    [InlineData("id", "", "3")]
    [InlineData("", "", "go")]
    public void A_sparse_column_gives_events_whatever_its_name_and_however_late_they_come(string name, string rest, string code)
    {
        Recording read = ReadText(With(name, i => i is 1200 or 1500 or 1800 ? code : rest));

        Assert.Equal(["Fp1", "Fp2"], EegNames(read));
        Assert.Equal([new(4.8, 0, code), new(6, 0, code), new Annotation(7.2, 0, code)], read.Annotations);
        Assert.DoesNotContain(read.Samples.SelectMany(channel => channel), double.IsNaN);
        Assert.Equal(read.Annotations, Through(read, ".csv").Annotations);
    }

    [Fact]
    public void Events_are_found_in_a_table_without_names_and_in_held_words()
    {
        Recording bare = ReadText(Table(null, i => $"{i / 250.0},{Noises(2, i)},{(i == 1500 ? "9" : "")}", Rows));
        Recording held = ReadText(With("state", i => i < 1500 ? "rest" : "task"));

        Assert.Equal(NoiseChannels(2, Rows), bare.Samples);
        Assert.Equal([new Annotation(6, 0, "9")], bare.Annotations);
        Assert.Equal([new(0, 0, "rest"), new Annotation(6, 0, "task")], held.Annotations);
    }

    [Fact]
    public void Codes_that_come_fast_and_evenly_are_events_all_the_same() =>
        Assert.Equal(Rows / 25, ReadText(With("flash", i => i % 25 == 0 ? $"{i % 12}" : "")).Annotations.Count);

    [Fact]
    public void A_share_among_microvolts_is_no_EEG_even_without_names() => Assert.Equal(
        ["Ch1", "Ch2"], EegNames(ReadText(Table(null, i => $"{i / 250.0},{Noises(2, i)},{Math.Abs(Noise(5, i)) / 40}"))));

    [Fact]
    public void Slower_sensors_and_an_events_details_are_no_events()
    {
        Recording read = ReadText(With("Q0,Battery,Code,Code Index,Code Duration",
            i => $"{(i % 4 == 0 ? i % 3 : "")},{(i == 0 ? 90 : "")},{(i == 500 ? "22,1,0" : ",,")}"));

        Assert.Equal(["Fp1", "Fp2", "Q0", "Battery"], Names(read));
        Assert.Equal(["Fp1", "Fp2"], EegNames(read));
        Assert.Equal([new Annotation(2, 0, "22")], read.Annotations);
    }

    [Theory]
    [MemberData(nameof(Impostors))]
    public void What_does_not_behave_as_EEG_passes_through_with_a_note(string kind)
    {
        Recording table = ReadText(With("Wert", i => FormattableString.Invariant($"{NotEeg[kind](i)}")));

        Assert.Equal(["Fp1", "Fp2"], EegNames(table));
        Assert.Equal(Enumerable.Range(0, Rows).Select(NotEeg[kind]), table.Samples[2]);
        Assert.Matches("Wert.*--eeg", Notes);

        Recording.OfEeg(Names(table), 250, table.Samples).Save(Folder.PathOf("in.bdf"));
        Assert.Equal(["Fp1", "Fp2"], EegNames(Load(Folder.PathOf("in.bdf"))));
        Assert.Matches("Wert.*--eeg", Notes);
        Assert.Equal(["Fp1", "Wert"], EegNames(Load(Folder.PathOf("in.bdf"), new() { Eeg = ["Fp1", "Wert"] })));
    }

    [Fact]
    public void A_stranger_that_behaves_as_EEG_is_EEG_only_beside_the_electrodes()
    {
        Recording read = ReadText(With("Ear,ECG,Finger,Fp1 railed", i => $"{Noises(3, i)},0"));

        Assert.Equal(["Fp1", "Fp2", "Ear"], EegNames(read));
        Assert.Contains("taken for it: Ear.", Notes);
    }

    [Fact]
    public void An_electrode_that_is_flat_or_drops_out_stays_EEG()
    {
        Recording read = ReadText(With("Cz,Ch4,Pz", i => $"187500,0,{(i < 100 ? Noises(1, i) : "")}"));

        Assert.Equal(["Fp1", "Fp2", "Cz", "Ch4", "Pz"], EegNames(read));
        Assert.Equal([new Annotation(0.4, 7.6, "BAD_gap@@Pz")], read.Annotations);
    }

    [Theory]
    [InlineData("", ",2")]
    [InlineData("", ",rest,5")]
    [InlineData("alice,", "")]
    [InlineData("#,", ",2")]
    public void An_added_column_does_not_hide_a_board(string before, string after)
    {
        Recording read = ReadText(Table(null, i => $"{before.Replace("#", $"{i}")}{Cyton(i, i, i / 250.0)}{after}"));

        Assert.Equal(("BrainFlow", 250), (read.Info.Format, read.Info.RateHz));
        Assert.Equal(NoiseChannels(8, 300), read.Info.EegChannels.Select(c => read.Samples[c]));
    }

    [Theory]
    [InlineData("Rate..: 200\nFp1,Fp2", "")]
    [InlineData("eeg_sample_rate -> 200.0 Hz\nFp1,Fp2", "")]
    [InlineData("title:x, sampling rate:eeg_200;mot_64\nFp1,Fp2", "")]
    [InlineData("Fp1,Fp2,Sampling Rate", ",200")]
    public void A_stated_rate_is_found(string heading, string cell)
    {
        Recording read = ReadText(Table(heading, i => $"{Noises(2, i)}{(i == 0 ? cell : "")}"));

        Assert.Equal(200, read.Info.RateHz);
        Assert.Equal(NoiseChannels(2, 300), read.Samples);
    }

    [Theory]
    [InlineData("time,Cue{a,b},Fp1,Fp2")]
    [InlineData("time, s,Cue,Fp1, uV,Fp2, uV")]
    [InlineData("time,Cue,Fp1,Fp2,Spare")]
    public void A_heading_with_a_separator_too_many_names_the_right_columns(string heading)
    {
        Recording read = ReadText(Table(heading, i => $"{i / 250.0},1,{Noises(2, i)}"));

        Assert.Equal(["Fp1", "Fp2"], EegNames(read));
        Assert.Equal(NoiseChannels(2, 300), read.Samples[1..]);
    }

    private static string With(string names, Func<int, string> cells) =>
        Table("time,Fp1,Fp2," + names, i => $"{i / 250.0},{Noises(2, i)},{cells(i)}", Rows);
}
