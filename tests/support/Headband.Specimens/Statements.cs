using System;

namespace Headband.Specimens;

/// <summary>
/// The statements that were measured on nanoCLR, one a method. Arguments stand for locals, which cost the same, because the
/// compiler would drop a local that is never read.
/// </summary>
public static class Statements
{
    public static int Same(int a) => a;

    public static void IntAdd(int a, int b) => a += b;

    public static void LongMultiply(long a, long b) => a *= b;

    public static void FloatAdd(float a, float b) => a += b;

    public static void IntToLong(long a, int b) => a = b;

    public static void LongToInt(int a, long b) => a = (int)b;

    public static void FixedPointMultiply(int a, int b) => a = (int)((long)a * b >> 30);

    public static void ArrayLoad(int a, int[] array, int i) => a = array[i];

    public static void ArrayStore(int a, int[] array, int i) => array[i] = a;

    public static void ReferenceStore(Holder holder, Holder[] array, int i) => array[i] = holder;

    public static void Unpack(int a, byte[] bytes, int i) => a = (sbyte)bytes[i] << 16 | bytes[i + 1] << 8 | bytes[i + 2];

    public static void FieldLoad(int a, Holder holder) => a = holder.Field;

    public static void FieldStore(int a, Holder holder) => holder.Field = a;

    public static void FieldArrayLoad(int a, Holder holder, int i) => a = holder.Array[i];

    public static void StaticCall(int a) => a = Same(a);

    public static void InstanceCall(int a, Holder holder) => a = holder.Method(a);

    public static void InterfaceCall(int a, IPort port) => a = port.Call(a);

    public static void DelegateCall(int a, Handler handler) => handler(a);

    public static void Getter(int a, Holder holder) => a = holder.Property;

    public static void StructField(int a, Pair pair) => a = pair.X;

    public static void StructCopy(Pair to, Pair from) => to = from;

    public static void NewObject(Empty made) => made = new Empty();

    public static void NewArray(int[] array, int i) => array = new int[i];

    public static void ArrayCopy(int[] array, int i) => Array.Copy(array, i, array, i, i);

    public static void ShortArrayCopy(int[] array) => Array.Copy(array, array, 3);

    public static void TryFinally(int a)
    {
        try
        {
            a += a;
        }
        finally
        {
            a += a;
        }
    }

    public static void Lock(Holder holder)
    {
        lock (holder)
        {
        }
    }

    public static void Loop(int passes)
    {
        for (int i = 0; i < passes; i++)
        {
        }
    }

    public static void Boxing(object boxed, int a) => boxed = a;

    public static void Literal(string text) => text = "text";

    public static void LibraryResult(byte[] bytes, int a) => bytes = BitConverter.GetBytes(a);

    public static int StructLocal(int a)
    {
        Pair pair = default;
        pair.X = a;
        return pair.Sum();
    }

    public static int Caught(int[] array)
    {
        try
        {
            return Fail(array) * 2 * array.Length;
        }
        catch (IndexOutOfRangeException)
        {
            return -1;
        }
    }

    private static int Fail(int[] array) => array[-array.Length];
}

public delegate void Handler(int a);

public interface IPort
{
    int Call(int a);
}

public struct Pair
{
    public int X;
    public int Y;

    public int Sum() => X + Y;
}

public class Empty;

public class Holder : IPort
{
    public int Field;
    public int[] Array = new int[1];

    public int Property => Field;

    public int Method(int a) => a;

    public int Call(int a) => a;

    public void Handle(int a)
    {
    }
}
