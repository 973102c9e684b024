namespace Headband.Recordings.Tests;

public sealed class ProvenanceTests : IDisposable
{
    private const string Longest = "test-signal simulated serial=1A2B3C4D firmware=1.10.10 frontal=1,2 gain=12 reference=srb1 "
        + "mains=50 polarity=negative delay=40 bias=off contact=off trigger=off start=20261221T061708.123Z rate=249.1234";

    private static readonly RecordingInfo Header = RecordingInfo.OfEeg(["Fp1", "Fp2"], 250, SampleScale.Ads1299(12)) with
    {
        Start = new DateTime(2026, 12, 21, 6, 17, 8, 123),
        Provenance = new(Longest.Split(' ')),
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_longest_provenance_goes_through_every_format_and_leaves_the_channels_as_they_were()
    {
        Recording recording = new(Header, [new double[300], new double[300]], []);
        foreach (string name in new[] { "a.bdf", "b.csv", "c.edf", "d.tsv", "e.bdf" })
        {
            recording.Save(_folder.PathOf(name));
            recording = Recording.Load(_folder.PathOf(name));

            Assert.Equal(Header.Provenance.Words.Order(), recording.Info.Provenance.Words.Order());
            Assert.Equal(Header.Start, recording.Info.Start);
            Assert.All(recording.Info.Channels, channel => Assert.Equal("", channel.Transducer + channel.Prefilter));
        }
    }

    [Theory]
    [InlineData("version-2.bdf")]
    [InlineData("version-2.csv")]
    public void A_recording_of_version_2_opens_with_its_origin_and_its_raw_samples(string name)
    {
        string path = Repository.PathOf($"tests/Headband.Recordings.Tests/Fixtures/{name}");
        Recording recording = Recording.Load(path), raw = Recording.Load(RawCopy.Find(path, recording.Info));

        Provenance about = recording.Info.Provenance;
        Assert.Equal((Provenance.Cleaned, true, "1.1.0"), (about.Content, about.IsSimulated, about.Firmware));
        Assert.Contains(("trigger", "on"), about.Settings);
        Assert.Equal(250, about.MeasuredRate(250)!.Value, 0.2);
        Assert.Equal((Provenance.Raw, 1125), (raw.Info.Provenance.Content, raw.Info.Samples));
        Assert.Equal(raw.Samples[7][..250], recording.Samples[7][..250], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Contains(new Annotation(2, 0, "trigger 1 high"), recording.Annotations);
    }

    [Fact]
    public void Another_devices_header_gains_one_word_when_it_is_cleaned()
    {
        RecordingInfo info = new([new Channel("Fp1", 250) { Prefilter = "HP:0.1Hz" }]);
        for (int pass = 0; pass < 2; pass++)
        {
            new Recording(info.AsCleaned(), [new double[250]], []).Save(_folder.PathOf("out.bdf"));
            info = Recording.Load(_folder.PathOf("out.bdf")).Info;
        }

        Assert.Equal((Provenance.Cleaned, "HP:0.1Hz cleaned"), (info.Provenance.Content, info.Channels[0].Prefilter));
    }

    [Fact]
    public void The_raw_copy_of_another_recording_is_refused()
    {
        string path = _folder.PathOf("out.bdf");
        RecordingInfo later = Header with { Provenance = Header.Provenance.With("start", "20261221T061708.124Z") };
        using (var copy = RecordingWriter.CreateRawCopy(path, later))
            copy.WriteCodes([1, 2]);

        Assert.Contains(
            "another recording",
            Assert.Throws<InvalidDataException>(() => RawCopy.Find(path, Header.AsCleaned())).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 600)]
    [InlineData(570, 600)]
    [InlineData(0, 3)]
    public void A_finished_live_file_has_little_empty_room_and_every_annotation(int fromSecond, int toSecond)
    {
        string path = _folder.PathOf("out.bdf");
        List<Annotation> written = [];
        using (var writer = RecordingWriter.CreateLive(path, RecordingInfo.OfEeg("ABCDEFGH".Select(c => $"{c}1"), 250)))
        {
            for (int frame = 0; frame < 600 * 250; frame++)
            {
                int every = (toSecond - fromSecond) * 250 / 750;
                if (frame >= 250 * fromSecond && frame < 250 * toSecond && frame % every == 0)
                {
                    written.Add(new Annotation(frame / 250.0, 0.3, $"stimulus number {written.Count} on the left"));
                    writer.Annotate(written[^1]);
                }

                writer.WriteCodes([frame, 1, 2, 3, 4, 5, 6, 7]);
            }
        }

        Recording file = Recording.Load(path);
        Assert.Equal(written, file.Annotations);
        Assert.Equal(Enumerable.Range(0, 600 * 250), file.Samples[0].Select(SampleScale.Gain24.ToCode));
        Assert.InRange(new FileInfo(path).Length / (600 * 250 * 24.0), 1, 1.03);
    }

    [Fact]
    public void At_its_true_rate_a_night_keeps_its_gaps_on_their_samples()
    {
        foreach (double rate in CsCheck.Gen.Double[243, 257].Cases(200).Concat([250.0001, 255.0001, 249.9999]))
        {
            double stated = Edf.EdfLayout.StorableRate(rate);
            Edf.EdfHeader header = Edf.EdfLayout.For(RecordingInfo.OfEeg(["Fp1"], stated), Edf.EdfFlavour.Bdf, 120);
            Assert.Equal(0, 8 * 3600 * ((header.Signals[0].SamplesPerRecord / header.RecordSeconds) - stated), 0.1);
            Assert.Equal(1, stated / rate, 1e-6);
        }
    }
}
