namespace Headband.Recordings.Tests;

public class FullDiskTests
{
    [TheoryNeeding(Need.Linux)]
    [InlineData(10)]
    [InlineData(1_000_000)]
    public void A_full_disk_is_named_with_the_users_file_whether_the_write_or_the_flush_meets_it(int bytes)
    {
        OutputStream stream = new("/dev/full", FileMode.Open, "session.bdf");

        IOException failure = Assert.Throws<IOException>(() =>
        {
            stream.Write(new byte[bytes].AsSpan());
            stream.Flush();
        });

        Assert.StartsWith("Cannot write session.bdf: the disk is full.", failure.Message, StringComparison.Ordinal);
        Record.Exception(stream.Dispose);
    }
}
