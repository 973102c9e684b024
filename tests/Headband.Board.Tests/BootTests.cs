namespace Headband.Board.Tests;

public abstract class BootTests(string board) : BenchTest(board)
{
    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void With_too_little_heap_it_says_so_again_and_again_and_flickers(Image image)
    {
        Boot(image);
        Bench.FreeHeapBytes = 26 * 1024;
        AssertRefuses("Headband cannot start: it needs 128 KB of heap and has 26. Use a module with PSRAM");
        Assert.InRange(ShareLit(), 0.4, 0.6);
    }

    [Fact]
    public void On_the_other_chip_it_says_so_and_drives_no_pin()
    {
        Boot();
        Bench.TargetName = Bench.Board.Image == "ESP32_BLE_REV3" ? "ESP32_S3_OCTAL" : "ESP32_BLE_REV3";
        AssertRefuses($"Headband cannot start: this application is for {Bench.Board.Image}, not {Bench.TargetName}.");
        Assert.Equal(0, ShareLit());
    }

    [Fact]
    public void The_led_is_mostly_dark_while_idle_and_steady_in_a_stream()
    {
        Boot();
        Assert.InRange(ShareLit(), 0.05, 0.25);
        Paired().Start();
        Run(1);
        Assert.Equal(1, ShareLit());
    }

    [Fact]
    public void A_converter_that_fails_is_named_on_the_usb_port()
    {
        Boot();
        Bench.Chip.DeadRegisters = -1;
        CyclePower();
        Passkey();
        Assert.EndsWith($", converter fault {(int)Fault.RegisterMismatch}", Bench.Log[^1], StringComparison.Ordinal);
    }

    private protected void AssertStreams()
    {
        BleHost host = Paired();
        host.Start();
        Run(1);
        Assert.NotEmpty(host.Samples);
        Assert.Equal(Fault.None, host.Status().LastFault);
    }

    private void AssertRefuses(string line)
    {
        Bench.Log.Clear();
        CyclePower();
        Run(5);

        Assert.InRange(Bench.Log.Count, 3, 5);
        Assert.All(Bench.Log, printed => Assert.StartsWith(line, printed, StringComparison.Ordinal));
        Assert.False(Bench.Chip.IsPowered || Bench.Link.IsAdvertising);
    }

    private double ShareLit() => Enumerable.Range(0, 100).Average(_ =>
    {
        Run(0.04);
        return Bench.LedIsLit ? 1 : 0;
    });
}

public abstract class HandWiredBootTests(string board) : BootTests(board)
{
    [Theory]
    [InlineData("BatteryChannel")]
    [InlineData("Button")]
    [InlineData("Led")]
    [InlineData("UartTransmit", "UartReceive")]
    [InlineData("Power", "BatteryChannel", "Button", "Led", "UartTransmit", "UartReceive")]
    public void It_streams_without(params string[] parts)
    {
        Boot(rewire: board => board.Without(parts));
        AssertStreams();
    }
}

public sealed class S3DevKitBootTests() : HandWiredBootTests(S3DevKit);

public sealed class WroverBootTests() : HandWiredBootTests(Wrover)
{
    [Theory]
    [InlineData(Image.Stock)]
    [InlineData(Image.Ring)]
    public void It_streams_with_pwdn_reset_and_start_on_pins_of_their_own(Image image)
    {
        Boot(image, rewire: board => board.With("PowerDown", 13).With("Reset", 4).With("Start", 14));
        AssertStreams();
    }
}

public sealed class YuEegBootTests() : BootTests(YuEeg);
