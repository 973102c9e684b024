using Headband.StandIns;

namespace System.IO;

internal static class File
{
    public static bool Exists(string path) => Libraries.Current.Machine.ReadFile(path) is not null;

    public static byte[] ReadAllBytes(string path) =>
        Libraries.Current.Machine.ReadFile(path) ?? throw new InvalidOperationException();

    public static void WriteAllBytes(string path, byte[] bytes) => Libraries.Current.Machine.WriteFile(path, bytes);
}
