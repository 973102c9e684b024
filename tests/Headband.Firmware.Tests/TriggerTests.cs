namespace Headband.Firmware.Tests;

public class TriggerTests
{
    [Theory]
    [InlineData(CaptureKind.Polling, 185, 40, 0)]
    [InlineData(CaptureKind.Polling, 247, 60, -300)]
    [InlineData(CaptureKind.Ring, 185, 22, int.MaxValue - 300)]
    [InlineData(CaptureKind.Ring, Gatt.MinMtu, 60, 0)]
    public void Every_frame_brings_its_own_levels_through_blinks_and_gaps(CaptureKind capture, int mtu, int delay, int firstIndex)
    {
        Bench bench = Bench.Wearing(new SimulatorOptions
        {
            Capture = capture,
            RingFrames = 16,
            Ble = new BleOptions { Mtu = mtu },
            Settings = new DeviceSettings { Trigger = true, DelayFrames = delay },
        });
        bench.Board.Chip.GpioLevels = Levels;
        bench.Board.Chip.Inputs.Electrodes[7].Detach();
        bench.Ble.Start(firstIndex: firstIndex);
        bench.Run(12);
        foreach (int frames in new[] { 2, 19, 45, 250, 265 })
        {
            bench.Freeze(frames);
            bench.Run(0.5);
        }

        StoppedPacket stopped = bench.Ble.Stop();

        List<Frame> received = bench.Ble.AccountFor(stopped, firstIndex);
        Assert.InRange(stopped.LostInCapture, 500, 600);
        Assert.Contains(received, frame => frame.Packet.Corrected);
        Assert.Equal(
            received.Select(frame => Levels(frame.Index - firstIndex)),
            received.Select(frame => frame.Packet.TriggerLevels(frame.Index - frame.Packet.FirstIndex)));
        Assert.InRange(bench.Ble.LongestPacket, 0, mtu - Gatt.NotificationOverhead);
    }

    [Fact]
    public void The_pins_change_no_sample_and_are_not_sent_until_asked_for()
    {
        static List<Frame> Stream(bool trigger)
        {
            Bench bench = Bench.Wearing(new SimulatorOptions { Capture = CaptureKind.Ring });
            bench.Board.Chip.GpioLevels = Levels;
            Assert.Equal(CommandResult.Ok, bench.Ble.Change(settings => settings.Trigger = trigger).Result);
            bench.Reboot();
            bench.Ble.Start();
            bench.Run(10);
            return bench.Ble.Frames()[..2000];
        }

        (List<Frame> off, List<Frame> on) = (Stream(false), Stream(true));

        Assert.DoesNotContain(off, frame => frame.Packet.HasTrigger);
        Assert.DoesNotContain(on, frame => !frame.Packet.HasTrigger);
        Assert.Equal(off.SelectMany(frame => frame.Sent), on.SelectMany(frame => frame.Sent));
    }

    private static int Levels(long frame) => (int)(frame * frame / 7 % 251 % 16);
}
