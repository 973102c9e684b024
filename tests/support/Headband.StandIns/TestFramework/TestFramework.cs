using System;

namespace nanoFramework.TestFramework;

[AttributeUsage(AttributeTargets.Class)]
internal class TestClassAttribute : Attribute;

[AttributeUsage(AttributeTargets.Method)]
internal class TestMethodAttribute : Attribute;

internal sealed class Assert
{
    public static void IsTrue(bool condition, string message = "")
    {
        if (!condition)
            throw new InvalidOperationException(message);
    }

    public static void AreEqual(int expected, int actual, string message = "") =>
        AreEqual(expected.ToString(), actual.ToString(), message);

    public static void AreEqual(string expected, string actual, string message = "") =>
        IsTrue(expected == actual, message + ": expected " + expected + " but got " + actual);
}
