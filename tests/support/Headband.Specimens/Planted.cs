using System;

namespace Headband.Specimens;

/// <summary>One case a member of what the guard must catch.</summary>
public static class Planted
{
    public static uint UnsignedField;

    public static T GenericMethod<T>(T value) => value;

    public static int GenericCall() => GenericMethod(1);

    public static int GenericDelegate(Func<int> source) => source();

    public static int Rectangle() => new int[2, 2].Length;

    public static unsafe int OnTheStack(int count)
    {
        int* values = stackalloc int[count];
        return values[0];
    }

    public static unsafe int Pinned(int[] values)
    {
        fixed (int* first = values)
            return *first;
    }

    public static void WideningCopy(short[] from, int[] to) => Array.Copy(from, to, 1);

    public static void WideningCopyOnOnePath(short[] narrow, int[] wide, int[] to, bool which) =>
        Array.Copy(which ? wide : (Array)narrow, 0, to, 0, 1);

    public static void WideningCopyTo(short[] from, int[] to) => from.CopyTo(to, 0);

    public static void CopyOfUnknownTypes(Array from, Array to) => Array.Copy(from, to, 1);

    public static int UnsignedArgument(uint value) => (int)value >> 4;

    public static int UnsignedResult(byte[] bytes) => (int)BitConverter.ToUInt32(bytes, 0) >> 4;

    public static int UnsignedRemainder(int value, int by) => (int)((uint)value % (uint)by);

    public static long WidenedByte(byte value, long factor) => ((long)value * factor) >> 4;

    public static long RoundingConstant(long sum) => ((1L << 31) + sum) >> 32;

    public static int CheckedSum(int a, int b) => checked(a + b);

    public static int CheckedNarrowing(long value) => checked((int)value);

    public static string EnumToString(Colour colour) => colour.ToString();

    public static string EnumInterpolated(Colour colour) => $"It is {colour}.";

    public static int DeviceOnlyType(byte[] bytes) => new SpanByte(bytes).Length;

    public static int FloatInPassing(int value) => (int)(value * 0.5f);

    public static double DoubleArgument(double value) => value;
}

public enum Colour
{
    Red = 1,
}

public enum UnsignedColour : uint
{
    Red = 1,
}

public class GenericType<T>;

public interface IHasBody
{
    int Answer() => 1;
}

public static class Table
{
    public static readonly int[] Values = { 1, 2, 3, 4 };

    public static int First() => Values[0];
}

public static class ReadsAnotherClass
{
    public static readonly int First = Table.Values[0];
}

public static class ReadsThroughACall
{
    public static readonly int First = Table.First();
}
