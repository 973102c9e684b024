using Headband.Recordings;

namespace Headband.Cli.Tests;

public class BridgeTests
{
    [FactNeeding(Need.Linux)]
    public async Task Serves_one_host_after_another_and_leaves_nothing_behind()
    {
        using TempFolder folder = new();
        string port = folder.PathOf("cyton"), expected = folder.PathOf("expected.bdf");
        using RunningTool bridge = new(["bridge", "--from", "sim", "--port", port]);
        Tool.Run("record", "--from", "sim", "--seconds", "1", "--output", expected);
        double[][] samples = Recording.Load(expected).Samples;
        await bridge.WaitUntilAsync(() => Path.Exists(port));

        using (CytonHost first = new(port))
        {
            Assert.StartsWith("OpenBCI V3", first.Ask("v"), StringComparison.Ordinal);
            Assert.DoesNotContain("Failure", first.Ask("d"), StringComparison.Ordinal);
            Assert.StartsWith("Failure: ", first.Ask("~4"), StringComparison.Ordinal);
            first.Send("b~4V");
            for (int frame = 0; frame < 250; frame++)
            {
                // The two runs differ in the converter's noise, which is under a microvolt.
                (int number, int[] codes) = first.ReadPacket();
                Assert.Equal(frame, number);
                Assert.Equal(samples.Select(channel => channel[frame]), codes.Select(SampleScale.Gain24.ToPhysical),
                    (a, b) => Math.Abs(a - b) < 2);
            }

            first.Send("s");
        }

        using (CytonHost second = new(port))
        {
            second.Send("v");
            second.SkipThrough("Firmware: v3.1.2\n$$$");
            second.Send("b");
            Assert.Equal(0, second.ReadPacket().Number);
        }

        Assert.Equal(0, (await bridge.InterruptAsync()).ExitCode);
        Assert.Equal([expected, expected + ".raw"], Directory.GetFileSystemEntries(folder.Root).Order());
    }
}
