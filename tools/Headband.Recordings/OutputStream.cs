namespace Headband.Recordings;

/// <summary>The stream under an <see cref="OutputFile"/>. Its failures name the user's file, not the hidden one.</summary>
internal sealed class OutputStream(string hidden, FileMode mode, string shown)
    : FileStream(hidden, mode, FileAccess.ReadWrite, FileShare.Read | FileShare.Delete, BufferBytes)
{
    private const int BufferBytes = 1 << 16;

    // ENOSPC; and on Windows ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL.
    private static readonly int[] DiskFull = [28, unchecked((int)0x80070027), unchecked((int)0x80070070)];

    public static IOException Explain(IOException failure, string hidden, string shown) => new(
        DiskFull.Contains(failure.HResult)
            ? $"Cannot write {shown}: the disk is full. Free some space, or write to another disk."
            : failure.Message.Replace(hidden, shown, StringComparison.Ordinal),
        failure);

    // A derived FileStream's writes of spans come through here too.
    public override void Write(byte[] buffer, int offset, int count) => Explaining(() => base.Write(buffer, offset, count));

    public override void WriteByte(byte value) => Explaining(() => base.WriteByte(value));

    public override void Flush(bool flushToDisk) => Explaining(() => base.Flush(flushToDisk));

    private void Explaining(Action write)
    {
        try
        {
            write();
        }
        catch (IOException failure)
        {
            throw Explain(failure, Name, shown);
        }
    }
}
