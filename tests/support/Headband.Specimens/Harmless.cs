using System;

namespace Headband.Specimens;

/// <summary>Near relatives of the planted cases that run on nanoCLR, and that the guard must let pass.</summary>
public class Harmless
{
    private const double Half = 0.5;
    private const int HalfQ14 = (int)(Half * (1 << 14));

    private static readonly int[] Own = { 1, 2, 3, HalfQ14 };
    private static readonly int OwnFirst = Own[0];

    private readonly byte[][] _jagged = { new byte[3], new byte[3] };

    public static int Unpack(byte[] b) => (b[0] << 24 | b[1] << 16 | b[2] << 8) >> 8;

    public static int LogicalShift(int value) => value >>> 4;

    public static bool Range(int value) => value is >= 3 and <= 9;

    public static bool Flag(Colour colour) => colour.HasFlag(Colour.Red);

    public static string EnumAsNumber(Colour colour) => $"It is {(int)colour}.";

    public static int ReadsAnotherClassLater() => Table.Values[0] + OwnFirst;

    public void Copy(byte[] a, byte[] b, bool which)
    {
        lock (this)
            Array.Copy(which ? a : b, 0, _jagged[1], which ? 0 : 1, 2);
    }
}
