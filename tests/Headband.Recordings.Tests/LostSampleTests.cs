using static Headband.Recordings.Tests.Tables;

namespace Headband.Recordings.Tests;

/// <summary>Time is added only where samples were lost.</summary>
public sealed class LostSampleTests : FileTests
{
    private const int Rows = 2500;

    [Theory]
    [InlineData(1, 3)]
    [InlineData(1, 1020)]
    [InlineData(12, 5)]
    [InlineData(120, 1100)]
    public void A_counter_that_starts_again_adds_no_time_that_the_clock_denies(int burst, int at)
    {
        Recording read = ReadText(Table(null, i => Cyton(i < at ? i : i - at, i, i / burst * burst / 250.0), Rows));

        Assert.Equal(NoiseChannels(8, Rows), read.Samples);
        Assert.Contains($"further than the clock after {at:N0} rows", Notes);
    }

    [Theory]
    [InlineData(1, 700)]
    [InlineData(12, 40)]
    [InlineData(120, 40)]
    [InlineData(120, 700)]
    public void Real_losses_are_kept_however_the_rows_arrive(int burst, int every)
    {
        int Sample(int row) => row + Enumerable.Range(1, row / every).Sum(loss => loss % 3 == 0 ? 9 : 1);
        Recording read = ReadText(Table("%OpenBCI Raw EEG Data\n%Sample Rate = 250 Hz",
            i => Cyton(Sample(i), i, (Sample(i) / burst * burst / 250.3) + (Math.Abs(Noise(0, i / burst)) / 8000)), Rows));

        Assert.Equal(Enumerable.Range(0, Rows).Select(i => Noise(0, i)),
            Enumerable.Range(0, Rows).Select(i => read.Samples[0][Sample(i)]));
    }

    [Fact]
    public void A_clock_that_is_set_forward_adds_no_time_that_the_counter_denies()
    {
        double Seconds(int i) => (i / 250.0) + (i < 1000 ? 0 : 2.5);

        Assert.Equal(Rows, ReadText(Table(null, i => Cyton(i, i, Seconds(i)), Rows)).Info.Samples);
        Assert.Contains("counter runs on", Notes);
        Assert.Equal(Rows, ReadText(Table("time,n,Cz", i => $"{Seconds(i)},{i % 128},{Noise(0, i)}", Rows)).Info.Samples);

        // Numbers given to the rows afterwards know nothing of a loss.
        Assert.Equal(Rows + 625, ReadText(Table(",time,Cz", i => $"{i},{Seconds(i)},{Noise(0, i)}", Rows)).Info.Samples);
    }

    [Fact]
    public void Without_a_clock_a_new_start_and_a_garbled_number_are_no_loss()
    {
        int Counter(int i) => i == 50 ? 201 : i < 100 ? i : i < 200 ? i - 100 : i - 97;
        Recording read = ReadText(Table("%OpenBCI Raw EEG Data\n%Sample Rate = 250 Hz", i => $"{Counter(i)},{Noises(8, i)}"));

        Assert.Equal([new Annotation(0.8, 0.012, Annotation.Gap)], read.Annotations);
        Assert.Contains("starts again after 100 rows", Notes);
    }

    [Fact]
    public void A_Ganglions_impedance_rows_are_no_samples()
    {
        string Impedance(int packet, string eeg, double seconds) =>
            FormattableString.Invariant($"{packet},{eeg},0,0,0,7,7,7,7,7,{Epoch + seconds},0\n");
        string Before(int i) => i == 90 ? Impedance(205, Noises(4, 89), 0.447) : "";
        Recording read = ReadText(Impedance(201, Zeros(4), -3) + Impedance(202, Zeros(4), -2) + Table(null, i =>
            $"{Before(i)}{i / 2 % 200},{Noises(4, i)},{Zeros(8)},{Epoch + (i / 200.0)},0"));

        Assert.Equal(NoiseChannels(4, 300), read.Samples);
        Assert.Contains("left out (3)", Notes);
    }

    [Fact]
    public void Rows_of_another_sensor_or_of_an_event_are_no_gaps()
    {
        string Between(int i) => i == 250 ? "0.999,,,,go\n"
            : i % 5 == 4 ? FormattableString.Invariant($"{(i - 0.5) / 250},,,0.{i},\n") : "";
        Recording read = ReadText(Table("time,Fp1,Fp2,AccX,what", i => $"{Between(i)}{i / 250.0},{Noises(2, i)},,"));

        Assert.Equal(250, read.Info.RateHz);
        Assert.Equal(NoiseChannels(2, 300), read.Samples);
        Assert.Equal([new Annotation(1, 0, "go")], read.Annotations);
    }
}
