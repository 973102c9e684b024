using System;

namespace nanoFramework.Device.Bluetooth;

internal class Buffer
{
    /// <summary>Wraps the array and does not copy it.</summary>
    public Buffer(byte[] array)
    {
        Data = array;
        Length = (uint)array.Length;
    }

    public uint Length { get; set => field = value > Data.Length ? throw new ArgumentException(null) : value; }

    internal byte[] Data { get; set; }

    internal byte[] ToArray()
    {
        byte[] copy = new byte[Length];
        Array.Copy(Data, copy, copy.Length);
        return copy;
    }
}

internal class DataWriter() : Buffer(new byte[1])
{
    private uint _written;

    /// <summary>ASCII only, where the real one writes UTF-8.</summary>
    public uint WriteString(string value)
    {
        byte[] grown = new byte[_written + value.Length];
        Array.Copy(Data, grown, (int)_written);
        for (int i = 0; i < value.Length; i++)
            grown[_written++] = (byte)value[i];
        Data = grown;
        Length = _written;
        return (uint)value.Length;
    }

    /// <summary>Gives the writer itself, and does not clear it.</summary>
    public Buffer DetachBuffer() => this;
}

internal class DataReader
{
    private readonly Buffer _buffer;
    private int _position;

    private DataReader(Buffer buffer) => _buffer = buffer;

    public static DataReader FromBuffer(Buffer buffer) => new(buffer);

    /// <summary>Fills the whole array or throws.</summary>
    public void ReadBytes(byte[] value)
    {
        if (_position + value.Length > _buffer.Length)
            throw new ArgumentOutOfRangeException(nameof(value));
        Array.Copy(_buffer.Data, _position, value, 0, value.Length);
        _position += value.Length;
    }
}
