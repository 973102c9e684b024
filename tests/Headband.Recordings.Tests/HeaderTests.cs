using static Headband.Recordings.Tests.Tables;

namespace Headband.Recordings.Tests;

/// <summary>What a header or a companion file says is believed.</summary>
public sealed class HeaderTests : FileTests
{
    [Theory]
    [InlineData("title:a, sampling:128, labels:Fp1 Fp2 ECG, units:mV")]
    [InlineData("\"sampling:128\",\" labels:Fp1 Fp2 ECG\",\" units:mV\"")]
    [InlineData("# fs = 128\n# unit = mV\n# channel names = Fp1, Fp2, ECG")]
    [InlineData("Sample rate,128\nUnit,mV\n% Channel 1: Fp1\n% Channel 2: Fp2\n% Channel 3: ECG")]
    [InlineData("# {'sfreq': 128.0, 'ch_names': ['Fp1', 'Fp2', 'ECG'], 'unit': 'mV'}")]
    [InlineData("# Sampling Rate (Hz):= 128\n# Units:= mV\n# Labels:= Fp1\tFp2\tECG")]
    [InlineData("rate: 128\nunits: mV\nlabels: Fp1,Fp2,ECG")]
    [InlineData("""
        # {"accelerometer": {"rate": 52, "unit": "V"},
        #  "SamplingFrequency": 128, "channels": [{"name": "Fp1", "unit": "\u006dV"}, {"name": "Fp2", "unit": "mV"},
        #    {"name": "ECG", "unit": "V"}]}
        """)]
    public void A_header_gives_the_rate_the_names_and_the_unit(string header)
    {
        Recording read = ReadText(Table(header, i => $"{Noise(0, i) / 1000},{Noise(1, i) / 1000},{Noise(2, i)}"));

        Assert.Equal(128, read.Info.RateHz);
        Assert.Equal(["Fp1", "Fp2", "ECG"], Names(read));
        Assert.Equal(["Fp1", "Fp2"], EegNames(read));
        AssertClose(NoiseChannels(3, 300), read.Samples, 1e-9);
    }

    [Fact]
    public void Sensors_say_which_columns_are_EEG_whatever_those_are_called()
    {
        Recording read = ReadText(Table(
            """
            # {"a": {"sampling rate": 100, "sensor": ["EDA", "EEG2"], "label": ["A1", "A2"],
            # "column": ["nSeq", "O1", "A1", "A2"]}}
            """,
            i => $"{i % 16}\t0\t{Noises(2, i, "\t")}"));

        Assert.Equal(["A2"], EegNames(read));
        Assert.Contains("O1, A1 (EDA)", Notes);
        Assert.All([".bdf", ".csv"], extension => Assert.Equal(["A2"], EegNames(Through(read, extension))));
    }

    [Theory]
    [InlineData("in.info", "Accelerometer sampling rate: 100\nAccelerometer units: mV\nNumber of EEG channels: 2\n"
        + "EEG sampling rate: 500 Samples/second\nEEG units: nV\nEEG montage:\n\tChannel 1: C3\n\tChannel 2: C4")]
    [InlineData("in.json", """{"SamplingFrequency": 500, "unit": "nV", "electrodes": ["C3", "C4"]}""")]
    public void A_companion_file_is_the_header_of_a_table_without_one(string name, string text)
    {
        File.WriteAllText(Folder.PathOf(name), text);

        Recording read = ReadText(Table(null, i => $"{1000 * Noise(0, i)},{1000 * Noise(1, i)},{Noise(2, i)}"));

        Assert.Equal(500, read.Info.RateHz);
        Assert.Equal(["C3", "C4"], EegNames(read));
        AssertClose(NoiseChannels(3, 300), read.Samples, 1e-9);
        Assert.Contains($"{name} is read as its header", Notes);
    }

    [Fact]
    public void Words_about_the_wearer_name_no_column()
    {
        Recording read = ReadText(Table("# name: Ann Lee\n# label: rest\n# fs: 250", i => $"{Noises(2, i)}"));

        Assert.Equal(["Ch1", "Ch2"], EegNames(read));
    }

    [Theory]
    [InlineData("768:786", "2.0011:2.0013")]
    [InlineData("768;786", "2.0011;2.0013")]
    [InlineData("\"[768, 786]\"", "\"[2.0, 2.0]\"")]
    public void Several_events_in_a_cell_are_several_and_their_dates_are_none(string codes, string dates)
    {
        string Event(int i) => i == 100 ? "769,1.001,0" : i == 200 ? $"{codes},{dates},0:0" : i == 299 ? "770,2.99,0" : ",,";
        Recording read = ReadText(
            Table("Time,C3,Event Id,Event Date,Event Duration", i => $"{i / 100.0},{Noise(0, i)},{Event(i)}"));

        Assert.Equal([new(1, 0, "769"), new(2, 0, "768"), new(2, 0, "786"), new Annotation(2.99, 0, "770")], read.Annotations);
        Assert.Equal(["C3"], Names(read));
    }

    [Theory]
    [InlineData(0.04, "25 Hz, too slow")]
    [InlineData(30, "too slow")]
    [InlineData(4, "--rate 250 for milliseconds")]
    [InlineData(0.2, "--rate 5000 for milliseconds")]
    [InlineData(2000, "--rate 500 for microseconds")]
    public void Only_a_rate_that_EEG_has_is_advised(double step, string advice)
    {
        string message = Assert.Throws<OptionException>(
            () => ReadText(Table("time,Cz", i => $"{i * step},{Noise(0, i)}"))).Message;

        Assert.Contains(advice, message);
        Assert.Equal(advice.Contains("--rate"), message.Contains("--rate"));
    }
}
