namespace Headband.Firmware.Tests;

public class ContactTests
{
    [Theory]
    [InlineData(24, 50.02, 0, false)]
    [InlineData(24, 59.9, 0.025, false)]
    [InlineData(1, 50.3, -0.025, false)]
    [InlineData(24, 50.02, 0, true)]
    [InlineData(24, 59.9, 0.025, true)]
    public void Impedances_are_within_three_percent_under_strong_mains_and_drift(
        int gain, double mainsHz, double clockError, bool lossy)
    {
        double[] ohms = [5_000, 51_000, 330_000, 2_000_000, 10_000, 20_000, 1_000_000, double.PositiveInfinity];
        double Microvolts(long frame, int _) => 40_000 + 4 * frame + 500 * Math.Sin(2 * Math.PI * mainsHz * frame / 250);
        Bench bench = new(new SimulatorOptions
        {
            Source = new GeneratedSignal(Microvolts) { IsRecorded = false },
            Chip = new ChipOptions { ClockError = clockError },
            Settings = new DeviceSettings { Gain = gain },
        });
        for (int channel = 0; channel < ohms.Length; channel++)
            bench.Board.Chip.Inputs.Electrodes[channel].Ohms = ohms[channel];

        bench.Ble.Start(StreamMode.Impedance);
        bench.Run(0.5);
        bench.Freeze(4);
        for (int part = 0; part < 10; part++)
        {
            bench.Run(0.35);
            bench.Freeze(lossy ? 2 + (part % 2) : 0);
        }

        List<ImpedancePacket> results = bench.Ble.All<ImpedancePacket>();
        Assert.Equal([272, 272], results.Zip(results.Skip(1), (a, b) => b.Index - a.Index));
        foreach (ImpedancePacket result in results)
        {
            for (int channel = 0; channel < 7; channel++)
                Assert.InRange(result.Ohms(channel) / ohms[channel], 0.97, 1.03);

            // At a low gain an open electrode does not rail, and reads as the amplifier's own input.
            Assert.True(result.Ohms(7) is ImpedancePacket.Open or > 100_000_000);
        }

        bench.Ble.AccountFor(bench.Ble.Stop());
    }

    [Theory]
    [InlineData(8_300_000, 0)]
    [InlineData(1, 0)]
    [InlineData(80, 2200)]
    [InlineData(20_000, 2200)]
    public void The_meter_agrees_with_double_precision_at_every_phase_up_to_full_scale(int amplitude, int seriesOhms)
    {
        double filterGain = Math.Pow(Math.Sin(Math.PI / 8) / (Math.PI / 8), 3);
        for (double phase = 0; phase < 2 * Math.PI; phase += 0.3)
        {
            int[] period =
                [.. Enumerable.Range(0, 8).Select(i => (int)Math.Round(amplitude * Math.Cos(Math.PI * i / 4 + phase)))];
            double codes = period.Select((code, i) => code * System.Numerics.Complex.FromPolarCoordinates(0.25, Math.PI * i / 4))
                .Aggregate((a, b) => a + b).Magnitude;
            double expected = Math.PI * codes * 4.5 / (1 << 23) / (4 * 6e-9 * filterGain) - seriesOhms;
            SendQueue queue = new();
            StreamPlan plan = new(new DeviceSettings { Gain = 1 }, 1, seriesOhms, StreamMode.Impedance, 0, Packet.MaxBytes);
            ImpedanceMeter meter = new(plan, queue, null);

            for (int first = 0; queue.Scratch[0] == 0; first += 6)
            {
                IEnumerable<int> block = Enumerable.Range(first, 6).Select(frame => period[frame % 8]);
                meter.Add(first, [.. block.SelectMany(code => new[] { (byte)(code >> 16), (byte)(code >> 8), (byte)code })], 0);
            }

            Assert.Equal(expected, queue.Scratch[2], 4 + 1e-4 * expected);
        }
    }

    [Theory]
    [InlineData(DeviceSettings.MinDelayFrames)]
    [InlineData(40)]
    [InlineData(60)]
    public void Every_frame_from_a_loose_electrode_is_flagged_and_the_flag_then_clears(int delay)
    {
        Bench bench = Bench.Wearing(new SimulatorOptions { Settings = new DeviceSettings { DelayFrames = delay } });
        Electrode electrode = bench.Board.Chip.Inputs.Electrodes[5];
        bench.Ble.Start();
        bench.Run(2);

        electrode.Detach();
        bench.Run(1);
        Assert.Equal(1 << 5, bench.Ble.Status().ElectrodesOff);
        electrode.Ohms = 10_000;
        bench.Run(4);
        List<Frame> frames = bench.Ble.AccountFor(bench.Ble.Stop());

        // The electrodes are looked at every 42 frames, so a shorter delay can let the first few through.
        List<Frame> railed = frames.FindAll(frame => frame.Sent[5] == 0x7FFFFF);
        Assert.InRange(railed.Count, 250, 400);
        Assert.All(railed.Skip(Math.Max(0, 50 - delay)), frame => Assert.Equal(1 << 5, frame.Packet.BadContact));
        Assert.Equal((0, 0), (frames[300].Packet.BadContact, frames[^1].Packet.BadContact));
    }

    [Theory]
    [InlineData(CaptureKind.Polling)]
    [InlineData(CaptureKind.Ring)]
    public void A_rail_of_a_single_frame_is_flagged_wherever_it_falls(CaptureKind capture)
    {
        static int Code(long frame, int channel) =>
            frame % 49 != 48 || channel != frame / 49 % 8 ? Bench.Ramp(frame, channel) : frame % 2 == 0 ? 0x7FFFFF : -0x800000;
        Bench bench = new(new SimulatorOptions { Capture = capture, Source = new GeneratedSignal(GeneratedSignal.Codes(Code)) });
        bench.Ble.Start();
        bench.Run(10);

        List<Frame> frames = bench.Ble.AccountFor(bench.Ble.Stop());

        Assert.All(frames.Where(frame => frame.Index % 49 == 48), frame =>
            Assert.Equal(1 << (frame.Index / 49 % 8), frame.Packet.BadContact));
        Assert.All(frames.Where(frame => frame.Index % 49 is > 10 and < 36), frame => Assert.Equal(0, frame.Packet.BadContact));
    }

    [Fact]
    public void A_loose_reference_is_flagged()
    {
        Bench bench = Bench.Wearing();
        bench.Board.Chip.Inputs.Reference.Detach();
        bench.Ble.Start();
        bench.Run(1);

        Assert.True(bench.Ble.Status().ReferenceOff);
        Assert.True(bench.Ble.All<SamplesPacket>()[^1].ReferenceOff);
    }
}
