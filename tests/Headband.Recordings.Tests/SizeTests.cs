using static Headband.Recordings.Tests.Tables;

namespace Headband.Recordings.Tests;

/// <summary>A size that no scalp makes does not pass for microvolts.</summary>
public sealed class SizeTests : FileTests
{
    private static readonly ReadOptions AtRate = new() { RateHz = 250 };

    [Theory]
    [InlineData(512, 1, true, "counts")]
    [InlineData(-5_000_000, 45, true, "counts")]
    [InlineData(0, 45, true, "counts")]
    [InlineData(7_000_000, 1000.5, false, "a.u.")]
    [InlineData(0, 1000.5, false, "uV")]
    public void It_gets_a_note_and_keeps_its_numbers_through_every_format(double level, double gain, bool isWhole, string unit)
    {
        double Value(int c, int i) => Math.Round(level + (gain * Noise(c, i)), isWhole ? 0 : 2);
        Recording read = ReadText(Table("Fp1,Fp2", i => $"{Value(0, i)},{Value(1, i)}", 500), AtRate);

        Assert.Contains("--unit", Notes);
        Assert.Equal(Value(1, 7), read.Samples[1][7]);
        foreach (Recording copy in new[] { read, Through(read, ".bdf"), Through(read, ".edf"), Through(read, ".csv") })
        {
            Assert.Equal((2, unit), (copy.Info.EegChannels.Count, copy.Info.Channels[0].Unit));
            AssertClose(read.Samples, copy.Samples, gain / 50);
        }
    }

    [Fact]
    public void Whole_microvolts_about_zero_pass_without_a_word()
    {
        Recording read = ReadText(Table("Fp1,Fp2", i => $"{Noise(0, i):F0},{Noise(1, i):F0}"), AtRate);

        Assert.Equal(("uV", ""), (read.Info.Channels[0].Unit, Notes));
    }

    [Fact]
    public void Counts_take_the_size_that_is_given_and_railed_ones_stay_EEG()
    {
        Recording read = ReadText(
            Table(null, i => $"-8388608 {Math.Round(45 * Noise(0, i)) + 4e6} 8388607"), AtRate with { Unit = "0.02235uV" });

        Assert.Equal((3, ""), (read.Info.EegChannels.Count, Notes));
        Assert.Equal(0.02235 * (Math.Round(45 * Noise(0, 0)) + 4e6), read.Samples[1][0], 6);
        Assert.Throws<OptionException>(() => ReadText("Cz\n1\n2\n", AtRate with { Unit = "0uV" }));
    }

    [Fact]
    public void A_stated_unit_is_overruled_only_if_it_cannot_be_right()
    {
        ReadOptions asMicrovolts = AtRate with { Unit = "uV" };
        string Text(double gain) => Table("Cz (mV)", i => $"{gain * Noise(0, i)}");

        ReadText(Text(1), AtRate);
        Assert.Contains("no scalp", Notes);
        Assert.Equal(Noise(0, 0), ReadText(Text(1), asMicrovolts).Samples[0][0], 6);
        Assert.Equal(Noise(0, 0), ReadText(Text(0.001), asMicrovolts).Samples[0][0], 6);
    }

    [Fact]
    public void An_input_at_volts_among_electrodes_is_no_EEG()
    {
        Recording recording = Recording.OfEeg(["Fp1", "Fp2", "POL $A1"], 250, NoiseChannels(3, 500));
        recording.Samples[2] = [.. recording.Samples[2].Select(value => value > 39 ? -11.5e6 : -12e6)];
        Channel[] channels = [.. recording.Info.Channels.Select((channel, c) =>
            channel with { Scale = c < 2 ? new(-3200, 3200, -32768, 32767) : new(-12e6, 12e6, -32768, 32767) })];
        (recording with { Info = new RecordingInfo(channels) }).Save(Folder.PathOf("in.edf"));

        Assert.Equal(["Fp1", "Fp2"], EegNames(Load(Folder.PathOf("in.edf"))));
        Assert.Contains("over a volt", Notes);
    }
}
