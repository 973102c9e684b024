using System;
using Headband.Hal;

namespace Headband.Conformance;

/// <summary>Enough of an ADS1299 to poll: registers that keep what is written, and frames made ahead of the timing.</summary>
internal sealed class ScriptedConverter(ScriptedBoard board) : IWordBus
{
    public const int BlockFrames = 50;

    private const int Id = 0x3E;
    private const int RegisterCount = 24;
    private const int CommandMask = 0xE0;
    private const int ReadRegisters = 0x20;
    private const int WriteRegisters = 0x40;
    private const int ValuesOffset = 2;
    private const int Words = Ads1299.FrameLength / 2;
    private const int TransferMicroseconds = 112;

    private readonly byte[] _registers = new byte[RegisterCount];
    private readonly byte[] _frame = new byte[Ads1299.FrameLength];
    private readonly ushort[] _block = new ushort[BlockFrames * Words];
    private int _offset;
    private int _pulses;

    public void Prepare(GeneratedEeg signal)
    {
        _frame[Ads1299.StatusOffset] = Ads1299.Header;
        for (int offset = 0; offset < _block.Length; offset += Words)
        {
            signal.Next(_frame, Ads1299.SamplesOffset);
            for (int word = 0; word < Words; word++)
                _block[offset + word] = (ushort)(_frame[2 * word] | _frame[2 * word + 1] << 8);
        }
    }

    /// <summary>Finishes a conversion. If the one before was not read, it is lost.</summary>
    public void Convert(int frameInBlock)
    {
        _offset = frameInBlock * Words;
        _pulses++;
    }

    public void SetPower(bool powered) => _registers[0] = (byte)(powered ? Id : 0);

    public void Transfer(byte[] write, byte[] read, int length)
    {
        int command = write[0] & CommandMask;
        int address = write[0] & ~CommandMask;
        if (command == ReadRegisters)
            Array.Copy(_registers, address, read, ValuesOffset, write[1] + 1);
        else if (command == WriteRegisters)
            Array.Copy(write, ValuesOffset, _registers, address, write[1] + 1);
    }

    void IWordBus.TransferWords(ushort[] write, ushort[] read)
    {
        board.NowMicroseconds += TransferMicroseconds;
        Array.Copy(_block, _offset, read, 0, Words);
    }

    public int CountedAt => (int)board.NowMicroseconds;

    public int CountPulses() => _pulses;

    public int TransferAndCount(byte[] write, byte[] read, int length)
    {
        Transfer(write, read, length);
        return _pulses;
    }
}
