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

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void A_known_device_keeps_its_rate_and_samples_through_lost_repeated_and_zeroed_rows(double loss)
    {
        Random random = new(1);
        double[] expected = [.. Enumerable.Range(0, Rows).Select(i => i is 0 or Rows - 1 ? Noise(0, i)
            : random.NextDouble() < loss ? double.NaN : Noise(0, i))];
        string Row(int i) => FormattableString.Invariant(Cyton(i, i, i / 250.0)) + ",left\n";
        string Lines(int i) => !double.IsNaN(expected[i]) ? Row(i) + (i % 9 == 4 ? Row(i) : "")
            : i % 7 == 0 ? Zeros(24) + ",left\n" : "";

        Recording read = ReadText(string.Concat(Enumerable.Range(0, Rows).Select(Lines)));

        Assert.Equal(("BrainFlow", 250, 8), (read.Info.Format, read.Info.RateHz, read.Info.EegChannels.Count));
        Assert.Equal(expected, read.Samples[0]);
        Assert.Contains("Rows with zeros", Notes);
        Assert.Contains("Rows that repeat", Notes);
    }

    [Fact]
    public void A_Ganglion_that_loses_a_fifth_of_its_rows_keeps_its_rate()
    {
        int Sample(int row) => row + (2 * (row / 8));
        Recording read = ReadText(Table(null, i =>
            $"{Sample(i) / 2 % 200},{Noises(4, i)},{Zeros(8)},{Epoch + (Sample(i) / 2 / 100.0)},0", Rows));

        Assert.Equal(200, read.Info.RateHz);
        Assert.Contains("Some were lost", Notes);
    }

    [Fact]
    public void In_any_table_zeros_are_a_gap_only_where_channels_stand_far_from_zero()
    {
        double Value(double offset, int c, int i) => i == 100 || (i == 200 && c > 0) ? 0 : offset + Noise(c, i);
        Recording Read(double offset) => ReadText(
            Table("time,C3,Cz,C4", i => $"{i / 100.0},{Value(offset, 0, i)},{Value(offset, 1, i)},{Value(offset, 2, i)}"));

        Assert.Equal(["BAD_gap", "BAD_gap@@Cz", "BAD_gap@@C4"], Read(4200).Annotations.Select(gap => gap.Text));
        Assert.Empty(Read(0).Annotations);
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
