using Headband.Board.Desktop;

namespace System;

/// <summary>The debugger's output.</summary>
internal static class Console
{
    public static void WriteLine(string value) => Esp32.Running.Print(value);
}
