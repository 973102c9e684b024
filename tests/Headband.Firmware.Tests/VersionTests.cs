namespace Headband.Firmware.Tests;

public class VersionTests
{
    [Fact]
    public void The_device_reports_the_version_of_the_build()
    {
        Assert.Equal(FirmwareVersion.Text, new Bench().Ble.Get<InfoReply>(Commands.GetInfo).FirmwareVersion);
        Assert.Equal(FirmwareVersion.Text, typeof(VersionTests).Assembly.GetName().Version!.ToString(3));
    }
}
