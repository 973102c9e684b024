namespace System;

/// <summary>CoreLibrary's span, which .NET lacks.</summary>
internal readonly ref struct SpanByte(byte[] array, int start, int length)
{
    private readonly Span<byte> _span = new(array, start, length);

    public int Length => _span.Length;

    public ref byte this[int index] => ref _span[index];

    public byte[] ToArray() => _span.ToArray();
}
